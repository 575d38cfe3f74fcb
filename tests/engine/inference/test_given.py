import random
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np
import pytest
from hypothesis import given

from engine.chart.readings import ranked
from engine.decoding import consensus
from engine.learning.training import train_models
from engine.model.pivot import pivot_model
from engine.pipeline.propagation import Propagator
from engine.selection.selection import Selection
from engine.translator import Translator
from tests.engine.small_charts import sketches, texts
from tests.engine.toy_language import pairs, toy_model


@cache
def models():
    """In both target languages `hears` may also be `obeys`, and the source never says which."""
    chance, corpora = random.Random(0), {"qab": [], "qac": []}
    for source, target in pairs(2150):
        target = target.replace("audit", "obedit") if chance.random() < 0.35 else target
        corpora["qab"].append((source, target))
        corpora["qac"].append((source, target.replace("i", "y").replace("o", "ou")))
    return {model.target_language: model for model, _ in train_models("qaa", corpora)}


@pytest.mark.slow
def test_two_models_make_one_between_their_target_languages():
    model = pivot_model(models()["qac"], models()["qab"])
    chart = Translator("qac", "qab", model=model).chart("Lou myrou kulou la pyla oubedyt 12 fouj.")
    assert Selection(chart).text() == "Lo miro kulo la pila obedit 12 foj."
    assert pivot_model(toy_model(), models()["qab"]) is None


@pytest.mark.parametrize(
    "means", [pytest.param("network", marks=pytest.mark.slow), "second opinion"]
)
def test_an_approved_translation_weighs_on_what_the_source_leaves_open(means):
    own, other = models()["qab"], models()["qac"]
    if means == "network":
        other = replace(other, fingerprints=other.fingerprints[:1])
    else:
        own = replace(own, hint_rows={})
    propagator = Propagator("qaa", models={"qab": own, "qac": other})

    def lead_of_obeying(approved):
        proposers = [propagator.given({"qac": approved})]
        chart = Translator("qaa", "qab", model=own).chart("The cat hears the dog.", (), proposers)
        scores = {" ".join(texts(each.words)): each.score for each in islice(ranked(chart), 10)}
        return scores["lo miro lo baku obedit ."] - scores["lo miro lo baku audit ."]

    for_hearing, for_obeying = "Lou myrou lou baku audyt.", "Lou myrou lou baku oubedyt."
    assert lead_of_obeying(for_hearing) < lead_of_obeying("") < lead_of_obeying(for_obeying)
    assert lead_of_obeying(for_obeying) - lead_of_obeying(for_hearing) > 2


@given(sketches(contexts=False))
def test_pair_scores_add_up_to_those_of_the_whole_reading(sketch):
    sketch.nodes = [edges[:1] for edges in sketch.nodes]
    chart = sketch.chart()
    words = np.arange(len(chart.words), dtype=np.int32)
    table = np.random.default_rng(0).random((len(words), len(words)), np.float32)
    (reading,) = ranked(chart.with_scores(consensus._pair_scores(chart.graph, words, table)))
    numbers = [chart.words.index(word) for word, _ in reading.words]
    assert reading.score == pytest.approx(table[numbers[:-1], numbers[1:]].sum(), abs=1e-3)
