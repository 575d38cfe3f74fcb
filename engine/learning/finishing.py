"""Training a prepared model's network, and tuning its weights on text that it has not read."""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.compiled import Flags, Ints
from engine.corpus.cleaning import Pair, distinct_pairs, sentence_pairs
from engine.corpus.parallel_corpus import Column
from engine.joint_model.fitting import fit_joint_model
from engine.joint_model.samples import training_set
from engine.learning.preparation import Prepared, Progress
from engine.learning.tuning import tune
from engine.model.language_model import estimate_language_model
from engine.model.trained import Model
from engine.model.weights import FIRST_WEIGHTS
from engine.rules.retrieval import Concordance

_LEAST_TO_TUNE_ON, _MOST_TO_TUNE_ON = 100, 1000
_MOST_GIVEN_TO_TUNE_ON = 1500
_HELD_OUT_SHARE, _HELD_OUT_RUN = 0.05, 25


class Finished(NamedTuple):
    model: Model
    blind: Model  # the same, without the held-out sentences
    held_out: list[Pair]  # none if the corpus is small
    bleu: float | None


def finish(
    prepared: Prepared, others: list[Column], dev: list[Pair], progress: Progress
) -> Finished:
    """With too little text to judge them by, a model has no network and keeps its first weights."""
    model = prepared.model
    languages = model.source_language, model.target_language
    dev = [
        each for pair in distinct_pairs(dev, Counter()) for each in sentence_pairs(pair, *languages)
    ]
    learnt = np.ones(model.corpus.size, np.bool_)
    if len(dev) < _LEAST_TO_TUNE_ON:
        learnt = ~_held_out(model.corpus.size)
        dev = [prepared.sentences[number] for number in np.flatnonzero(~learnt)]
    if not dev:
        return Finished(model, model, [], None)
    dev = dev[:: math.ceil(len(dev) / _MOST_GIVEN_TO_TUNE_ON)]
    data = training_set(prepared.column, others, learnt)
    network = fit_joint_model(data, lambda done: progress(done / 2, "Training the network"))
    model = replace(model, joint_model=network, hint_rows=data.hint_rows, weights=FIRST_WEIGHTS)
    blind = model if learnt.all() else _with_only(model, np.flatnonzero(learnt))
    weights, bleu = tune(blind, dev, lambda done: progress(0.5 + done / 2, "Tuning"))
    return Finished(replace(model, weights=weights), replace(blind, weights=weights), dev, bleu)


def _held_out(size: int) -> Flags:
    """Runs of sentences, not single ones: neighbours in a text are more alike than new text is."""
    wanted = min(int(_HELD_OUT_SHARE * size), _MOST_TO_TUNE_ON)
    if wanted < _LEAST_TO_TUNE_ON:
        return np.zeros(size, np.bool_)
    period = size * _HELD_OUT_RUN // wanted
    return np.arange(size) % period >= period - _HELD_OUT_RUN


def _with_only(model: Model, sentences: Ints) -> Model:
    corpus = model.corpus.subset(sentences)
    words, vocabulary = corpus.target["word"], len(model.words.target)
    language_model = estimate_language_model(words, corpus.target_starts, vocabulary)
    return replace(
        model,
        corpus=corpus,
        fingerprints=model.fingerprints[sentences],
        concordance=Concordance.of(corpus),
        language_model=language_model,
    )
