"""A pretrained model for one language pair: Generator, Scorer and Completer of coded text."""

import re
from collections.abc import Iterable, Sequence
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.compiled import Floats
from engine.interfaces import Candidate, Request, ScoredWord
from engine.neural.anchored_text import AnchoredText
from engine.neural.catalogue import PIVOT
from engine.neural.faults import length
from engine.neural.masking import Mask
from engine.neural.package import Package
from engine.neural.runtime import load_runtime
from engine.neural.search import Hypothesis, Search
from engine.neural.sentence_translation import SentenceTranslator
from engine.neural.spacing import detokenised
from engine.neural.splitting import paired, sentences, shortened
from engine.neural.tuning.examples import Example
from engine.neural.word_scores import scored_words
from engine.origins import NEURAL, NEURAL_THROUGH_ENGLISH
from engine.text.sentences import Span
from engine.text.tokens import tokenise

_LONGEST_SENTENCE = 110  # in pieces; beyond it, small models drop clauses
_USUAL_GROWTH = 1.12  # of a text's length, in translation


class _Plan(NamedTuple):
    """A request, cut into the sentences that are still to translate."""

    mask: Mask
    prefix: str
    spans: list[Span]  # of `mask.shown`
    typed: str  # the start of the first one's translation, as the model would have written it

    @property
    def texts(self) -> list[str]:
        return [self.mask.shown.text[start:end] for start, end in self.spans]


class NeuralModel:
    """Threads may share it."""

    origin = NEURAL

    def __init__(self, package: Package, source_language: str, target_language: str) -> None:
        self.name, self._languages = package.name, (source_language, target_language)
        instruction = package.instruction(source_language, target_language)
        self._runtime = load_runtime(package)
        self._search = Search(self._runtime, instruction)
        self._sentences = SentenceTranslator(
            self._search, self._languages, package.other_targets(target_language)
        )

    def generate(self, requests: Sequence[Request]) -> list[list[Candidate]]:
        return self._generate(requests, greedy=False)

    def complete(self, source: str, prefix: str) -> str:
        (candidates,) = self._generate([Request(source, prefix)], greedy=bool(prefix))
        return candidates[0].text[len(prefix) :] if candidates else ""

    def word_scores(self, pairs: Sequence[tuple[str, str]]) -> list[Floats]:
        scored = self._score(pairs, with_alternatives=False)
        return [np.array([word.score for word in words], np.float32) for words in scored]

    def scored_words(self, pairs: Sequence[tuple[str, str]]) -> list[tuple[ScoredWord, ...]]:
        return self._score(pairs, with_alternatives=True)

    def examples(self, pairs: Iterable[tuple[str, str]]) -> list[Example]:
        """What fine-tuning learns from: masked and cut into sentences, as drafting will do it."""
        found: dict[tuple[str, str], None] = {}
        for source, target in pairs:
            mask = self._mask(source)
            for ours, theirs in self._sentence_pairs(mask.shown, mask.hide(target)):
                if mask.stand_ins(ours.text) == mask.stand_ins(theirs.text):
                    found[ours.text, theirs.text] = None
        return list(filter(None, starmap(self._search.example, found)))

    def _generate(self, requests: Sequence[Request], greedy: bool) -> list[list[Candidate]]:
        plans = [self._plan(request) for request in requests]
        fresh = [(text, p.mask) for p in plans for text in p.texts[bool(p.typed) :]]
        begun = [(p.texts[0], p.typed, p.mask) for p in plans if p.typed]
        translations = iter(self._sentences.translate(fresh))
        continuations = iter(self._sentences.continue_from(begun, greedy))
        return [
            self._candidates(
                plan,
                [
                    next(continuations if plan.typed and not number else translations)
                    for number in range(len(plan.spans))
                ],
            )
            for plan in plans
        ]

    def _plan(self, request: Request) -> _Plan:
        mask = self._mask(request.source)
        spans = [
            part
            for span in sentences(mask.shown.text, self._languages[0])
            for part in shortened(mask.shown.text, span, self._fits)
        ]
        typed = mask.hide(request.prefix).text
        if not (typed.strip() and spans):
            return _Plan(mask, request.prefix, spans, "")
        done, start = _progress(mask.shown.text, spans, typed, self._languages[1])
        return _Plan(mask, request.prefix, spans[done:], typed[start:])

    def _candidates(self, plan: _Plan, found: list[list[Hypothesis]]) -> list[Candidate]:
        """The nth candidate joins the nth best translation of each sentence."""
        texts = plan.texts
        failed = sum(len(text) for text, each in zip(texts, found, strict=True) if not each)
        if 2 * failed > sum(map(len, texts)) or not (plan.mask.source.strip() or plan.prefix):
            return []
        found = [
            each or [Hypothesis(AnchoredText(text, list(range(len(text)))), 0.0)]
            for text, each in zip(texts, found, strict=True)
        ]
        candidates: dict[str, Candidate] = {}
        for rank in range(max(map(len, found), default=1)):
            chosen = [each[min(rank, len(each) - 1)] for each in found]
            text = plan.prefix + plan.mask.restore(_joined(plan, chosen), plan.prefix)
            score = round(sum(each.score for each in chosen), 3)
            candidates.setdefault(text, Candidate(text, self.origin, score=score))
        return list(candidates.values())

    def _score(
        self, pairs: Sequence[tuple[str, str]], with_alternatives: bool
    ) -> list[tuple[ScoredWord, ...]]:
        masks = [self._mask(source) for source, _ in pairs]
        parts = [
            self._sentence_pairs(detokenised(mask.shown), detokenised(mask.hide(target)))
            for mask, (_, target) in zip(masks, pairs, strict=True)
        ]
        wanted = list(dict.fromkeys((a.text, b.text) for each in parts for a, b in each))
        forced = dict(zip(wanted, self._search.force(wanted, with_alternatives), strict=True))
        scored = []
        for (source, target), each in zip(pairs, parts, strict=True):
            steps = [
                step._replace(span=(at, at), anchor=ours.offsets[step.anchor])
                for ours, theirs in each
                for step in forced[ours.text, theirs.text]
                for at in [theirs.offsets[min(step.span[0], len(theirs.text) - 1)]]
            ]
            tokens = tokenise(target, self._languages[1])
            scored.append(scored_words(tokens, steps, source, self._languages[1]))
        return scored

    def _sentence_pairs(
        self, source: AnchoredText, target: AnchoredText
    ) -> list[tuple[AnchoredText, AnchoredText]]:
        ours, theirs = map(sentences, (source.text, target.text), self._languages)
        return [(source.part(*a), target.part(*b)) for a, b in paired(ours, theirs)]

    def _mask(self, source: str) -> Mask:
        return Mask(source, self._languages, self._runtime.can_spell)

    def _fits(self, sentence: str) -> bool:
        return len(sentence) < _LONGEST_SENTENCE or (
            self._search.length(sentence) <= _LONGEST_SENTENCE
        )


class PivotModel:
    """Two models, for a pair that has none of its own. They meet in English."""

    origin = NEURAL_THROUGH_ENGLISH

    def __init__(self, first: NeuralModel, second: NeuralModel) -> None:
        self.name, self._first, self._second = f"{first.name}, then {second.name}", first, second

    def generate(self, requests: Sequence[Request]) -> list[list[Candidate]]:
        english = self._english([each.source for each in requests])
        onward = [Request(text, each.prefix) for text, each in zip(english, requests, strict=True)]
        return [
            [Candidate(each.text, self.origin, score=each.score) for each in candidates]
            for candidates in self._second.generate(onward)
        ]

    def complete(self, source: str, prefix: str) -> str:
        return self._second.complete(self._english([source])[0], prefix)

    def word_scores(self, pairs: Sequence[tuple[str, str]]) -> list[Floats]:
        return self._second.word_scores(self._from_english(pairs))

    def scored_words(self, pairs: Sequence[tuple[str, str]]) -> list[tuple[ScoredWord, ...]]:
        """Without anchors, which would point into the English."""
        scored = self._second.scored_words(self._from_english(pairs))
        return [tuple(word._replace(anchor=-1) for word in words) for words in scored]

    def _english(self, sources: Sequence[str]) -> list[str]:
        found = self._first.generate(list(map(Request, sources)))
        return [candidates[0].text if candidates else "" for candidates in found]

    def _from_english(self, pairs: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
        english = self._english([source for source, _ in pairs])
        return [(text, target) for text, (_, target) in zip(english, pairs, strict=True)]


def load_model(paths: Sequence[Path], source: str, target: str) -> NeuralModel | PivotModel:
    """From one installed model, or from two that go through English."""
    if len(paths) == 1:
        return NeuralModel(Package(paths[0]), source, target)
    first, second = map(Package, paths)
    return PivotModel(NeuralModel(first, source, PIVOT), NeuralModel(second, PIVOT, target))


def _progress(source: str, spans: list[Span], typed: str, language: str) -> tuple[int, int]:
    """How many of the source's sentences a typed text has finished, and where the next starts.

    A revisor may have joined or split sentences, so lengths decide.
    """
    going_on = " X" if typed[-1].isspace() or typed[-1] in ".!?" else ""
    starts = [start for start, _ in sentences(typed + going_on, language)] or [0]
    done, begun = 0, starts[0]
    for start in starts[1:]:
        covered = length(typed[begun:start]) / _USUAL_GROWTH
        origin = spans[done][0]
        ends = [length(source[origin:end]) for _, end in spans[done:]]
        misses = [abs(np.log((covered + 10) / (end + 10))) for end in ends]
        nearest = int(np.argmin(misses))
        if covered + 10 > 0.6 * (ends[nearest] + 10):
            done, begun = done + nearest + 1, start
        if done == len(spans):
            return done, len(typed)
    return done, begun


def _joined(plan: _Plan, chosen: list[Hypothesis]) -> AnchoredText:
    """The sentences' translations with what stood between them, anchored in the coded source."""
    shown = plan.mask.shown
    is_begun = bool(plan.mask.hide(plan.prefix).text.strip())
    joined, done = AnchoredText("", []), 0
    if is_begun:
        done = plan.spans[0][0] if plan.spans else len(shown.text)
        if plan.spans and not plan.typed and not plan.prefix[-1].isspace():
            joined = AnchoredText(" ", [shown.offsets[done]])
    elif plan.prefix:
        done = len(shown.text) - len(shown.text.lstrip())
    for (start, end), (written, _, _) in zip(plan.spans, chosen, strict=True):
        between = shown.part(done, start)
        if done == start and re.search(r"[!-~]$", joined.text):
            between = AnchoredText(" ", [shown.offsets[start]])  # the source's script has no spaces
        anchors = [shown.offsets[start + offset] for offset in written.offsets]
        joined, done = joined + between + AnchoredText(written.text, anchors), end
    return joined + shown.part(done)
