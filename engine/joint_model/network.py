"""The trained network, in the form that the search reads (Devlin et al. 2014).

Its output is how much likelier a word is in its context than as a translation of its source
word at large (Zhang et al. 2015), so it needs no sum over the vocabulary. With one hidden layer
whose inputs are multiplied out beforehand, a word costs a few additions and one dot product.
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import Floats, Ints, step

REACH = 3  # source tokens on each side
WINDOW = 2 * REACH + 1
HISTORY = 3  # target words
NOTHING = 0  # the row for a place outside the sentence, and for history that is not known yet
START = 1
HINT_SLOTS = 5
ABSENT = -1  # in place of a row, for a hint that is not given


class JointModel(NamedTuple):
    source_row: Ints  # [source word]
    target_row: Ints  # [target word]
    source: Floats  # [row, embedding], with the other languages' rows after the source's
    source_weights: Floats  # [slot * embedding, hidden]: the window's, then any hints'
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
        inputs = self.source[windows(self.source_row[words], starts)]
        return self._through(inputs, 0) + self.bias

    def hint_layer(self, rows: Ints) -> Floats:
        """[token, hidden] from rows [token, language, slot]. The languages' embeddings add up."""
        return self._through((self.source[rows] * (rows != ABSENT)[..., None]).sum(axis=1), WINDOW)

    def _through(self, inputs: Floats, first_slot: int) -> Floats:
        tokens, slots, size = inputs.shape
        weights = self.source_weights[first_slot * size : (first_slot + slots) * size]
        # Unlike `@`, this starts no threads of its own beside ours.
        return np.einsum("ti,ih->th", inputs.reshape(tokens, slots * size), weights)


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
