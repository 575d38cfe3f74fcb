"""Sentence pairs as the numbers of their pieces, and batches of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PADDING = -1
Pieces = NDArray[np.int64]


class Example(NamedTuple):
    source: list[int]
    target: list[int]  # with the piece that ends it


class Batch(NamedTuple):
    source: Pieces  # [example, place], filled up with `PADDING`
    target: Pieces

    @property
    def size(self) -> int:
        """The pieces to predict."""
        return int((self.target != PADDING).sum())


def batches(examples: Sequence[Example], room: int, seed: int = 0) -> list[Batch]:
    """One pass, shuffled, in batches of like length that hold `room` pieces of both sides."""
    random = np.random.default_rng(seed)
    lengths = np.array([(len(source), len(target)) for source, target in examples])
    # Bands of source length, each sorted by target length, waste little room on either side.
    bands = np.floor(8 * np.log(lengths[:, 0]) + random.random())
    falling = np.where(bands % 2, -1, 1)
    order = np.lexsort((random.random(len(examples)), falling * lengths[:, 1], bands))
    made = [
        Batch(*(_padded([examples[n][side] for n in group]) for side in range(2)))
        for group in _groups(order.tolist(), lengths.tolist(), room)
    ]
    return [made[number] for number in random.permutation(len(made))]


def _groups(order: list[int], lengths: list[list[int]], room: int) -> Iterator[list[int]]:
    group, widths = list[int](), [0, 0]
    for number in order:
        widths = list(map(max, widths, lengths[number]))
        if group and (len(group) + 1) * sum(widths) > room:
            yield group
            group, widths = [], lengths[number]
        group.append(number)
    yield group


def _padded(rows: Sequence[list[int]]) -> Pieces:
    padded = np.full((len(rows), max(map(len, rows))), PADDING, np.int64)
    for place, row in zip(padded, rows, strict=True):
        place[: len(row)] = row
    return padded
