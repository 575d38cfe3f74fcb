"""Ragged arrays, kept as one flat array and the offset at which each row starts."""

import numpy as np

from engine.compiled import Floats, Ints


def offsets(lengths: Ints | list[int]) -> Ints:
    """Where each row starts, and lastly where the final one ends."""
    starts = np.zeros(len(lengths) + 1, np.int32)
    np.cumsum(lengths, out=starts[1:])
    return starts


def row_of_each(starts: Ints) -> Ints:
    """For every item of the flat array, the row that holds it."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def take_rows(starts: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The offsets of the chosen rows on their own, and the flat positions of their items."""
    lengths = starts[rows + 1] - starts[rows]
    taken = offsets(lengths)
    return taken, np.arange(taken[-1]) + np.repeat(starts[rows] - taken[:-1], lengths)


def row_sums(starts: Ints, values: Floats) -> Floats:
    """Unlike `np.add.reduceat`, this gives 0 for an empty row."""
    return np.bincount(row_of_each(starts), values, len(starts) - 1).astype(np.float32)
