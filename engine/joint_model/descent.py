"""The steps of gradient descent that are not matrix products."""

from typing import NamedTuple

import numpy as np

from engine.compiled import Floats, Ints, kernel, step
from engine.joint_model.network import ABSENT, HINT_SLOTS, HISTORY, NOTHING
from engine.joint_model.samples import Samples

HARD_NEGATIVES = 6  # other translations of the same source word
RANDOM_NEGATIVES = 2  # words from anywhere
_WORD_DROPOUT = 0.15
_CUT_HISTORY = 0.08
_HINTED = 0.55


class Table(NamedTuple):
    """Embeddings, each with the sum of its squared gradients, for Adagrad."""

    values: Floats  # [row, size]
    energy: Floats  # [row]


@kernel
def gather(
    samples: Samples, batch: Ints, table: Table, chance: Floats, rows: Ints, inputs: Floats
) -> None:
    """Fill in `rows` and add up their embeddings, as the search will meet them: some words are
    known only by their ending, some histories are cut short, and hints are often missing."""
    size, own_slots, languages = (
        table.values.shape[1],
        samples.inputs.shape[1],
        samples.hints.shape[1],
    )
    for index in range(len(batch)):
        known = int(chance[index, -1] * HISTORY / _CUT_HISTORY)
        is_hinted = chance[index, -2] < _HINTED
        for unit in range(inputs.shape[1] - 1):
            inputs[index, unit] = 0
        for column in range(rows.shape[1]):
            if column < own_slots:
                row = NOTHING if known <= column < HISTORY else samples.inputs[batch[index], column]
            else:
                language, slot = divmod(column - own_slots, HINT_SLOTS)
                row = samples.hints[samples.anchor[batch[index]], language, slot]
                if not is_hinted or chance[index, -3 - language] > 1.5 / languages:
                    row = ABSENT
            if row != ABSENT and chance[index, column] < _WORD_DROPOUT:
                row = samples.ending[row]
            rows[index, column] = row
            if row != ABSENT:
                ending, into = samples.ending[row], inputs[index, _slot(column, own_slots) * size :]
                own = np.float32(row != ending)
                for unit in range(size):
                    into[unit] += table.values[ending, unit] + own * table.values[row, unit]


@step
def _slot(column: int, own_slots: int) -> int:
    return column if column < own_slots else own_slots + (column - own_slots) % HINT_SLOTS


@kernel
def discriminate(
    samples: Samples, batch: Ints, table: Table, chance: Floats, hidden: Floats, rate: float
) -> None:
    """Teach the output layer to tell each word from noise, and turn `hidden` into its gradient."""
    units = hidden.shape[1]
    active, slope = np.ones(units + 1, np.float32), np.empty(units + 1, np.float32)
    for index in range(len(batch)):
        first, last = samples.group[batch[index], 0], samples.group[batch[index], 1]
        for unit in range(units):
            active[unit], slope[unit] = max(hidden[index, unit], np.float32(0)), 0
        power = np.float32(0)
        for unit in range(units + 1):
            power += active[unit] * active[unit]
        truth, echoes = samples.word[batch[index]], 0
        for draw in range(HARD_NEGATIVES + RANDOM_NEGATIVES + 1):
            row, right, wrong = truth, 1, echoes
            if draw < HARD_NEGATIVES + RANDOM_NEGATIVES:
                low, high = (first, last) if draw < HARD_NEGATIVES else (0, len(samples.negatives))
                row, right, wrong = (
                    samples.negatives[low + int(chance[index, draw] * (high - low))],
                    0,
                    1,
                )
                if row == truth:
                    echoes += 1
                    continue
            ending = samples.ending[row]
            own, score = np.float32(row != ending), np.float32(0)
            for unit in range(units + 1):
                score += active[unit] * (table.values[ending, unit] + own * table.values[row, unit])
            belief = 1 / (1 + (HARD_NEGATIVES + RANDOM_NEGATIVES) * np.exp(-score))
            error = np.float32((right + wrong) * belief - right)
            for unit in range(units):
                slope[unit] += error * (table.values[ending, unit] + own * table.values[row, unit])
            _adagrad(table, ending, active, error, power, rate)
            if own:
                _adagrad(table, row, active, error, power, rate)
        for unit in range(units):
            hidden[index, unit] = slope[unit] * (active[unit] > 0)


@kernel
def scatter(samples: Samples, rows: Ints, table: Table, slopes: Floats, rate: float) -> None:
    size, ending = table.values.shape[1], samples.ending
    for index in range(len(rows)):
        for column in range(rows.shape[1]):
            slot, row = _slot(column, samples.inputs.shape[1]), rows[index, column]
            if row == ABSENT:
                continue
            slope = slopes[index, slot * size : (slot + 1) * size]
            power = np.float32(0)
            for unit in range(size):
                power += slope[unit] * slope[unit]
            _adagrad(table, row, slope, np.float32(1), power, rate)
            if ending[row] != row:
                _adagrad(table, ending[row], slope, np.float32(1), power, rate)


@kernel
def adam(values: Floats, slope: Floats, moments: Floats, rate: float) -> None:
    """One step on flat arrays. `moments` has a row for the mean and one for the mean square."""
    mean, square, pace = moments[0], moments[1], np.float32(rate)
    for at in range(len(values)):
        mean[at] += np.float32(0.1) * (slope[at] - mean[at])
        square[at] += np.float32(0.01) * (slope[at] * slope[at] - square[at])
        values[at] -= pace * mean[at] / np.sqrt(square[at] + np.float32(1e-8))


@step
def _adagrad(
    table: Table, row: int, slope: Floats, scale: np.float32, power: np.float32, rate: float
) -> None:
    table.energy[row] += scale * scale * power / len(slope)
    pace = np.float32(rate * scale / np.sqrt(table.energy[row]))
    for unit in range(len(slope)):
        table.values[row, unit] -= pace * slope[unit]
