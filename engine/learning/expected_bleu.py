"""Weights that maximise the BLEU to be expected from lists of readings (Rosti et al. 2011).

The objective is smooth, so it tunes many features steadily where a line search would jump about.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import row_of_each
from engine.compiled import Floats, Ints, kernel
from engine.hashing import mix, new_table, number_of

ORDERS = 4
_SHARP = 3.0  # tuning looks at fewer readings than the scores, as probabilities, spread over
_FLOOR = 0.5  # of a feature's spread, or a rare feature would get a wild weight
_STEPS, _RATE = 150, 0.03
_PULL = 0.0005  # towards the starting weights, which lists of readings say little beyond


class Lists(NamedTuple):
    first: Ints  # [segment + 1]
    features: Floats  # [reading, feature]
    statistics: Floats  # [reading, 2 * ORDERS]: n-grams matched, then n-grams in all
    reference_words: int


def maximise(lists: Lists, start: Floats) -> Floats:
    """Adam, on features scaled to vary alike within a list."""
    segment = row_of_each(lists.first)
    means = np.add.reduceat(lists.features, lists.first[:-1]) / np.diff(lists.first)[:, None]
    centred = (lists.features - means[segment]).astype(np.float32)
    # A feature that never varies keeps its weight.
    varies = centred.std(axis=0) > 1e-4
    spread = np.maximum(centred.std(axis=0), _FLOOR)[varies]
    scaled, origin = centred[:, varies] / spread, start[varies] * spread
    weights, momentum, energy = origin.copy(), np.zeros_like(origin), 0.0
    for step in range(1, _STEPS + 1 if varies.any() else 0):
        slope = _slope(lists, scaled, segment, weights) - 2 * _PULL * (weights - origin)
        # Keep to the same length: a sharper distribution would score higher, and mean less.
        slope -= weights * (slope @ weights) / (weights @ weights)
        momentum, energy = 0.8 * momentum + 0.2 * slope, 0.99 * energy + 0.01 * np.mean(slope**2)
        rate = _RATE * (1 - step / (_STEPS + 1))
        weights += rate * momentum / (np.sqrt(energy / (1 - 0.99**step)) + 1e-12)
        weights *= np.linalg.norm(origin) / np.linalg.norm(weights)
    tuned = start.copy()
    tuned[varies] = weights / spread
    return tuned


def bleu_of(statistics: Floats, reference_words: int) -> float:
    precisions = (statistics[:ORDERS] + 1e-9) / np.maximum(statistics[ORDERS:], 1)
    brevity = min(0.0, 1 - reference_words / max(statistics[ORDERS], 1))
    return float(100 * np.exp(np.log(precisions).mean() + brevity))


def _slope(lists: Lists, features: Floats, segment: Ints, weights: Floats) -> Floats:
    """The gradient of the logarithm of expected BLEU."""
    scores = _SHARP * (features @ weights.astype(np.float32))
    odds = np.exp(scores - np.maximum.reduceat(scores, lists.first[:-1])[segment])
    p = odds / np.add.reduceat(odds, lists.first[:-1])[segment]
    expected = p @ lists.statistics + 1
    worth = np.repeat([1, -1], ORDERS) / (ORDERS * expected)
    ratio = lists.reference_words / expected[ORDERS]
    worth[ORDERS] += ratio / expected[ORDERS] / (1 + np.exp(np.clip(100 * (1 - ratio), -30, 30)))
    gain = lists.statistics @ worth.astype(np.float32)
    advantage = gain - np.add.reduceat(p * gain, lists.first[:-1])[segment]
    return _SHARP * (p * advantage) @ features


@kernel
def ngram_statistics(words: Ints, first_word: Ints, reference: Ints) -> Floats:
    table, known = new_table(ORDERS * (len(reference) + len(words)) + 1), 0
    allowed = np.zeros(len(table), np.int32)
    used, used_by = np.zeros(len(table), np.int32), np.full(len(table), -1, np.int32)
    statistics = np.zeros((len(first_word) - 1, 2 * ORDERS), np.float32)
    for reading in range(-1, len(statistics)):
        text = reference if reading < 0 else words[first_word[reading] : first_word[reading + 1]]
        for start in range(len(text)):
            digest = 1
            for order in range(min(ORDERS, len(text) - start)):
                digest = mix(digest, text[start + order] + 2)
                gram = number_of(table, digest, known)
                known += gram == known
                if reading < 0:
                    allowed[gram] += 1
                    continue
                used[gram] = used[gram] + 1 if used_by[gram] == reading else 1
                used_by[gram] = reading
                statistics[reading, order] += used[gram] <= allowed[gram]
                statistics[reading, ORDERS + order] += 1
    return statistics
