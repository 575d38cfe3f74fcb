"""The doubt of a text on show: for each word, how likely a revisor is to change it."""

from collections.abc import Sequence

import numpy as np

from engine.chart.graph import SourceText
from engine.compiled import Floats
from engine.text.matching import counterparts
from engine.text.tokens import Token


def scored_doubts(source: SourceText, tokens: Sequence[Token]) -> Floats | None:
    """From the doubts that a chart keeps of one candidate, if the text is mostly that one."""
    pairs = counterparts([t.word.identity for t in tokens], [word for word, _ in source.doubts])
    if not pairs or 2 * sum(is_same for _, is_same in pairs) < len(pairs):
        return None
    return np.array([source.doubts[at][1] for at, _ in pairs])


def contested_doubts(changed: Floats, score_per_word: float) -> Floats:
    """Without a scorer, from the weight of the readings that change each word.

    A linear fit to the edit rate of drafts of a software manual.
    """
    return (0.2 + 0.44 * changed / (1 + changed) - 0.045 * score_per_word).clip(0, 1)
