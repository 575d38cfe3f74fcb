"""Cutting a searched chart down to what is worth storing."""

from collections.abc import Sequence

import numpy as np

from engine.chart.detours import detours, readings_through, word_identities
from engine.chart.graph import Chart
from engine.chart.trimming import keep_edges
from engine.chart.viterbi import viterbi
from engine.compiled import Flags


def prune(chart: Chart, readings: int, protected: Sequence[Flags] = ()) -> Chart:
    """Keep the edges of the best detours that differ in wording, which recombine into far more.

    The best reading with each set of `protected` rules stays too, as does each edge of the root.
    """
    graph, identity = chart.graph, word_identities(chart)
    kept = np.zeros(len(graph.rule), np.bool_)
    kept[detours(graph, identity, readings).edges] = True
    paths = viterbi(graph)
    edges = list(range(graph.first_edge[-2], graph.first_edge[-1]))
    for rules in protected:
        users = np.flatnonzero(rules[graph.rule])
        edges += users[np.argsort(-paths.through[users])[:8]].tolist()
    kept[readings_through(graph, paths, np.array(edges), identity, len(edges)).edges] = True
    return keep_edges(chart, kept)
