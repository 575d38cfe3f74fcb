"""Favouring the words and word pairs on which second opinions agree.

A second opinion translates another language's approved text, so it errs in other places than a
translation of the source does (Och and Ney 2001).
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.arrays import row_sums
from engine.chart.detours import detours, word_identities
from engine.chart.graph import Chart, Graph
from engine.compiled import Floats, Ints, kernel

_READINGS, _TEMPERATURE = 60, 0.7
_WORD_WEIGHT, _PAIR_WEIGHT = 0.7, 0.4
_USUAL = 0.6  # the support that a word has on average, taken off so that length is not rewarded
_EDGE = ""  # stands before and after a sentence


class Consensus:
    def __init__(self, opinions: Sequence[Chart]) -> None:
        self._support = defaultdict[tuple[str, ...], float](float)
        self._trust = len(opinions) ** 0.5  # their errors partly cancel
        for opinion in opinions:
            for gram, belief in _beliefs(opinion).items():
                self._support[gram] += belief**0.5 / len(opinions)

    def of_rules(self, chart: Chart) -> Floats:
        """[rule]: what its words add. Known before the search, so it can bring in new options."""
        graph = chart.graph
        support = [self._support.get((word.identity,), 0) for word in chart.words]
        usual = [_USUAL * (_WORD_WEIGHT + _PAIR_WEIGHT) * bool(word.text) for word in chart.words]
        of_word = self._trust * np.append(
            _WORD_WEIGHT * np.array(support) - usual, [0, 0]
        )  # gaps add nothing
        return row_sums(graph.first_symbol, of_word[graph.symbols])

    def of_edges(self, chart: Chart) -> Floats:
        """[edge]: what the pairs of words that it brings together add, in a searched chart."""
        pairs = {gram: belief for gram, belief in self._support.items() if len(gram) == 2}
        numbers = {word: n for n, word in enumerate({word for gram in pairs for word in gram}, 1)}
        table = np.zeros((len(numbers) + 1, len(numbers) + 1), np.float32)
        for (first, second), belief in pairs.items():
            table[numbers[first], numbers[second]] = self._trust * _PAIR_WEIGHT * belief
        words = [numbers.get(word.identity if word.text else _EDGE, 0) for word in chart.words]
        return _pair_scores(chart.graph, np.array(words, np.int32), table)


def _beliefs(chart: Chart) -> dict[tuple[str, ...], float]:
    readings = detours(chart.graph, word_identities(chart), _READINGS)
    odds = np.exp(_TEMPERATURE * (readings.score - readings.score[0]))
    identities = np.array([word.identity for word in chart.words], object)
    beliefs: dict[tuple[str, ...], float] = {}
    for number, belief in enumerate((odds / odds.sum()).tolist()):
        words = identities[chart.graph.symbols[readings.places_of(number)]].tolist()
        for gram in {*zip(words), *pairwise([_EDGE, *words, _EDGE])}:
            beliefs[gram] = beliefs.get(gram, 0.0) + belief
    return beliefs


@kernel
def _pair_scores(graph: Graph, words: Ints, table: Floats) -> Floats:
    """The search has split nodes by their first and last words, so any one edge tells them."""
    nodes, none = len(graph.first_edge) - 1, -1
    first, last = np.full(nodes, none, np.int32), np.full(nodes, none, np.int32)
    scores = np.zeros(len(graph.rule), np.float32)
    for node in range(nodes):
        for edge in range(graph.first_edge[node], graph.first_edge[node + 1]):
            rule, first[node], last[node] = graph.rule[edge], none, none
            for symbol in graph.symbols[graph.first_symbol[rule] : graph.first_symbol[rule + 1]]:
                child = graph.children[edge, ~symbol] if symbol < 0 else none
                start, end = (
                    (first[child], last[child]) if symbol < 0 else (words[symbol], words[symbol])
                )
                if start != none and last[node] != none:
                    scores[edge] += table[last[node], start]
                if start != none:
                    first[node], last[node] = start if first[node] == none else first[node], end
    return scores
