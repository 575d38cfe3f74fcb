"""A table that numbers 64-bit digests in the order of their arrival, for use inside kernels."""

import numpy as np

from engine.compiled import Ints, kernel, step

FREE = -1


@kernel
def new_table(entries: int) -> Ints:
    size = 64
    while size < 2 * entries:
        size *= 2
    return np.full((size, 2), FREE, np.int64)


@step
def mix(digest: int, value: int) -> int:
    digest = (digest ^ value) * 0x2545F4914F6CDD1D
    return digest ^ (digest >> 29 & 0x7FFFFFFFF)


@step
def number_of(table: Ints, digest: int, next_number: int) -> int:
    """The digest's number, which is `next_number` if it is new."""
    slot = (digest >> 20) & (len(table) - 1)
    while table[slot, 1] != FREE and table[slot, 0] != digest:
        slot = (slot + 1) & (len(table) - 1)
    if table[slot, 1] == FREE:
        table[slot, 0], table[slot, 1] = digest, next_number
    return table[slot, 1]
