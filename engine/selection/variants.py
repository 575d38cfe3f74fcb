"""Collecting, for each short span of a text, what other readings have in its place."""

from typing import NamedTuple

import numpy as np

from engine.compiled import Flags, Floats, Ints, Records, kernel, step
from engine.hashing import mix, new_table, number_of

LONGEST_SPAN = 5  # unless one difference is itself longer
_LONGEST_DIFFERENCE = 120
_MOST_VARIANTS = 1 << 17
_PART = 0.5  # the worth of a variant that is only part of one difference

VARIANT = np.dtype(
    [
        *((name, np.int32) for name in ("start", "end", "reading", "first", "last", "edits")),
        ("weight", np.float32),
        ("best", np.float32),  # the weight that `reading` gave it
        ("whole", np.bool_),  # whether it is, in that reading, one difference and no more
    ],
    align=True,
)


class Line(NamedTuple):
    """Words in a row: a text, or all the readings one after another."""

    identity: Ints  # negative for a code, which no option may add or remove
    anchor: Ints
    touches: Flags  # whether there is no ordinary space before the word


@kernel
def find_variants(
    text: Line, walls: Ints, pool: Line, first_word: Ints, weights: Floats
) -> tuple[Records, Floats]:
    """The variants, and for each word of the text the weight of the readings that change it.

    `walls[n]` counts the codes and line breaks before word n; a span may not hold one.
    """
    size = len(text.identity)
    variants, table, found = np.empty(_MOST_VARIANTS, VARIANT), new_table(16 * len(weights) + 64), 0
    room, changed = min(_MOST_VARIANTS, len(table) // 2), np.zeros(size, np.float32)
    grid = np.empty((_LONGEST_DIFFERENCE + 1, _LONGEST_DIFFERENCE + 1), np.float32)
    cuts, edits = np.empty(size + 1, np.int64), np.empty(size + 1, np.int64)
    for reading in range(len(weights)):
        offset, end = first_word[reading], first_word[reading + 1]
        other = Line(pool.identity[offset:end], pool.anchor[offset:end], pool.touches[offset:end])
        low, high = _align(text, other, grid, cuts, edits)
        for start in range(max(0, low - LONGEST_SPAN + 1), high):
            is_changed = edits[start + 1] > edits[start]
            changed[start] += weights[reading] * is_changed
            from_start = start == 0 or edits[start] == edits[start - 1]
            for stop in range(start + 1, size + 1):
                to_end = stop == size or edits[stop + 1] == edits[stop]
                still = edits[stop] > edits[stop - 1]
                whole = from_start and is_changed and still and to_end
                if stop - start > LONGEST_SPAN and not (from_start and is_changed and still):
                    break
                if walls[stop - 1] > walls[start] or text.identity[stop - 1] < 0 or found == room:
                    break
                if edits[stop] == edits[start] or (stop - start > LONGEST_SPAN and not whole):
                    continue
                digest = _digest(text, other, cuts, start, stop)
                if digest == 0:
                    continue
                uncut = (from_start or not is_changed) and (to_end or not still)
                weight = weights[reading] * (1 if uncut else _PART)
                variant = variants[number_of(table, digest, found)]
                if number_of(table, digest, found) == found:
                    variant["start"], variant["end"] = start, stop
                    variant["weight"], variant["best"] = 0, -1
                    found += 1
                variant["weight"] += weight
                if weight > variant["best"]:
                    variant["best"], variant["reading"], variant["whole"] = weight, reading, whole
                    variant["first"], variant["last"] = cuts[start], cuts[stop]
                    variant["edits"] = edits[stop] - edits[start]
    return variants[:found], changed


@step
def _digest(text: Line, other: Line, cuts: Ints, start: int, stop: int) -> int:
    """What tells this variant from others, or 0 if its words cannot simply replace the span."""
    if cuts[start] == cuts[stop] or not (
        _fits(text, other, cuts, start) and _fits(text, other, cuts, stop)
    ):
        return 0
    digest, same = mix(1, start << 20 | stop), cuts[stop] - cuts[start] == stop - start
    for at in range(cuts[start], cuts[stop]):
        if other.identity[at] < 0:
            return 0
        same = same and other.identity[at] == text.identity[start + at - cuts[start]]
        digest = mix(digest, other.identity[at])
    return 0 if same else digest


@step
def _fits(text: Line, other: Line, cuts: Ints, boundary: int) -> bool:
    """Whether the spacing at this end of the span stays right."""
    if boundary == 0 or boundary == len(text.identity):
        return True
    at = cuts[boundary]
    return 0 < at < len(other.identity) and other.touches[at] == text.touches[boundary]


@step
def _align(text: Line, other: Line, grid: Floats, cuts: Ints, edits: Ints) -> tuple[int, int]:
    """Cut the other reading where the text's words begin, and count the edits before each cut.

    Gives the stretch of the text in which they differ, which is empty if that is too long.
    """
    size, other_size, same = len(text.identity), len(other.identity), 0
    while same < min(size, other_size) and text.identity[same] == other.identity[same]:
        same += 1
    rows, columns = size - same, other_size - same
    while (
        min(rows, columns) and text.identity[same + rows - 1] == other.identity[same + columns - 1]
    ):
        rows, columns = rows - 1, columns - 1
    if size == 0 or max(rows, columns) > _LONGEST_DIFFERENCE:
        return 0, 0
    for i in range(rows + 1):
        for j in range(columns + 1):
            if i == 0 or j == 0:
                grid[i, j] = i + j
            else:
                paired = grid[i - 1, j - 1] + _cost(text, other, same + i - 1, same + j - 1)
                grid[i, j] = min(paired, grid[i - 1, j] + 1, grid[i, j - 1] + 1)

    for boundary in range(size + 1):
        cuts[boundary] = boundary if boundary <= same else boundary + other_size - size
        edits[boundary] = 0
    i, j = rows, columns
    while True:
        at, end = same + i, j
        while j and (i == 0 or grid[i, j] == grid[i, j - 1] + 1):
            j -= 1
        # Extra words join the next word, unless they cling to the one before.
        to_left = at == size or (
            at > 0 and j < end and (other.touches[same + j] or text.touches[at])
        )
        cuts[at] = same + (end if to_left else j)
        edits[at if to_left else at + 1] += end - j
        if i == 0:
            break
        if j and grid[i, j] != grid[i - 1, j] + 1:
            edits[at] += text.identity[at - 1] != other.identity[same + j - 1]
            j -= 1
        else:
            edits[at] += 1
        i -= 1
    for boundary in range(size):
        edits[boundary + 1] += edits[boundary]
    return max(0, same - 1), min(size, same + rows + LONGEST_SPAN)


@step
def _cost(text: Line, other: Line, ours: int, theirs: int) -> float:
    if text.identity[ours] == other.identity[theirs]:
        return 0.0
    return 0.75 if text.anchor[ours] == other.anchor[theirs] else 1.125
