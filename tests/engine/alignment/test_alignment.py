from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.alignment import hmm
from engine.alignment.aligner import align_sentences
from engine.alignment.bitext import Bitext
from engine.alignment.model1 import SOURCE_GIVEN_TARGET, TARGET_GIVEN_SOURCE, model1
from tests.engine.toy_language import pairs

XIA = [("bc", "xy"), ("b", "y")]


def enumerated(corpus, iterations, one_to_one=False):
    """Model 1 as the slides first give it, by listing every alignment."""
    table = {(s, t): Fraction(1) for source, target in corpus for s in source for t in target}
    for _ in range(iterations):
        counts = Counter()
        for source, target in corpus:
            every = permutations(source) if one_to_one else product(source, repeat=len(target))
            alignments = [list(zip(each, target, strict=True)) for each in every]
            weights = [prod(table[link] for link in links) for links in alignments]
            for links, weight in zip(alignments, weights, strict=True):
                for link in links:
                    counts[link] += weight / sum(weights)
        table = {
            (s, t): n / sum(m for (o, _), m in counts.items() if o == s)
            for (s, t), n in counts.items()
        }
    return table


def fast(corpus, iterations, direction=TARGET_GIVEN_SOURCE):
    bitext = Bitext.from_words(*zip(*corpus, strict=True))
    words = zip(bitext.pair_source, bitext.pair_target, strict=True)
    keys = [(bitext.source_words[s], bitext.target_words[t]) for s, t in words]
    return dict(zip(keys, model1(bitext, iterations)[:, direction], strict=True))


def row(table):
    return [float(table[pair]) for pair in product("bc", "xy")]


@pytest.mark.parametrize(
    ("iterations", "expected"),
    [(1, [1 / 4, 3 / 4, 1 / 2, 1 / 2]), (2, [5 / 29, 24 / 29, 5 / 8, 3 / 8])],
)
def test_xias_table(iterations, expected):
    assert row(fast(XIA, iterations)) == pytest.approx(expected)


def test_the_slides_second_row_comes_from_one_to_one_alignments():
    assert row(enumerated(XIA, 2, one_to_one=True)) == [1 / 8, 7 / 8, 3 / 4, 1 / 4]


def sentences(letters):
    return st.text(letters, min_size=1, max_size=3)


@given(st.lists(st.tuples(sentences("abc"), sentences("xyz")), min_size=1, max_size=4))
def test_the_fast_form_equals_the_enumerating_one_in_both_directions(corpus):
    forth, back = enumerated(corpus, 2), enumerated([pair[::-1] for pair in corpus], 2)
    assert fast(corpus, 2) == pytest.approx({k: float(p) for k, p in forth.items()}, rel=1e-4)
    swapped = {pair[::-1]: float(p) for pair, p in back.items()}
    assert fast(corpus, 2, SOURCE_GIVEN_TARGET) == pytest.approx(swapped, rel=1e-4)


@pytest.mark.parametrize(("tokens", "places"), [(1, 1), (3, 2), (4, 3), (2, 4)])
def test_forward_backward_equals_a_sum_over_all_paths(tokens, places):
    chance = np.random.default_rng(tokens)
    emission = chance.random((tokens, places + 1), np.float32)
    jumps = chance.random(2 * hmm.LONGEST_JUMP + 1, np.float32)

    def move(origin, place):
        odds = [jumps[hmm.LONGEST_JUMP + each - origin] for each in range(places + 1)]
        return (1 - hmm._UNLINKED) * odds[place] / sum(odds)

    expected = np.zeros_like(emission)
    for path in product(range(places + 1), repeat=tokens):
        weight, at = 1.0, -1
        for token, place in enumerate(path):
            weight *= emission[token, place] * (
                hmm._UNLINKED if place == places else move(at, place)
            )
            at = at if place == places else place
        expected[range(tokens), path] += weight * move(at, places)
    hmm._to_posteriors(emission, jumps, np.zeros_like(jumps), False)
    assert emission == pytest.approx(expected / expected[0].sum(), rel=1e-3)


def test_links_follow_reordering_and_tell_repeated_words_apart():
    corpus = [*pairs(300), ("the red cat sees the dog", "lo miro kulo lo baku vidit"), ("", "lo")]
    source, target = (
        [text.lower().rstrip(".").split() for text in side] for side in zip(*corpus, strict=True)
    )
    *_, links, empty = align_sentences(source, target)
    assert links == [(0, 0), (1, 2), (2, 1), (3, 5), (4, 3), (5, 4)]
    assert empty == []


def test_words_seen_once_are_linked_by_their_spelling():
    source, target = [["national", "telephone"]], [["teléfono", "nacional"]]
    assert list(align_sentences(source, target)) == [[(0, 1), (1, 0)]]
