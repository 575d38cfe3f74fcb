"""Training the joint model.

It is two small networks side by side. Each trains on a core of its own with no locks, so the
result is the same on any machine, and their average is steadier than one large network.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from engine.compiled import Floats, Ints
from engine.joint_model.descent import (
    HARD_NEGATIVES,
    RANDOM_NEGATIVES,
    Table,
    adam,
    discriminate,
    gather,
    scatter,
)
from engine.joint_model.network import HINT_SLOTS, HISTORY, JointModel
from engine.joint_model.samples import Samples, TrainingSet
from engine.parallel import in_parallel

_NETWORKS = 2
_EMBEDDING, _HIDDEN = 48, 128
_BATCH = 256
_EPOCHS, _EPOCHS_WITH_HINTS = 4, 6
_MOST_SAMPLES = 8_000_000  # in all epochs together
_INPUT_RATE, _LAYER_RATE, _OUTPUT_RATE = 0.08, 0.002, 0.035
_FIRST_ENERGY = 0.01


class _Network:
    def __init__(self, samples: Samples, target_rows: int, seed: int) -> None:
        self._samples, self._random = samples, np.random.default_rng(seed)
        self._languages, own_slots = samples.hints.shape[1], samples.inputs.shape[1]
        slots = own_slots + HINT_SLOTS * (self._languages > 0)
        self.embeddings = self._table(len(samples.ending), _EMBEDDING, 0.15)
        self.output = self._table(target_rows, _HIDDEN + 1, 0.03)
        # The last input is always 1, which makes the last row the bias.
        self.weights = self._table(
            slots * _EMBEDDING + 1, _HIDDEN, (slots * _EMBEDDING) ** -0.5
        ).values
        self._moments = np.zeros((2, self.weights.size), np.float32)
        self._rows = np.empty((_BATCH, own_slots + HINT_SLOTS * self._languages), np.int32)
        self._inputs = np.ones((_BATCH, len(self.weights)), np.float32)

    def fit(self, progress: Callable[[float], None]) -> "_Network":
        size = len(self._samples.word)
        steps = (
            min((_EPOCHS_WITH_HINTS if self._languages else _EPOCHS) * size, _MOST_SAMPLES)
            // _BATCH
        )
        epochs = [self._random.permutation(size) for _ in range(steps * _BATCH // size + 1)]
        for number, batch in enumerate(
            np.concatenate(epochs)[: steps * _BATCH].reshape(-1, _BATCH)
        ):
            self._learn(batch, min(1, number / 50, 2 * (1 - number / steps)))
            if number % 200 == 0:
                progress(number / steps)
        return self

    def _learn(self, batch: Ints, pace: float) -> None:
        samples, inputs = self._samples, self._inputs
        chance = self._random.random((_BATCH, self._rows.shape[1] + self._languages + 2))
        gather(samples, batch, self.embeddings, chance, self._rows, inputs)
        hidden = inputs @ self.weights
        chance = self._random.random((_BATCH, HARD_NEGATIVES + RANDOM_NEGATIVES))
        discriminate(samples, batch, self.output, chance, hidden, pace * _OUTPUT_RATE)
        scatter(samples, self._rows, self.embeddings, hidden @ self.weights.T, pace * _INPUT_RATE)
        adam(self.weights.ravel(), (inputs.T @ hidden).ravel(), self._moments, pace * _LAYER_RATE)

    def _table(self, rows: int, size: int, spread: float) -> Table:
        values = self._random.standard_normal((rows, size), np.float32) * np.float32(spread)
        return Table(values, np.full(rows, _FIRST_ENERGY, np.float32))


def fit_joint_model(data: TrainingSet, progress: Callable[[float], None]) -> JointModel:
    networks = [_Network(data.samples, len(data.target.ending), seed) for seed in range(_NETWORKS)]
    with threadpool_limits(1, "blas"):
        list(in_parallel(partial(_Network.fit, progress=progress), networks))
        return _side_by_side(networks, data)


def _side_by_side(networks: list[_Network], data: TrainingSet) -> JointModel:
    samples, source, target = data.samples, data.source, data.target
    split, count = len(target.ending), len(networks)
    embeddings = [_with_endings(each.embeddings.values, samples.ending) for each in networks]
    outputs = [_with_endings(each.output.values, target.ending) / count for each in networks]
    by_slot = [each.weights[:-1].reshape(-1, _EMBEDDING, _HIDDEN) for each in networks]
    history = [
        rows[:split] @ weights[:HISTORY] for rows, weights in zip(embeddings, by_slot, strict=True)
    ]
    source_weights = np.zeros(
        (len(by_slot[0]) - HISTORY, count, _EMBEDDING, count, _HIDDEN), np.float32
    )
    for number, weights in enumerate(by_slot):
        source_weights[:, number, :, number] = weights[HISTORY:]
    return JointModel(
        source.of_word,
        target.of_word,
        np.hstack([rows[split:] for rows in embeddings]),
        source_weights.reshape(-1, count * _HIDDEN),
        np.concatenate([each.weights[-1] for each in networks]),
        np.concatenate(history, axis=2).transpose(1, 0, 2).copy(),
        np.hstack([*(each[:, :-1] for each in outputs), np.sum(outputs, axis=0)[:, -1:]]),
    )


def _with_endings(values: Floats, ending: Ints) -> Floats:
    return values[ending] + values * (ending != np.arange(len(ending)))[:, None]
