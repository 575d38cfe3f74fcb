from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.arrays import offsets
from engine.chart.readings import count, ranked
from engine.chart.trimming import trim
from engine.corpus.vocabulary import SENTENCE_END, SENTENCE_START
from engine.decoding.cube_pruning import intersect
from engine.decoding.fluency import Fluency
from engine.joint_model.network import HISTORY, START
from engine.model.language_model import estimate_language_model, next_word_scores
from tests.engine.small_charts import WORDS, Sketch, sketches, texts

NUMBERS = {"<": SENTENCE_START, ">": SENTENCE_END} | {w: 2 + n for n, w in enumerate(WORDS)}
HIDDEN, FLUENCY, BONUS = 4, 0.5, 0.25


@cache
def models():
    chance = np.random.default_rng(1)
    corpus = chance.integers(2, len(NUMBERS), 240).astype(np.int32)
    shapes = (len(NUMBERS), HISTORY, HIDDEN), (len(NUMBERS), HIDDEN + 1), (1, HIDDEN)
    return (
        estimate_language_model(corpus, offsets([6] * 40), len(NUMBERS)),
        *(chance.normal(size=shape).astype(np.float32) for shape in shapes),
    )


def plain_score(words, context):
    """The whole sentence from left to right, with no states."""
    language_model, history, output, source = models()
    numbers, score = [NUMBERS[word] for word in words[1:]], 0.0
    for at, number in enumerate(numbers):
        before, word = np.array(numbers[:at], np.int32), np.array([number], np.int32)
        score += FLUENCY * next_word_scores(language_model, before, word)[0]
        if number != SENTENCE_END:
            rows = ([START] * HISTORY + numbers[:at])[::-1][:HISTORY]
            hidden = np.maximum(source[0] + history[rows, range(HISTORY)].sum(axis=0), 0)
            score += BONUS + context * output[number] @ np.append(hidden, 1)
    return score


def searched(sketch, context, pops):
    sentence = Sketch([*sketch.nodes, [(["<", len(sketch.nodes) - 1, ">"], 0, None)]])
    chart = sentence.chart()
    numbers = np.array([*(NUMBERS[word.text] for word in chart.words), -1, -1])[chart.graph.symbols]
    symbols = np.stack([numbers, numbers, 0 * numbers], axis=1).astype(np.int32)
    scorer = Fluency(*models(), symbols, FLUENCY, context, BONUS)
    nodes = len(chart.graph.first_edge) - 1
    graph = intersect(chart.graph, scorer, np.full(nodes, pops), np.full(nodes, np.inf))
    expected = {w: s + plain_score(w, context) for w, s in sentence.best_by_wording().items()}
    return replace(chart, graph=trim(graph, np.ones(len(graph.rule), bool))), expected


@given(sketches(contexts=False), st.sampled_from([0.0, 0.7]))
def test_without_pruning_every_reading_gets_its_exact_score(sketch, context):
    chart, expected = searched(sketch, context, 400)
    assert count(chart) == len(sketch.readings())
    assert {texts(r.words): r.score for r in ranked(chart)} == pytest.approx(expected, abs=1e-2)


@given(sketches(contexts=False))
def test_pruning_leaves_true_readings(sketch):
    chart, expected = searched(sketch, 0.7, 2)
    readings = list(ranked(chart))
    assert readings
    assert all(each.score <= expected[texts(each.words)] + 1e-2 for each in readings)
