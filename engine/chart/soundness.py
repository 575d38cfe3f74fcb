"""Whether a chart from storage is safe to give to kernels, which check no bounds."""

import numpy as np

from engine.arrays import row_of_each
from engine.chart.graph import FIRST_GAP, NO_ANCHOR, NO_CHILD, SECOND_GAP, Chart, Graph
from engine.compiled import Ints, kernel

# Nodes may be shared, so a few dozen could spell a reading that no memory holds.
_MOST_SYMBOLS = 1 << 22
_MOST_SCORE = 1e12  # so that no sum overflows


def is_sound(chart: Chart) -> bool:
    graph = chart.graph
    return (
        _sizes_agree(chart)
        and _indexes_fit(chart)
        and all(word.text for word in chart.words)
        and bool((np.abs(graph.score) < _MOST_SCORE).all())
        and _gaps_have_children(graph)
        and largest_tree(graph) <= _MOST_SYMBOLS
    )


@kernel
def largest_tree(graph: Graph) -> float:
    """The most edges and symbols in any one tree below a node."""
    largest, overall = np.zeros(len(graph.first_edge) - 1), 0.0  # [node]
    for node in range(len(largest)):
        for edge in range(graph.first_edge[node], graph.first_edge[node + 1]):
            rule = graph.rule[edge]
            size = 1.0 + graph.first_symbol[rule + 1] - graph.first_symbol[rule]
            for slot in range(2):
                if graph.children[edge, slot] != NO_CHILD:
                    size += largest[graph.children[edge, slot]]
            largest[node], overall = max(largest[node], size), max(overall, size)
    return overall


def _sizes_agree(chart: Chart) -> bool:
    """Offsets are compared and not subtracted, as a difference could wrap round."""
    graph, edges, symbols = chart.graph, chart.graph.first_edge, chart.graph.first_symbol
    return bool(
        len(edges) > 1
        and (edges[1:] > edges[:-1]).all()
        and (symbols[1:] >= symbols[:-1]).all()
        and edges[-1] == len(graph.rule) == len(graph.children) == len(graph.score)
        and symbols[-1] == len(graph.symbols)
        and len(symbols) - 1 == len(chart.rule_context) == len(chart.rule_origins)
    )


def _indexes_fit(chart: Chart) -> bool:
    graph = chart.graph
    return (
        _within(graph.rule, 0, len(chart.rule_context))
        and _within(graph.symbols, SECOND_GAP, len(chart.words))
        and _within(graph.anchors, NO_ANCHOR, len(chart.source.text) + 1)
        and _within(chart.rule_context, 0, len(chart.contexts))
        and _within(chart.rule_origins, 0, len(chart.origins))
        and _within(graph.children, NO_CHILD, row_of_each(graph.first_edge)[:, None])
    )


def _gaps_have_children(graph: Graph) -> bool:
    owner, rules = row_of_each(graph.first_symbol), len(graph.first_symbol) - 1
    gaps = [
        np.bincount(owner[graph.symbols == g], minlength=rules) for g in (FIRST_GAP, SECOND_GAP)
    ]
    return bool((np.stack(gaps, axis=1)[graph.rule] == (graph.children != NO_CHILD)).all())


def _within(numbers: Ints, low: int, high: int | Ints) -> bool:
    return bool(((numbers >= low) & (numbers < high)).all())
