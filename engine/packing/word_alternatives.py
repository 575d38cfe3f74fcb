"""Arcs for the single words that a model weighed against those of the backbone."""

import math
from collections.abc import Iterator, Sequence

from engine.chart.building import Anchored
from engine.interfaces import ScoredWord
from engine.packing.versions import Unit
from engine.text.tokens import SPACE, Word

# The model chose such a word knowing only what comes before it, so it may not fit what follows.
_UNTRIED = -1.5

Alternative = tuple[range, list[Unit], float]  # a span of the backbone, its units, their log-odds


def word_alternatives(
    backbone: Sequence[Unit], scored: Sequence[ScoredWord | None]
) -> Iterator[Alternative]:
    """`scored` has an entry for each word. Terms keep their words."""
    at = 0
    for place, unit in enumerate(backbone):
        own, at = scored[at], at + len(unit.words)
        if own is None or unit.term:
            continue
        ((word, anchor),) = unit.words
        for text, score in own.alternatives:
            log_odds = _UNTRIED - math.log1p(math.exp(own.score - score))
            if text:
                other = Anchored(Word.of(text, word.before, word.after), anchor)
                yield range(place, place + 1), [Unit((other,))], log_odds
            elif 0 < place < len(backbone) - 1 and word.before == word.after == SPACE:
                yield range(place, place + 2), [backbone[place + 1]], log_odds
