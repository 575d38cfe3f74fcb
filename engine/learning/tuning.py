"""Setting a model's weights by translating sentences that it has not learnt from."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.analysis.source import Source, analyse
from engine.arrays import offsets
from engine.chart.detours import detours, word_identities
from engine.compiled import Floats
from engine.corpus.cleaning import Pair
from engine.corpus.vocabulary import SENTENCE_END
from engine.decoding.fluency import score_runs
from engine.decoding.search import Search
from engine.forest import Forest
from engine.learning.expected_bleu import Lists, bleu_of, maximise, ngram_statistics
from engine.model.trained import Model
from engine.parallel import in_parallel
from engine.proposers.fallback import pass_through
from engine.proposers.trained import TrainedProposer
from engine.text.tokens import words_of

_ROUNDS = 2
_READINGS = 200


class _Readings(NamedTuple):
    features: Floats
    statistics: Floats


def tune(
    model: Model, pairs: Sequence[Pair], progress: Callable[[float], None]
) -> tuple[dict[str, float], float]:
    """The weights, and the BLEU with which they choose among the readings found."""
    sources = [analyse(source, model.source_language) for source, _ in pairs]
    references = [[word.key for word in words_of(text, model.target_language)] for _, text in pairs]
    found: list[list[_Readings]] = [[] for _ in pairs]
    for turn in range(_ROUNDS):
        decoded = in_parallel(
            partial(_readings, model, TrainedProposer(model)), zip(sources, references, strict=True)
        )
        for number, readings in enumerate(decoded):
            found[number].append(readings)
            progress((turn + number / len(pairs)) / _ROUNDS)
        lists = _as_lists(found, sum(map(len, references)))
        weights = maximise(lists, np.array(list(model.weights.values())))
        model = replace(model, weights=dict(zip(model.weights, weights.tolist(), strict=True)))
    scores = np.split(lists.features @ weights, lists.first[1:-1])
    chosen = [first + int(each.argmax()) for first, each in zip(lists.first, scores, strict=False)]
    return model.weights, bleu_of(lists.statistics[chosen].sum(axis=0), lists.reference_words)


def _as_lists(found: list[list[_Readings]], reference_words: int) -> Lists:
    every = [readings for segment in found for readings in segment]
    return Lists(
        offsets([sum(len(readings.features) for readings in segment) for segment in found]),
        np.concatenate([readings.features for readings in every]),
        np.concatenate([readings.statistics for readings in every]),
        reference_words,
    )


def _readings(
    model: Model, proposer: TrainedProposer, example: tuple[Source, list[str]]
) -> _Readings:
    source, reference = example
    forest = Forest(source, model.target_language, model.weights)
    proposer.propose(forest)
    pass_through(forest)
    search = Search(source, forest.build().chart, model)
    chart = search.run()
    numbers = {key: number for number, key in enumerate(dict.fromkeys(reference))}
    identity = word_identities(chart, numbers)
    found = detours(chart.graph, identity, _READINGS)

    names = list(model.weights)
    of_rules = forest.feature_table(names, len(chart.rule_context))
    features = np.add.reduceat(of_rules[chart.graph.rule[found.edges]], found.first_edge[:-1])
    silent = search.scorer._replace(fluency=0.0, context=0.0, word=0.0)
    for name, alone in (
        ("fluency", silent._replace(fluency=1.0)),
        ("context", silent._replace(context=1.0)),
        ("word", silent._replace(word=1.0)),
    ):
        features[:, names.index(name)] = score_runs(alone, found.places, found.first_word)
    is_word = search.scorer.symbols[found.places, 0] > SENTENCE_END
    words = identity[chart.graph.symbols[found.places[is_word]]]
    wanted = np.array([numbers[key] for key in reference], np.int32)
    return _Readings(features, ngram_statistics(words, offsets(is_word)[found.first_word], wanted))
