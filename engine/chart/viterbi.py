"""The best way down from each node, and the best way up to the root."""

from typing import NamedTuple

import numpy as np

from engine.chart.graph import NO_CHILD, Graph
from engine.compiled import Floats, Ints, kernel


class Viterbi(NamedTuple):
    inside: Floats  # [node], the score of its best subtree
    best_edge: Ints  # [node]
    through: Floats  # [edge], the score of the best reading that uses it
    parent: Ints  # [edge], its node
    way_up: Ints  # [node], 2 * edge + slot of its place in the best reading that uses it


@kernel
def viterbi(graph: Graph) -> Viterbi:
    first_edge, children, score = graph.first_edge, graph.children, graph.score
    nodes = len(first_edge) - 1
    inside = np.full(nodes + 1, -np.inf)
    inside[NO_CHILD] = 0.0
    best_edge, parent = np.zeros(nodes, np.int32), np.zeros(len(score), np.int32)
    through = np.zeros(len(score))
    for node in range(nodes):
        for edge in range(first_edge[node], first_edge[node + 1]):
            parent[edge] = node
            through[edge] = score[edge] + inside[children[edge, 0]] + inside[children[edge, 1]]
            if through[edge] > inside[node]:
                inside[node], best_edge[node] = through[edge], edge

    outside = np.full(nodes + 1, -np.inf)
    outside[nodes - 1] = 0.0
    way_up = np.full(nodes + 1, -1, np.int32)
    for node in range(nodes - 1, -1, -1):
        for edge in range(first_edge[node], first_edge[node + 1]):
            through[edge] += outside[node]
            for slot in range(2):
                child = children[edge, slot]
                rest = through[edge] - inside[child]
                # A tie goes to the best edge, so that a detour leaves the rest as it is.
                if rest > outside[child] + (-1e-9 if edge == best_edge[node] else 1e-9):
                    outside[child], way_up[child] = rest, 2 * edge + slot
    return Viterbi(inside[:nodes], best_edge, through, parent, way_up[:nodes])
