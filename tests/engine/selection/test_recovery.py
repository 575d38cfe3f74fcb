import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from engine.selection.recovery import recover_with
from engine.text.tokens import Word
from tests.engine.small_charts import WORDS, sketches, texts

EDIT = 2.0
typed_words = st.lists(st.sampled_from([*WORDS, "zz"]), max_size=7)


def recovered(sketch, typed, open_ended):
    chart = sketch.chart()
    replace = np.array([[EDIT * (t != w.text) for w in chart.words] for t in typed], np.float32)
    extra = np.append(np.full(len(typed), EDIT), 0 if open_ended else EDIT)
    text, skip = list(map(Word.of, typed)), np.full(len(typed), EDIT)
    found = recover_with(chart, text, replace.reshape(len(typed), len(chart.words)), skip, extra)
    return found, chart.graph.score[found.edges].sum()


@settings(max_examples=200)
@given(sketches(contexts=False), typed_words)
def test_the_nearest_reading_matches_brute_force(sketch, typed):
    found, score = recovered(sketch, typed, False)
    best = max(s - EDIT * Levenshtein.distance(w, typed) for w, s in sketch.readings())
    assert (texts(found.words), score) in sketch.readings()
    assert score - found.cost == pytest.approx(best)
    assert found.cost == pytest.approx(EDIT * Levenshtein.distance(texts(found.words), typed))


@settings(max_examples=200)
@given(sketches(contexts=False), typed_words)
def test_the_best_continuation_matches_brute_force(sketch, typed):
    found, score = recovered(sketch, typed, True)
    best = max(
        s - EDIT * Levenshtein.distance(words[:cut], typed)
        for words, s in sketch.readings()
        for cut in range(len(words) + 1)
    )
    assert score - found.cost == pytest.approx(best)
