"""Example-based translation (Nagao 1984, as in Xia's slides).

The translation of a close match is kept whole, except for the parts in which its source differs
from the new sentence. Those become gaps, which any proposer may fill.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from engine.chart.building import Item
from engine.compiled import Records
from engine.corpus.vocabulary import UNUSABLE
from engine.forest import Forest
from engine.origins import EXAMPLE
from engine.proposers.passage import Passage
from engine.rules.matching import WIDEST
from engine.rules.placement import surface_for

_EXAMPLES = 3
_LEAST_SIMILARITY = 0.3
_LEAST_MATCH = 0.55
_SHORTEST = 3  # tokens; rules already cover what is shorter
_MOST_WIDENING = 3


class _Difference(NamedTuple):
    old: range  # in the example's source
    new: range  # in the passage


class _Gap(NamedTuple):
    difference: _Difference
    target: range


def propose_examples(forest: Forest, passage: Passage) -> None:
    examples, words = passage.examples, passage.query.words.tolist()
    if len(words) < _SHORTEST:
        return
    for number in np.argsort(-examples.similarity - 0.05 * examples.recent)[:_EXAMPLES].tolist():
        if examples.similarity[number] < _LEAST_SIMILARITY:
            continue
        source, _, target, _ = examples.corpus.subset(np.array([number]))
        match = Levenshtein.normalized_similarity(source["word"].tolist(), words)
        gaps = _gaps(source, target, words) if match >= _LEAST_MATCH else None
        if gaps is not None and (items := _items(forest, passage, source, target, gaps)):
            kept = len(words) - sum(len(gap.difference.new) for gap in gaps)
            features = {
                "example": 1,
                "example_words": kept,
                "example_match": kept * (1 - match),
                "example_gaps": len(gaps),
                "example_cost": _cost(source, target, gaps),
                "recent": float(examples.recent[number]) * kept**0.5,
            }
            forest.add(
                forest.span(passage.tokens.start, passage.tokens.stop), items, features, EXAMPLE
            )


def _gaps(source: Records, target: Records, words: list[int]) -> list[_Gap] | None:
    """Each difference, widened by shared words until its translation can be cut out cleanly."""
    blocks = Levenshtein.opcodes(source["word"].tolist(), words).as_matching_blocks()
    gaps: list[_Gap] = []
    old, new = 0, 0
    for block in blocks:
        if (old, new) != (block.a, block.b):
            taken = gaps[-1].difference.old.stop if gaps else 0
            difference = _Difference(range(old, block.a), range(new, block.b))
            options = _widenings(difference, min(old - taken, _MOST_WIDENING), block.size)
            gap = next(filter(None, (_cut_out(source, target, each) for each in options)), None)
            if gap is None or len(gap.difference.new) == len(words):
                return None
            gaps.append(gap)
        old, new = block.a + block.size, block.b + block.size
    return gaps


def _widenings(difference: _Difference, left_room: int, right_room: int) -> Iterator[_Difference]:
    for total in range(_MOST_WIDENING + 1):
        for left in range(max(0, total - right_room), min(total, left_room) + 1):
            yield _Difference(*(range(r.start - left, r.stop + total - left) for r in difference))


def _cut_out(source: Records, target: Records, difference: _Difference) -> _Gap | None:
    old = source[difference.old.start : difference.old.stop]
    if not len(old) or len(difference.new) > WIDEST or old["high"].max() < 0:
        return None
    span = range(old["low"].min(), old["high"].max() + 1)
    inside = target[span.start : span.stop]
    leaks = (
        inside["low"].min() < difference.old.start or inside["high"].max() >= difference.old.stop
    )
    return None if leaks else _Gap(difference, span)


def _items(
    forest: Forest, passage: Passage, source: Records, target: Records, gaps: list[_Gap]
) -> list[Item]:
    items: list[Item] = []
    offset = passage.tokens.start
    for position, token in enumerate(target):
        gap = next((each for each in gaps if position in each.target), None)
        if gap is None and token["word"] == UNUSABLE:
            return []
        if gap is None:
            anchor = min(_new_position(int(token["anchor"]), gaps), len(passage.tokens) - 1)
            surface = surface_for(token, source[token["anchor"]], anchor, passage.query)
            items.append(forest.anchored(passage.word(surface), offset + anchor))
        elif position == gap.target.start and (new := gap.difference.new):
            items.append(forest.gap(offset + new.start, offset + new.stop))
    return items


def _new_position(position: int, gaps: list[_Gap]) -> int:
    for (old, new), _ in reversed(gaps):
        if position >= old.start:
            return new.start if position in old else position + new.stop - old.stop
    return position


def _cost(source: Records, target: Records, gaps: list[_Gap]) -> float:
    """How loosely the kept words translate each other."""
    cut = (source["cost"][g.difference.old].sum() + target["cost"][g.target].sum() for g in gaps)
    return float(source["cost"].sum() + target["cost"].sum() - sum(cut))
