from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings

from engine.chart.building import Anchored, ChartBuilder
from engine.chart.detours import detours, word_identities, words_at
from engine.chart.graph import NoReading, SourceText
from engine.chart.readings import count, ranked
from engine.chart.restriction import restrict
from engine.chart.trimming import compact
from engine.chart.union import unite
from engine.text.tokens import Word
from tests.engine.kay import her_face
from tests.engine.small_charts import assignments, sketches, texts


@settings(max_examples=300)
@given(sketches(), assignments)
def test_count_best_and_ranking_under_decisions_match_brute_force(sketch, assignment):
    expected = sketch.best_by_wording(assignment)
    if not expected:
        with pytest.raises(NoReading):
            restrict(sketch.chart(), assignment)
        return
    chart = restrict(sketch.chart(), assignment)
    found = list(ranked(chart))
    assert count(chart) == len(sketch.readings(assignment))
    assert next(ranked(chart)).score == max(expected.values())
    assert [reading.score for reading in found] == sorted(expected.values(), reverse=True)
    assert {texts(reading.words): reading.score for reading in found} == expected


@given(sketches(contexts=False))
def test_detours_are_readings_and_show_every_word(sketch):
    chart = sketch.chart()
    found = detours(chart.graph, word_identities(chart), 1000)
    wordings = [texts(words_at(chart, found.places_of(n))) for n in range(len(found.score))]
    readings = sketch.readings()
    assert set(zip(wordings, found.score, strict=True)) <= set(readings)
    assert len(set(wordings)) == len(wordings)
    for word in {word for words, _ in readings for word in words}:
        best_with_word = max(score for words, score in readings if word in words)
        assert best_with_word == max(found.score[[word in words for words in wordings]])
    for reading, score in enumerate(found.score):
        assert chart.graph.score[found.edges_of(reading)].sum() == score


@given(sketches(contexts=False))
def test_a_union_has_the_readings_of_both(sketch):
    chart = sketch.chart()
    worse = chart.with_scores(chart.graph.score - np.float32(1))
    united = compact(unite([worse, chart]))
    assert count(united) == 2 * len(sketch.readings())
    assert {texts(r.words): r.score for r in ranked(united)} == sketch.best_by_wording()


def test_contexts_leave_kays_8_readings_of_24():
    assert count(her_face(contexts=False)) == 24
    assert count(her_face()) == 8
    assert {" ".join(texts(reading.words)) for reading in ranked(her_face())} == {
        f"{face} {seemed} être {become} plus {thin}"
        for face, become, small in [
            ("sa figure", "devenue", "petite"),
            ("son visage", "devenu", "petit"),
        ]
        for seemed in ("paraissait", "semblait")
        for thin in ("maigre", small)
    }


def test_forty_words_have_a_catalan_number_of_readings_in_a_cubic_chart():
    size = 40
    builder = ChartBuilder(SourceText(""), "xx")
    node = {(i, j): builder.node() for i in range(size) for j in range(i + 1, size + 1)}
    for i, j in node:
        if j == i + 1:
            builder.add(node[i, j], [Anchored(Word.of("x"))])
        for middle in range(i + 1, j):
            builder.add(node[i, j], [node[i, middle], node[middle, j]])
    chart = builder.build(node[0, size])
    assert count(chart) == 680425371729975800390
    assert len(chart.graph.rule) == (size**3 - size) // 6 + size
    assert len(next(ranked(chart)).words) == size


def test_a_deep_chart_is_ranked_without_recursion():
    builder = ChartBuilder(SourceText(""), "xx")
    either = builder.node()
    builder.add(either, [Anchored(Word.of("a"))])
    builder.add(either, [Anchored(Word.of("b"))], score=-1)
    root = builder.node()
    builder.add(root, [either] * 1500)
    chart = builder.build(root)
    assert count(chart) == 2**1500
    assert [reading.score for reading in islice(ranked(chart), 3)] == [0, -1, -1]


def test_a_cycle_is_refused():
    builder = ChartBuilder(SourceText(""), "xx", reserved_nodes=2)
    builder.add(0, [1])
    builder.add(1, [0])
    with pytest.raises(ValueError, match="contain itself"):
        builder.build(1)
