from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.arrays import offsets
from engine.corpus.vocabulary import SENTENCE_END, SENTENCE_START
from engine.model.language_model import (
    ORDER,
    _discounts,
    estimate_language_model,
    next_word_scores,
)

VOCABULARY = 6
words = st.lists(st.integers(2, VOCABULARY - 1), max_size=7)


def kneser_ney(corpus, history, word):
    """The textbook recursion."""
    padded = [(SENTENCE_START, *sentence, SENTENCE_END) for sentence in corpus]
    seen = Counter(
        s[i : i + n] for s in padded for n in range(1, ORDER + 1) for i in range(len(s) - n + 1)
    )

    def count(gram):
        if len(gram) == ORDER or (gram[0] == SENTENCE_START and len(gram) > 1):
            return seen[gram]
        return sum(other[1:] == gram for other in seen)

    def probability(context):
        shorter = probability(context[1:]) if context else 1 / (VOCABULARY - 1)
        counts = [count((*context, each)) for each in range(VOCABULARY)]
        if not any(counts):
            return shorter
        level = np.array([count(gram) for gram in seen if len(gram) == len(context) + 1])
        discounts = _discounts(level)[np.minimum(counts, 3)]
        return (counts[word] - discounts[word] + discounts.sum() * shorter) / sum(counts)

    return probability((SENTENCE_START, *history)[1 - ORDER :])


@given(st.lists(words.filter(len), min_size=1, max_size=5), words)
def test_the_automaton_gives_kneser_ney_probabilities_that_sum_to_one(corpus, history):
    flat = np.array([word for sentence in corpus for word in sentence], np.int32)
    model = estimate_language_model(flat, offsets(list(map(len, corpus))), VOCABULARY)
    following = np.arange(1, VOCABULARY, dtype=np.int32)
    for context in (history, corpus[0]):
        found = np.exp(next_word_scores(model, np.array(context, np.int32), following))
        assert found == pytest.approx([kneser_ney(corpus, context, w) for w in following], rel=1e-4)
        assert found.sum() == pytest.approx(1, rel=1e-4)


def test_discounts_follow_chen_and_goodman():
    # With the one that is added to each: 100 n-grams seen once, 40 twice, 20 thrice, 10 four times.
    counts = np.repeat([1, 2, 3, 4], [99, 39, 19, 9])
    y = 100 / 180
    assert _discounts(counts) == pytest.approx([0, 1 - 0.8 * y, 2 - 1.5 * y, 3 - 2 * y])
