"""How well a grammar translates pairs that it was not learnt from, as the product would."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random

from engine.errors import InputError
from engine.evaluation.metrics import evaluate, word_edits
from engine.grammar.reader import read_grammar
from engine.grammar.statements import Grammar
from engine.induction.induce import FEWEST_PAIRS, Induced, Listener, Progress, Settings, induce
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources
from engine.selection.selection import Selection
from engine.text.codes import plain

_HELD_OUT_SHARE, _MOST_HELD_OUT = 5, 100  # one source in so many
_FEWEST_TO_JUDGE = 10
_USEFUL_ERROR_RATE = 40.0  # word edits for every 100 words
_TRIAL, _ASSESSED = 0.45, 0.55  # shares of the work


@dataclass(frozen=True)
class Assessment:
    pairs: int
    exact: float  # the share with the reference's words, whatever their case
    chrf: float
    error_rate: float

    @property
    def is_useful(self) -> bool:
        return self.pairs >= _FEWEST_TO_JUDGE and self.error_rate <= _USEFUL_ERROR_RATE

    @property
    def verdict(self) -> str:
        figures = (
            f"of {self.pairs} held-out sentences it translates {self.exact:.0%} exactly, "
            f"and a revisor would correct {self.error_rate:.0f} words in 100."
        )
        if self.error_rate > _USEFUL_ERROR_RATE:
            return f"This grammar is too weak to help: {figures}"
        if self.pairs < _FEWEST_TO_JUDGE:
            return f"There are too few pairs to tell whether this grammar helps: {figures}"
        return f"This grammar should help with sentences like these: {figures}"


def assess(grammar: Grammar, pairs: Iterable[tuple[str, str]]) -> Assessment:
    usable = [pair for pair in pairs if all(plain(side).strip() for side in pair)]
    if not usable:
        raise InputError("There is no held-out pair to score the grammar on.")
    languages = grammar.source_language, grammar.target_language
    charts = build_pipeline(Resources(*languages, grammar=grammar)).charts(s for s, _ in usable)
    texts = [plain(Selection(chart).text()) for chart in charts]
    references = [plain(target) for _, target in usable]
    exact = sum(word_edits(*pair) == 0 for pair in zip(texts, references, strict=True))
    scores = evaluate(texts, references)
    return Assessment(len(usable), exact / len(usable), scores["chrf"].score, scores["wer"].score)


def hold_out(
    pairs: Sequence[tuple[str, str]],
) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """Pairs to learn from, and others whose sources are not among those. No seed changes them."""
    sources = sorted({source.lower() for source, _ in pairs})
    held = set(Random(0).sample(sources, min(_MOST_HELD_OUT, len(sources) // _HELD_OUT_SHARE)))
    kept = [pair for pair in pairs if pair[0].lower() not in held]
    if not held or len(kept) < FEWEST_PAIRS:
        raise InputError(
            f"Learning a grammar and scoring it takes more than {FEWEST_PAIRS} different "
            f"sentences, and the corpus has {len(sources)}."
        )
    return kept, list({s.lower(): (s, t) for s, t in pairs if s.lower() in held}.values())


def induce_and_assess(
    pairs: Iterable[tuple[str, str]],
    source_language: str,
    target_language: str,
    settings: Settings | None = None,
    progress: Listener | None = None,
) -> tuple[Induced, Assessment]:
    """The score is that of a trial without the held-out pairs. The grammar learns from them all."""
    texts, languages = list(pairs), (source_language, target_language)
    kept, held = hold_out(texts)

    def between(first: float, last: float, prefix: str) -> Listener | None:
        if progress is None:
            return None
        return lambda now: progress(
            Progress(first + (last - first) * now.fraction, prefix + now.step, now.curve)
        )

    trial = induce(kept, *languages, settings, between(0, _TRIAL, "Trial: "))
    if progress:
        progress(Progress(_TRIAL, "Scoring on held-out pairs", trial.curve))
    assessment = assess(read_grammar(trial.text), held)
    return induce(texts, *languages, settings, between(_ASSESSED, 1, "")), assessment
