"""A neural model that gets one noun wrong, beside a trained engine that gets another wrong."""

from dataclasses import replace

import numpy as np

from engine.interfaces import Candidate, ScoredWord
from engine.learning.combination_weights import weigh
from engine.origins import NEURAL
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources
from engine.selection.selection import Selection
from engine.text.tokens import words_of
from tests.engine.toy_language import learn, pairs, toy_model

PAIRS = pairs(700)
RIGHT = dict(PAIRS)


class KnowsGrammar:
    """It calls a cat a `felo`, and can tell that `zurx` is no word."""

    def generate(self, requests):
        texts = (RIGHT[each.source].replace("miro", "felo") for each in requests)
        return [[Candidate(text, NEURAL, score=-1.0)] for text in texts]

    def word_scores(self, pairs):
        words = (words_of(text, "qab") for _, text in pairs)
        return [np.array([-9 if "zurx" in w.text else -0.2 for w in own]) for own in words]

    def scored_words(self, pairs):
        return [tuple(ScoredWord(s, -1, ()) for s in own) for own in self.word_scores(pairs)]


def wrong(resources, sources):
    charts = build_pipeline(resources).charts(sources)
    return sum(Selection(c).text() != RIGHT[s] for s, c in zip(sources, charts, strict=True))


def test_both_learners_together_beat_each_alone():
    model, _ = learn((source, text.replace("zur", "zurx")) for source, text in PAIRS[:400])
    neural, sources = KnowsGrammar(), [source for source, _ in PAIRS[600:]]
    both = Resources("qaa", "qab", model, generators=[neural], scorer=neural)
    weights, leads = weigh(both, PAIRS[400:600], {}, lambda done, step: None)
    alone = (
        wrong(Resources("qaa", "qab", model), sources),
        wrong(replace(both, model=None), sources),
    )
    # Such a model does not lead, whatever the record of the trained engine.
    tuned = replace(both, model=replace(model, combination=weights), own_trust=8.0)
    assert not leads
    assert 3 * wrong(tuned, sources) < min(alone)


class Mumbles(KnowsGrammar):
    def generate(self, requests):
        return [[Candidate("Hm " * 30 + "hm.", NEURAL, score=-1.0)] for _ in requests]

    def word_scores(self, pairs):
        words = (words_of(text, "qab") for _, text in pairs)
        return [np.array([-0.1 if w.key == "hm" else -99 for w in own]) for own in words]


def test_the_trained_engine_leads_a_neural_model_that_is_worse():
    neural, sources = Mumbles(), [source for source, _ in PAIRS[600:630]]
    both = Resources("qaa", "qab", toy_model(), generators=[neural], scorer=neural)
    weights, leads = weigh(both, PAIRS[400:440], {}, lambda done, step: None)
    tuned = replace(both, model=replace(toy_model(), combination=weights, leads=leads))
    assert wrong(tuned, sources) == wrong(Resources("qaa", "qab", toy_model()), sources) < 5
