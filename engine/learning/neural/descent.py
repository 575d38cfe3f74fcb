"""The steps of gradient descent that are not matrix products."""

import os
from typing import NamedTuple

import numpy as np

from engine.compiled import Floats, Ints, kernel, step
from engine.learning.neural.joint_model import HISTORY, NOTHING
from engine.learning.neural.samples import Samples

RIVALS = int(os.environ.get("RIV", 6))  # other translations of the same source word
STRANGERS = int(os.environ.get("STR", 2))  # words from anywhere
_WORD_DROPOUT = float(os.environ.get("WD", 0.15))
_CUT_HISTORY = 0.08


class Table(NamedTuple):
    """Embeddings, each with the sum of its squared gradients, for Adagrad."""

    values: Floats  # [row, size]
    energy: Floats  # [row]


@kernel
def gather(
    samples: Samples, batch: Ints, table: Table, chance: Floats, rows: Ints, inputs: Floats
) -> None:
    """Fill in `rows` and their embeddings. Some words are cut down to their ending, and some
    histories cut short, as the search will meet them."""
    size = table.values.shape[1]
    for index in range(len(batch)):
        known = int(chance[index, -1] * HISTORY / _CUT_HISTORY)
        for slot in range(rows.shape[1]):
            row = samples.inputs[batch[index], slot]
            if known <= slot < HISTORY:
                row = NOTHING
            ending = samples.ending[row]
            row = rows[index, slot] = ending if chance[index, slot] < _WORD_DROPOUT else row
            own, into = np.float32(row != ending), inputs[index, slot * size :]
            for unit in range(size):
                into[unit] = table.values[ending, unit] + own * table.values[row, unit]


@kernel
def discriminate(
    samples: Samples, batch: Ints, table: Table, chance: Floats, hidden: Floats, rate: float
) -> float:
    """Teach the output layer to tell each word from noise, and turn `hidden` into its gradient."""
    units, loss = hidden.shape[1], 0.0
    active, slope = np.ones(units + 1, np.float32), np.empty(units + 1, np.float32)
    for index in range(len(batch)):
        first, last = samples.group[batch[index], 0], samples.group[batch[index], 1]
        for unit in range(units):
            active[unit], slope[unit] = max(hidden[index, unit], np.float32(0)), 0
        power = np.float32(0)
        for unit in range(units + 1):
            power += active[unit] * active[unit]
        truth, echoes = samples.word[batch[index]], 0
        for draw in range(RIVALS + STRANGERS + 1):
            row, right, wrong = truth, 1, echoes
            if draw < RIVALS + STRANGERS:
                low, high = (first, last) if draw < RIVALS else (0, len(samples.rivals))
                row, right, wrong = (
                    samples.rivals[low + int(chance[index, draw] * (high - low))],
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
            belief = 1 / (1 + (RIVALS + STRANGERS) * np.exp(-score))
            error = np.float32((right + wrong) * belief - right)
            loss -= right * np.log(belief + 1e-9) + wrong * np.log(1 - belief + 1e-9)
            for unit in range(units):
                slope[unit] += error * (table.values[ending, unit] + own * table.values[row, unit])
            _adagrad(table, ending, active, error, power, rate)
            if own:
                _adagrad(table, row, active, error, power, rate)
        for unit in range(units):
            hidden[index, unit] = slope[unit] * (active[unit] > 0)
    return loss


@kernel
def scatter(ending: Ints, rows: Ints, table: Table, slopes: Floats, rate: float) -> None:
    size = table.values.shape[1]
    for index in range(len(rows)):
        for slot in range(rows.shape[1]):
            slope, row = slopes[index, slot * size : (slot + 1) * size], rows[index, slot]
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
    table: Table, row: int, slope: Floats, scale: float, power: float, rate: float
) -> None:
    table.energy[row] += scale * scale * power / len(slope)
    pace = np.float32(rate * scale / np.sqrt(table.energy[row]))
    for unit in range(len(slope)):
        table.values[row, unit] -= pace * slope[unit]
