"""Matching the words of two versions of one text."""

from collections.abc import Hashable, Sequence

from rapidfuzz.distance import Levenshtein


def counterparts(ours: Sequence[Hashable], theirs: Sequence[Hashable]) -> list[tuple[int, bool]]:
    """For each of our words, the nearest place among theirs, and whether the same word is there."""
    return [
        (max(0, min(block.dest_start + step, block.dest_end - 1)), block.tag == "equal")
        for block in Levenshtein.opcodes(ours, theirs)
        for step in range(block.src_end - block.src_start)
    ]
