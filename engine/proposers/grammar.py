"""Proposes what a grammar, written or induced, makes of a segment."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.chart.building import Item
from engine.chart.graph import Chart
from engine.grammar.agenda import Budget, shortest_first
from engine.grammar.features import unify
from engine.grammar.generation import ORIGIN, Generator
from engine.grammar.open_classes import Borrowings, borrow
from engine.grammar.parser import Derivation, Phrase, under
from engine.grammar.rulebook import Rulebook
from engine.grammar.sentences import Parse, analyse_sentence, is_mark
from engine.grammar.statements import Grammar
from engine.grammar.transfer import Transfer, Translation
from engine.lexicon.lookup import Lexicon
from engine.lexicon.termbase import Termbase
from engine.proposers.forest import Forest, Preference

_MOST_STEPS = 200_000
# A whole reading stands just behind a model's best, and passes it once its structure is stated.
_LEAD = -1.0
# Beside a model a fragment costs about what learnt rules do. Alone, the longest fragments win.
_COST_PER_FRAGMENT, _COST_PER_TOKEN = 2.0, 1.5
_GAIN_PER_JOIN = 3.0

_rulebook = lru_cache(maxsize=32)(Rulebook)


class GrammarProposer:
    """`seconds` bounds each stage of a sentence; what is done by then is proposed."""

    def __init__(
        self,
        grammar: Grammar,
        termbase: Termbase | None = None,
        lexicon: Lexicon | None = None,
        *,
        seconds: float = 10.0,
    ) -> None:
        self._rulebook, self._seconds = _rulebook(grammar), seconds
        self._termbase, self._lexicon = termbase, lexicon

    def propose(self, forest: Forest) -> None:
        source, analysis = forest.source, self._rulebook.analysis
        borrowings = borrow(source, analysis, forest.language, self._termbase, self._lexicon)
        sentences = [self._sentence(forest, each, borrowings) for each in source.sentences]
        wholes = [sentence.whole() for sentence in sentences]
        has_model, is_covered = bool(forest.weights), any(wholes) and all(wholes)
        if is_covered and any(sentence.parse.sentences for sentence in sentences):
            nodes = [forest.node() for _ in wholes]
            forest.add(forest.rival(_LEAD, ORIGIN), nodes, {}, ORIGIN)
            for node, wordings in zip(nodes, wholes, strict=True):
                for items in wordings:
                    forest.add(node, items, {}, ORIGIN)
        if has_model or not is_covered:
            for sentence, wordings in zip(sentences, wholes, strict=True):
                sentence.add_pieces([] if is_covered else wordings, has_model)
        if has_model:
            forest.on_built(_keep_every_answer)

    def _sentence(self, forest: Forest, tokens: range, borrowings: Borrowings) -> "_Sentence":
        rulebook, seconds = self._rulebook, self._seconds
        parse = analyse_sentence(
            rulebook.analysis, forest.source.tokens, tokens, borrowings.words, seconds
        )
        transfer = Transfer(rulebook, borrowings.translations, shortest_first)
        generator = Generator(rulebook, forest, tokens.start, parse.structure)
        return _Sentence(rulebook, forest, tokens, parse, transfer, generator, seconds)


class _Sentence(NamedTuple):
    rulebook: Rulebook
    forest: Forest
    tokens: range
    parse: Parse
    transfer: Transfer
    generator: Generator
    seconds: float

    def whole(self) -> list[list[Item]]:
        """The sentence's wordings. Only the phrases that lie in a whole analysis are transferred."""
        forest, roots = self.forest, self.parse.sentences
        marks = self.tokens[roots[0].end if roots else 0 :]
        if not all(is_mark(forest.source.tokens[position]) for position in marks):
            return []
        closing: list[Item] = [forest.anchored(forest.source.words[at], at) for at in marks]
        self._transfer([one for phrase in under(roots) for one in phrase.derivations.values()])
        found = [each for each in self.transfer.translations if each.phrase in roots]
        wordings = self.generator.wordings([each for each in found if self._may_be_whole(each)])
        return [[*items, *closing] for items in wordings] if roots else [closing]

    def add_pieces(self, wholes: list[list[Item]], has_model: bool) -> None:
        """Add the sentence and its fragments to the spans that other proposers fill too."""
        for items in wholes:
            self._add(self.tokens, items, has_model)
        if wholes and not has_model:
            return
        done = set(under(self.parse.sentences))
        self._transfer([each for each in self.parse.derivations if each.phrase not in done])
        for (start, end), translations in self._fragments().items():
            for items in self.generator.wordings(translations):
                self._add(self.tokens[start:end], items, has_model)

    def _transfer(self, derivations: Sequence[Derivation]) -> None:
        self.transfer.add(derivations)
        self.transfer.run(Budget(self.seconds, _MOST_STEPS))

    def _may_be_whole(self, translation: Translation) -> bool:
        patterns = self.rulebook.fragment_patterns(translation.category) or [()]
        return translation.category == translation.phrase.category and any(
            unify(pattern, translation.features) is not None for pattern in patterns
        )

    def _fragments(self) -> dict[tuple[int, int], list[Translation]]:
        standing = [
            each
            for each in self.transfer.translations
            if self.rulebook.fragment_patterns(each.category) and self._may_be_whole(each)
        ]
        wrapped = set(_wrapped(standing))
        spans: dict[tuple[int, int], list[Translation]] = {}
        for each in standing:
            if each.phrase not in wrapped:
                spans.setdefault((each.start, each.end), []).append(each)
        return spans

    def _add(self, tokens: range, items: list[Item], has_model: bool) -> None:
        cost = _COST_PER_FRAGMENT + _COST_PER_TOKEN * len(tokens)
        score = -cost if has_model else _GAIN_PER_JOIN * (len(tokens) - 1)
        self.forest.add(self.forest.span(tokens.start, tokens.stop), items, {ORIGIN: score}, ORIGIN)


def _wrapped(translations: Sequence[Translation]) -> Iterator[Phrase]:
    """The phrases that one of these repeats word for word."""
    for way in (way for each in translations for way in each.ways):
        if len(way.match.rule.target.items) == 1 and way.solved:
            part = way.solved[0]
            if isinstance(part, Translation) and (part.start, part.end) == (way.start, way.end):
                yield part.phrase


def _keep_every_answer(chart: Chart) -> tuple[Chart, list[Preference]]:
    """A model's beam must not lose a structure or sense that a person could still choose."""
    preferences = []
    for variable in chart.variables:
        if variable.kind == "structure" or variable.name.endswith(ORIGIN):
            answers = np.array([each.settled.get(variable.name, "") for each in chart.contexts])
            rules = [(answers == value)[chart.rule_context] for value in variable.values]
            preferences.append(Preference(rules, leads=False, must_be_avoidable=False))
    return chart, preferences
