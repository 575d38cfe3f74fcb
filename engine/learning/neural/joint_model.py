"""The trained network, in the form that the search reads (Devlin et al. 2014).

Its output is how much likelier a word is in its context than as a translation of its source
word at large (Zhang et al. 2015), so it needs no sum over the vocabulary. With one hidden layer
whose inputs are multiplied out beforehand, a word costs a few additions and one dot product.
"""

import os
from typing import NamedTuple

import numpy as np

from engine.compiled import Floats, Ints, step

REACH = int(os.environ.get("REACH", 3))  # source tokens on each side
WINDOW = 2 * REACH + 1
HISTORY = 3  # target words
NOTHING = 0  # the row for a place outside the sentence, and for history that is not known yet
START = 1


class JointModel(NamedTuple):
    source_row: Ints  # [source word]
    target_row: Ints  # [target word]
    source: Floats  # [row, embedding]
    source_weights: Floats  # [WINDOW * embedding, hidden]
    bias: Floats  # [hidden]
    history: Floats  # [row, HISTORY, hidden], the nearest word first
    output: Floats  # [row, hidden + 1], the last being the word's bias

    @classmethod
    def absent(cls, source_words: int, target_words: int) -> "JointModel":
        """A network with no hidden units, which scores every word 0."""
        rows = np.zeros(source_words, np.int32), np.zeros(target_words, np.int32)
        shapes = (2, 0), (0, 0), (0,), (2, HISTORY, 0), (2, 1)
        return cls(*rows, *(np.zeros(shape, np.float32) for shape in shapes))

    def source_layer(self, words: Ints, starts: Ints) -> Floats:
        """[token, hidden]: what its window adds to the hidden layer."""
        rows = windows(self.source_row[words], starts)
        inputs = self.source[rows].reshape(len(words), len(self.source_weights))
        return np.einsum("ti,ih->th", inputs, self.source_weights) + self.bias


def windows(rows: Ints, starts: Ints) -> Ints:
    """[token, WINDOW]: the rows round each token, within its own sentence."""
    lengths = np.diff(starts)
    places = np.arange(len(rows)) + REACH * np.repeat(np.arange(1, len(starts)), lengths)
    padded = np.full(len(rows) + REACH * len(starts), NOTHING, np.int32)
    padded[places] = rows
    return padded[places[:, None] + np.arange(-REACH, REACH + 1)]


@step
def judge(history: Floats, output: Floats, source: Floats, before: Ints, row: int) -> float:
    """The score of the word in `row` after the rows `before`, given its anchor's source layer."""
    first, second, third = before[0], before[1], before[2]
    score = output[row, len(source)]
    for unit in range(len(source)):
        level = source[unit] + history[first, 0, unit] + history[second, 1, unit]
        score += max(level + history[third, 2, unit], np.float32(0)) * output[row, unit]
    return score
