"""Removing from a chart what no reading uses."""

from dataclasses import replace

import numpy as np

from engine.arrays import take_rows
from engine.chart.graph import NO_CHILD, Chart, Graph, NoReading
from engine.compiled import Flags, Ints, kernel


def keep_edges(chart: Chart, wanted: Flags) -> Chart:
    """The chart of the readings that use wanted edges only. Rules keep their numbers."""
    return replace(chart, graph=trim(chart.graph, wanted))


def trim(graph: Graph, wanted: Flags) -> Graph:
    edges, first_edge, children = _useful_edges(graph.first_edge, graph.children, wanted)
    if not len(edges):
        raise NoReading("No translation in the chart agrees with the decisions.")
    return graph._replace(
        first_edge=first_edge, rule=graph.rule[edges], children=children, score=graph.score[edges]
    )


def compact(chart: Chart) -> Chart:
    """Drop the rules, words, contexts and origins that no edge refers to."""
    rules, rule = _renumbered(chart.graph.rule)
    first_symbol, positions = take_rows(chart.graph.first_symbol, rules)
    symbols = chart.graph.symbols[positions]
    is_word = symbols >= 0
    words, symbols[is_word] = _renumbered(symbols[is_word])
    contexts, rule_context = _renumbered(chart.rule_context[rules])
    origins, rule_origins = _renumbered(chart.rule_origins[rules])
    anchors = chart.graph.anchors[positions]
    return replace(
        chart,
        graph=chart.graph._replace(
            rule=rule, first_symbol=first_symbol, symbols=symbols, anchors=anchors
        ),
        words=tuple(chart.words[word] for word in words.tolist()),
        contexts=tuple(chart.contexts[context] for context in contexts),
        rule_context=rule_context,
        origins=tuple(chart.origins[origin] for origin in origins),
        rule_origins=rule_origins,
    )


def _renumbered(numbers: Ints) -> tuple[Ints, Ints]:
    used, renumbered = np.unique(numbers, return_inverse=True)
    return used, renumbered.astype(np.int32)


@kernel
def _useful_edges(first_edge: Ints, children: Ints, wanted: Flags) -> tuple[Ints, Ints, Ints]:
    """The wanted edges that lie in a complete tree, their nodes' offsets, and their children."""
    nodes = len(first_edge) - 1
    # The spare last entry answers for NO_CHILD.
    has_reading = np.zeros(nodes + 1, np.bool_)
    has_reading[NO_CHILD] = True
    complete = np.zeros(len(wanted), np.bool_)
    for node in range(nodes):
        for edge in range(first_edge[node], first_edge[node + 1]):
            if wanted[edge] and has_reading[children[edge, 0]] and has_reading[children[edge, 1]]:
                complete[edge] = has_reading[node] = True

    reached = np.zeros(nodes + 1, np.bool_)
    reached[nodes - 1] = True
    for node in range(nodes - 1, -1, -1):
        for edge in range(first_edge[node], first_edge[node + 1]):
            if reached[node] and complete[edge]:
                reached[children[edge, 0]] = reached[children[edge, 1]] = True

    number = np.full(nodes + 1, NO_CHILD, np.int32)
    edges = np.empty(len(wanted), np.int32)
    new_children = np.empty((len(wanted), 2), np.int32)
    new_first = np.zeros(nodes + 1, np.int32)
    kept_nodes = kept = 0
    for node in range(nodes):
        if reached[node]:
            for edge in range(first_edge[node], first_edge[node + 1]):
                if complete[edge]:
                    edges[kept] = edge
                    new_children[kept, 0] = number[children[edge, 0]]
                    new_children[kept, 1] = number[children[edge, 1]]
                    kept += 1
            number[node] = kept_nodes
            kept_nodes += 1
            new_first[kept_nodes] = kept
    return edges[:kept], new_first[: kept_nodes + 1], new_children[:kept]
