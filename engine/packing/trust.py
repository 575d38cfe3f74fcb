"""How far to believe each engine, from its rank and from what revisors kept of its work."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from engine.interfaces import Candidate
from engine.text.tokens import words_of

# An engine is trusted half as much as the one before it, so the first outweighs all the others.
_NEXT_IN_RANK = 0.5
# Trust doubles with each such step in the share of words that revisors keep.
_DOUBLING_SHARE = 0.04
_MAJORITY = 1.2
_RANK_IS_WORTH = 300  # words of evidence


class Tally(NamedTuple):
    """Of the words that revisors approved, how many an engine had right. Tallies are summed."""

    kept: int = 0
    words: int = 0


def tally(candidate: str, approved: str, language: str) -> Tally:
    """What one approved segment says about an engine's first candidate for it."""
    ours, theirs = ([w.identity for w in words_of(t, language)] for t in (candidate, approved))
    return Tally(max(0, len(theirs) - Levenshtein.distance(ours, theirs)), len(theirs))


def trust(ranked: Sequence[str], tallies: Mapping[str, Tally] | None = None) -> dict[str, float]:
    """The trust of each engine, at most 1. The order given counts until the tallies outweigh it."""
    own = [(tallies or {}).get(name, Tally()) for name in ranked]
    usual = sum(each.kept for each in own) / max(1, sum(each.words for each in own))
    doublings = []
    for rank, (kept, words) in enumerate(own):
        by_rank = _RANK_IS_WORTH * rank * math.log2(_NEXT_IN_RANK)
        by_record = (kept - usual * words) / _DOUBLING_SHARE
        doublings.append((by_rank + by_record) / (_RANK_IS_WORTH + words))
    return {name: 2 ** (n - max(doublings)) for name, n in zip(ranked, doublings, strict=True)}


def shares(candidates: Sequence[Candidate]) -> list[float]:
    """Each candidate's part of all the trust. An engine gains no say by offering more variants."""
    weights = [0.0] * len(candidates)
    for origin in dict.fromkeys(each.origin for each in candidates):
        own = [at for at, each in enumerate(candidates) if each.origin == origin]
        odds = _odds([candidates[at].score for at in own])
        for at, each in zip(own, odds, strict=True):
            weights[at] = max(candidates[at].trust, 1e-9) * each / sum(odds)
    total = sum(weights)
    return [weight / total for weight in weights]


def _odds(scores: Sequence[float | None]) -> list[float]:
    """Of one engine's variants: by its own scores, or else by their order.

    The first keeps a majority, since an engine ranks by more than its score: by length, too.
    """
    known = [score for score in scores if score is not None]
    if len(known) < len(scores):
        return [_NEXT_IN_RANK**rank for rank in range(len(scores))]
    others = [math.exp(min(0, score - known[0])) for score in known[1:]]
    return [max(1, _MAJORITY * sum(others)), *others]
