"""Aligning a version with the backbone, and cutting what differs into phrases."""

from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Indel

from engine.packing.versions import Unit, Version, words_in

_LONGEST_FUNCTION_WORD = 3

Spelling = list[int]  # a number for each unit, the same for equal ones


class Difference(NamedTuple):
    """Units of the backbone, and those that a version has for them. Neither is empty."""

    ours: range
    theirs: range


def spell(versions: Sequence[Version]) -> list[Spelling]:
    numbers: dict[tuple[str, ...], int] = {}
    return [[numbers.setdefault(u.key, len(numbers)) for u in each.units] for each in versions]


def differences(backbone: Sequence[Unit], ours: Spelling, theirs: Spelling) -> list[Difference]:
    """In order. Putting all of them into the backbone gives the other version."""
    found: list[Difference] = []
    for each in _unmatched(ours, theirs):
        if found and _is_chance_match(backbone, found[-1], each):
            each = _joined(found.pop(), each)
        found.append(each)
    phrases: list[Difference] = []
    for each in found:
        each = each if each.ours and each.theirs else _with_neighbour(backbone, each)
        if phrases and phrases[-1].ours.stop >= each.ours.start:
            each = _joined(phrases.pop(), each)
        phrases.append(each)
    return phrases


def _unmatched(ours: Spelling, theirs: Spelling) -> list[Difference]:
    gaps, here, there = [], 0, 0
    for block in Indel.opcodes(ours, theirs).as_matching_blocks():
        if block.a > here or block.b > there:
            gaps.append(Difference(range(here, block.a), range(there, block.b)))
        here, there = block.a + block.size, block.b + block.size
    return gaps


def _is_chance_match(backbone: Sequence[Unit], left: Difference, right: Difference) -> bool:
    """One small word amid a rewording is seldom a boundary, nor is a hyphen ever."""
    between = words_in(backbone[left.ours.stop : right.ours.start])
    if len(between) != 1 or len(between[0].text) > _LONGEST_FUNCTION_WORD:
        return False
    is_word_for_word = all(len(each.ours) == len(each.theirs) for each in (left, right))
    return between[0].before == between[0].after == "" or not is_word_for_word


def _with_neighbour(backbone: Sequence[Unit], difference: Difference) -> Difference:
    """Added or dropped words go with the next word, or at a clause's end with the last."""
    ours, theirs = difference
    has_next = ours.stop < len(backbone) and backbone[ours.stop].words[0].word.text[0].isalnum()
    left, right = (0, 1) if has_next or ours.start == 0 else (1, 0)
    return Difference(
        range(ours.start - left, ours.stop + right), range(theirs.start - left, theirs.stop + right)
    )


def _joined(left: Difference, right: Difference) -> Difference:
    return Difference(
        range(left.ours.start, right.ours.stop), range(left.theirs.start, right.theirs.stop)
    )
