from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.arrays import offsets
from engine.learning.expected_bleu import Lists, bleu_of, maximise, ngram_statistics

words = st.lists(st.integers(0, 2), max_size=8)


def grams(sentence, length):
    return Counter(tuple(sentence[at : at + length]) for at in range(len(sentence) - length + 1))


@given(st.lists(words, min_size=1, max_size=3), words)
def test_ngram_statistics_are_clipped_counts(readings, reference):
    flat = np.array([word for reading in readings for word in reading], np.int32)
    found = ngram_statistics(flat, offsets(list(map(len, readings))), np.array(reference, np.int32))
    assert found.tolist() == [
        [(grams(reading, n) & grams(reference, n)).total() for n in range(1, 5)]
        + [grams(reading, n).total() for n in range(1, 5)]
        for reading in readings
    ]


def test_bleu_of_a_short_half_right_text():
    assert bleu_of(np.array([4, 3, 2, 1, 8, 6, 4, 2]), 16) == pytest.approx(50 / np.e)


def test_weight_moves_to_the_feature_that_predicts_quality():
    chance = np.random.default_rng(0)
    quality = chance.integers(1, 10, 2000)
    features = np.stack([chance.normal(size=2000), quality / 3, np.ones(2000)], axis=1)
    statistics = np.hstack([np.tile(quality[:, None], 4), np.full((2000, 4), 10)]).astype(
        np.float32
    )
    lists = Lists(offsets([20] * 100), features, statistics, 1000)
    noise, signal, constant = maximise(lists, np.array([1.0, -0.2, 7.0]))
    assert signal > 3 * abs(noise)
    assert constant == 7
