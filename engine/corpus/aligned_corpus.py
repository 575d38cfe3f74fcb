"""The word-aligned corpus from which a model extracts its rules when it needs them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import offsets, take_rows
from engine.compiled import Ints, Records

MOST_TOKENS = 100  # in a sentence, so that a position fits a byte
NO_LOW, NO_HIGH = 127, -1  # an unlinked token's, chosen to leave any minimum and maximum alone
COUNTED_LENGTH = 3

_TOKEN = [
    ("word", np.int32),
    ("cost", np.float32),  # minus the log-probability of the word given those it is linked to
    ("low", np.int8),  # the first and last of those, counted from the start of their sentence
    ("high", np.int8),
    ("surprise", np.uint8),  # for an unlinked token, -10 ln(the chance of that for its word)
    ("frequency", np.uint8, COUNTED_LENGTH),  # 10 ln(count) of the n-grams that start here
]
SOURCE_TOKEN = np.dtype([*_TOKEN, ("shape", np.int8)], align=True)
TARGET_TOKEN = np.dtype([*_TOKEN, ("anchor", np.int8), ("surface", np.int32)], align=True)


class AlignedCorpus(NamedTuple):
    source: Records
    source_starts: Ints
    target: Records
    target_starts: Ints

    @property
    def size(self) -> int:
        return len(self.source_starts) - 1

    def subset(self, sentences: Ints) -> "AlignedCorpus":
        source_starts, source = take_rows(self.source_starts, sentences)
        target_starts, target = take_rows(self.target_starts, sentences)
        return AlignedCorpus(
            self.source.take(source), source_starts, self.target.take(target), target_starts
        )


def concatenate(corpora: Sequence[AlignedCorpus]) -> AlignedCorpus:
    if len(corpora) == 1:
        return corpora[0]
    return AlignedCorpus(
        np.concatenate([corpus.source for corpus in corpora], dtype=SOURCE_TOKEN),
        offsets(np.concatenate([np.diff(corpus.source_starts) for corpus in corpora])),
        np.concatenate([corpus.target for corpus in corpora], dtype=TARGET_TOKEN),
        offsets(np.concatenate([np.diff(corpus.target_starts) for corpus in corpora])),
    )
