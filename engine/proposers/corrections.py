"""Favours, in every rule, a word that revisors keep putting in.

A confirmed segment's own rules cannot do this: longer rules from the corpus would pass them by.
"""

import math
from functools import partial

import numpy as np

from engine.arrays import row_of_each
from engine.chart.graph import Chart
from engine.forest import Forest, Preference
from engine.model.adaptation import Learnt
from engine.model.corrections import Correction

_BONUS = 4.0  # for each time after the first
_MOST_BONUS = 12.0


def propose_corrections(forest: Forest, learnt: Learnt) -> None:
    for word, start, _ in forest.source.tokens if learnt.corrections else ():
        if correction := learnt.corrections.get(learnt.words.source.number(word.key)):
            key = learnt.words.target.keys[correction.word]
            forest.on_built(partial(_favour, start, key, bonus_for(correction)))


def bonus_for(correction: Correction) -> float:
    """No more than the model holds against the word, or it would be forced where it fits badly."""
    handicap = -math.log(correction.trained_share) if correction.trained_share else math.inf
    return min(_BONUS * (correction.times - 1), handicap, _MOST_BONUS)


def _favour(anchor: int, key: str, bonus: float, chart: Chart) -> tuple[Chart, list[Preference]]:
    graph, words = chart.graph, [n for n, word in enumerate(chart.words) if word.key == key]
    rules = row_of_each(graph.first_symbol)[
        np.isin(graph.symbols, words) & (graph.anchors == anchor)
    ]
    return chart.with_scores(graph.score + bonus * np.isin(graph.rule, rules)), []
