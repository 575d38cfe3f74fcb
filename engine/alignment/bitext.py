"""Sentence pairs as numbers, with a number for each pair of words that meet in one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import offsets
from engine.compiled import Ints, kernel
from engine.parallel import cores


class Side(NamedTuple):
    """The sentences of one language."""

    words: Ints  # [token]
    starts: Ints  # [sentence + 1]


class Grids(NamedTuple):
    """For each sentence pair, a grid of word pairs with a row for each source token."""

    source: Side
    target: Side
    first_cell: Ints  # [sentence + 1]
    pairs: Ints  # [cell]


@dataclass(frozen=True)
class Bitext:
    grids: Grids
    source_words: Sequence[str]
    target_words: Sequence[str]
    pair_source: Ints  # [pair]
    pair_target: Ints  # [pair]

    @classmethod
    def of(
        cls, source: Side, target: Side, source_words: Sequence[str], target_words: Sequence[str]
    ) -> "Bitext":
        sizes = np.diff(source.starts).astype(np.int64) * np.diff(target.starts)
        first_cell = np.append(0, np.cumsum(sizes))
        pairs = np.empty(first_cell[-1], np.int32)
        grids = Grids(source, target, first_cell, pairs)
        by_word = np.argsort(source.words, kind="stable")
        sentence = np.searchsorted(source.starts, by_word, side="right") - 1
        pair_source, pair_target = _number_pairs(grids, by_word, sentence, len(target_words))
        return cls(grids, source_words, target_words, pair_source, pair_target)

    @classmethod
    def from_words(
        cls, source: Iterable[Sequence[str]], target: Iterable[Sequence[str]]
    ) -> "Bitext":
        (source_side, source_words), (target_side, target_words) = map(_numbered, (source, target))
        return cls.of(source_side, target_side, source_words, target_words)

    @property
    def is_small(self) -> bool:
        """Whether starting threads would cost more than it saves."""
        return len(self.grids.pairs) < 100_000

    def shares(self) -> list[tuple[int, int]]:
        """A range of sentences for each core, with about the same number of cells in each."""
        first_cell = self.grids.first_cell
        if self.is_small:
            return [(0, len(first_cell) - 1)]
        cuts = np.searchsorted(first_cell, np.linspace(0, first_cell[-1], cores() + 1)[1:-1])
        return list(pairwise([0, *cuts.tolist(), len(first_cell) - 1]))


def _numbered(sentences: Iterable[Sequence[str]]) -> tuple[Side, list[str]]:
    numbers: dict[str, int] = {}
    words, lengths = [], []
    for sentence in sentences:
        words += [numbers.setdefault(word, len(numbers)) for word in sentence]
        lengths.append(len(sentence))
    return Side(np.array(words, np.int32), offsets(lengths)), list(numbers)


@kernel
def _number_pairs(
    grids: Grids, by_word: Ints, sentence: Ints, vocabulary: int
) -> tuple[Ints, Ints]:
    """Fill in the grids one source word at a time, so that its pairs lie together in memory."""
    source, target = grids.source, grids.target
    pair_source, pair_target = np.empty_like(grids.pairs), np.empty_like(grids.pairs)
    pair_with = np.full(vocabulary, -1, np.int32)
    pairs, first_of_word, word = 0, 0, -1
    for index in range(len(by_word)):
        token, start = by_word[index], target.starts[sentence[index]]
        if source.words[token] != word:
            word, first_of_word = source.words[token], pairs
        width = target.starts[sentence[index] + 1] - start
        row = grids.first_cell[sentence[index]] + (token - source.starts[sentence[index]]) * width
        for column in range(width):
            other = target.words[start + column]
            if pair_with[other] < first_of_word:
                pair_with[other], pair_source[pairs], pair_target[pairs] = pairs, word, other
                pairs += 1
            grids.pairs[row + column] = pair_with[other]
    return pair_source[:pairs].copy(), pair_target[:pairs].copy()
