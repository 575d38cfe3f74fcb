"""Word classes that are probably one part of speech, though the corpus keeps them apart.

Things and places are both nouns, and `on` may follow `is` even if a hundred sentences lack that.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from engine.induction.glosses import Gloss, LinkedSense

_EDGE = -1


class _Habit(NamedTuple):
    """How a word mostly stands to the word after it, and to the ends of the sentence."""

    following: int  # that word's class
    jumps: bool  # over it, in the target
    opens_source: bool
    closes_target: bool


def kindred(
    glosses: Sequence[Gloss], classes: Sequence[dict[LinkedSense, int]]
) -> list[tuple[int, int]]:
    """Content words that the same marker introduces, and words that jump over the same marker."""
    numbers = {sense: number for number, members in enumerate(classes) for sense in members}
    rows = ([_EDGE, *(numbers[s] for s in gloss.senses if s.source)] for gloss in glosses)
    bigrams = Counter(pair for row in rows for pair in pairwise(row))
    markers = {right: left for (left, right), _ in reversed(bigrams.most_common())}
    seen = Counter(each for gloss in glosses for each in _habits(gloss, numbers))
    habits = dict(each for each, _ in reversed(seen.most_common()))
    contents = _content_classes(classes)
    rates = [sum(members.values()) / len(members) for members in classes]

    def share_marker(one: int, other: int) -> bool:
        marker = markers[one]
        is_marker = marker != _EDGE and rates[marker] > max(rates[one], rates[other])
        return is_marker and marker == markers[other] and {one, other} <= contents

    return [
        (one, other)
        for one, other in combinations(range(len(classes)), 2)
        if (share_marker(one, other) or (habits[one] == habits[other] and habits[one].jumps))
        and not (bigrams[one, other] or bigrams[other, one])
    ]


def _habits(gloss: Gloss, numbers: dict[LinkedSense, int]) -> Iterator[tuple[int, _Habit]]:
    words = [(numbers[s], rank) for s, rank in zip(*gloss, strict=True) if s.source]
    last = max(rank for _, rank in words)
    for at, ((own, rank), (following, later)) in enumerate(pairwise([*words, (_EDGE, last + 1)])):
        yield own, _Habit(following, rank > later, at == 0, rank == last)


def _content_classes(classes: Sequence[dict[LinkedSense, int]]) -> set[int]:
    """Those of several words, most of which have just one translation."""
    senses = Counter(sense.source for members in classes for sense in members)
    return {
        number
        for number, members in enumerate(classes)
        if sum(bool(s.target) and senses[s.source] == 1 for s in members) > max(1, len(members) / 2)
    }
