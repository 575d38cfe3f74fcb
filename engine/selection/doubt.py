"""The doubt of a text on show: for each word, how likely a revisor is to change it."""

from collections.abc import Sequence

import numpy as np

from engine.chart.graph import SourceText
from engine.compiled import Floats
from engine.selection.draft import Span
from engine.text.matching import counterparts
from engine.text.tokens import Token, tokenise

_TOWARDS_CERTAINTY = 0.5  # of the way from the mean of a text's doubts; about one word in ten


def scored_doubts(source: SourceText, tokens: Sequence[Token]) -> Floats | None:
    """From the doubts that a chart keeps of one candidate, if the text is mostly that one."""
    pairs = counterparts([t.word.identity for t in tokens], [word for word, _ in source.doubts])
    if not pairs or 2 * sum(is_same for _, is_same in pairs) < len(pairs):
        return None
    return np.array([source.doubts[at][1] for at, _ in pairs])


def doubtful_words(text: str, doubts: Sequence[float], language: str) -> list[Span]:
    """The words that stand out from the rest of their text. `doubts` has one for each token."""
    if not doubts:
        return []
    mean = sum(doubts) / len(doubts)
    least = mean + _TOWARDS_CERTAINTY * (1 - mean)
    if max(doubts) <= least or len(tokens := tokenise(text, language)) != len(doubts):
        return []
    pairs = zip(tokens, doubts, strict=True)
    return [(t.start, t.end) for t, doubt in pairs if doubt > least and _is_worth_a_look(t)]


def _is_worth_a_look(token: Token) -> bool:
    """Punctuation and the smallest words mostly change with their neighbours."""
    return token.word.text[0].isalnum() and len(token.word.text.encode()) > 2


def contested_doubts(changed: Floats, score_per_word: float) -> Floats:
    """Without a scorer, from the weight of the readings that change each word.

    A linear fit to the edit rate of drafts of a software manual.
    """
    return (0.2 + 0.44 * changed / (1 + changed) - 0.045 * score_per_word).clip(0, 1)
