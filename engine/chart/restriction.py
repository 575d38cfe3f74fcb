"""Restricting a chart to the readings whose contexts can hold.

Afterwards every tree of edges is a reading, so the other algorithms ignore contexts. A node is
split only by the variables that also occur outside it: the cost grows with the dependencies
that cross one node, not with the number of readings (Maxwell and Kaplan 1991).
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress, product

import numpy as np

from engine.arrays import offsets
from engine.chart.contexts import ALWAYS, NEVER, Context
from engine.chart.graph import NO_CHILD, Chart, Graph
from engine.chart.trimming import keep_edges, trim
from engine.compiled import Flags, Ints, kernel


def restrict(chart: Chart, assignment: Mapping[str, str] | None = None) -> Chart:
    """The readings that allow these values of these variables. Raises `NoReading` for none."""
    contexts = [context.given(assignment or {}) for context in chart.contexts]
    possible = np.array([context != NEVER for context in contexts])
    if not possible.all():
        chart = keep_edges(chart, possible[chart.edge_context])
    names = sorted({name for context in contexts for name in context.names})
    if not names:
        return chart
    mentions = np.array([[name in context.names for name in names] for context in contexts])
    graph, edge_context = chart.graph, chart.edge_context
    crossing = _crossing_variables(graph.first_edge, graph.children, edge_context, mentions)
    if not crossing.any():
        return chart
    relevant = frozenset(compress(names, np.any(crossing, axis=0).tolist()))
    contexts = [each if each.names & relevant else ALWAYS for each in contexts]
    crossing_names = [frozenset(compress(names, row)) for row in crossing.tolist()]
    edge_contexts = [contexts[number] for number in edge_context.tolist()]
    return replace(chart, graph=_split_nodes(graph, edge_contexts, crossing_names))


def _split_nodes(graph: Graph, contexts: list[Context], crossing: list[frozenset[str]]) -> Graph:
    """Make one node for each thing that a node's readings can ask of the world outside it."""
    first_edge, children = graph.first_edge.tolist(), graph.children.tolist()
    variants: dict[int, list[tuple[Context, int]]] = {NO_CHILD: [(ALWAYS, NO_CHILD)]}
    new_nodes: list[list[tuple[int, int, int]]] = []
    for node in range(len(first_edge) - 1):
        by_demand: dict[Context, list[tuple[int, int, int]]] = {}
        for edge in range(first_edge[node], first_edge[node + 1]):
            left, right = children[edge]
            for (first, new_left), (second, new_right) in product(variants[left], variants[right]):
                demand = contexts[edge] & first & second
                if demand != NEVER:
                    split_edges = by_demand.setdefault(demand.about(crossing[node]), [])
                    split_edges.append((edge, new_left, new_right))
        variants[node] = [(each, len(new_nodes) + n) for n, each in enumerate(by_demand)]
        new_nodes.extend(by_demand.values())
    if not variants[len(first_edge) - 2]:
        new_nodes.append([])
    table = np.array([row for edges in new_nodes for row in edges], np.int32).reshape(-1, 3)
    split = graph._replace(
        first_edge=offsets([len(edges) for edges in new_nodes]),
        rule=graph.rule[table[:, 0]],
        children=table[:, 1:].copy(),
        score=graph.score[table[:, 0]],
    )
    return trim(split, np.ones(len(table), np.bool_))


@kernel
def _crossing_variables(first_edge: Ints, children: Ints, context: Ints, mentions: Flags) -> Flags:
    """[node, variable]: whether one reading can mention the variable both inside and outside."""
    nodes, variables = len(first_edge) - 1, mentions.shape[1]
    inside = np.zeros((nodes + 1, variables), np.bool_)  # the last row answers for NO_CHILD
    outside = np.zeros((nodes + 1, variables), np.bool_)
    for node in range(nodes):
        for edge in range(first_edge[node], first_edge[node + 1]):
            left, right = children[edge, 0], children[edge, 1]
            for v in range(variables):
                inside[node, v] |= mentions[context[edge], v] | inside[left, v] | inside[right, v]
    for node in range(nodes - 1, -1, -1):
        for edge in range(first_edge[node], first_edge[node + 1]):
            left, right = children[edge, 0], children[edge, 1]
            for v in range(variables):
                above = outside[node, v] | mentions[context[edge], v]
                outside[left, v] |= above | inside[right, v]
                outside[right, v] |= above | inside[left, v]
        for v in range(variables):
            inside[node, v] &= outside[node, v]
    return inside[:nodes]
