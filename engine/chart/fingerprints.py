"""A hash of the words of the best reading through any edge, in time that its rule's length bounds.

The hash is a polynomial, so that of two runs of words follows from each one's own.
"""

import numpy as np

from engine.chart.graph import Graph
from engine.chart.viterbi import Viterbi
from engine.compiled import Ints, kernel, step
from engine.hashing import mix

_BASE = 0x2545F4914F6CDD1D
# For each node: the hash of its best words and the base to the power of their number, the hash of
# the words before it in its best reading, and the hash and the power of those after it.
_OWN, _OWN_POWER, _BEFORE, _AFTER, _AFTER_POWER = range(5)


@kernel
def surroundings(graph: Graph, paths: Viterbi, identity: Ints, is_wanted: bool) -> Ints:
    """[node, 5], for `fingerprint_through`. Empty unless it `is_wanted`."""
    nodes = len(graph.first_edge) - 1 if is_wanted else 0
    around = np.zeros((nodes, 5), np.int64)
    for node in range(nodes):
        edge = paths.best_edge[node]
        first, last = _places(graph, edge)
        own, power = _run(graph, identity, around, edge, first, last)
        around[node, _OWN], around[node, _OWN_POWER] = own, power
        around[node, _BEFORE] = around[node, _AFTER_POWER] = 1
    for node in range(nodes - 1, -1, -1):
        if paths.way_up[node] < 0:
            continue
        edge, slot = paths.way_up[node] // 2, paths.way_up[node] % 2
        (first, last), above = _places(graph, edge), paths.parent[edge]
        gap = first
        while gap < last and graph.symbols[gap] != ~slot:
            gap += 1
        left, left_power = _run(graph, identity, around, edge, first, gap)
        right, right_power = _run(graph, identity, around, edge, gap + 1, last)
        around[node, _BEFORE] = around[above, _BEFORE] * left_power + left
        around[node, _AFTER] = right * around[above, _AFTER_POWER] + around[above, _AFTER]
        around[node, _AFTER_POWER] = right_power * around[above, _AFTER_POWER]
    return around


@step
def fingerprint_through(
    graph: Graph, paths: Viterbi, identity: Ints, around: Ints, edge: int
) -> int:
    (first, last), node = _places(graph, edge), paths.parent[edge]
    own, power = _run(graph, identity, around, edge, first, last)
    so_far = around[node, _BEFORE] * power + own
    return mix(1, so_far * around[node, _AFTER_POWER] + around[node, _AFTER])


@step
def _places(graph: Graph, edge: int) -> tuple[int, int]:
    rule = graph.rule[edge]
    return int(graph.first_symbol[rule]), int(graph.first_symbol[rule + 1])


@step
def _run(
    graph: Graph, identity: Ints, around: Ints, edge: int, first: int, last: int
) -> tuple[int, int]:
    """The hash and the power of some of an edge's symbols, with the best words in each gap."""
    digest, power = 0, 1
    for place in range(first, last):
        symbol = graph.symbols[place]
        if symbol >= 0:
            own, own_power = mix(1, identity[symbol] + 2), _BASE
        else:
            child = graph.children[edge, ~symbol]
            own, own_power = around[child, _OWN], around[child, _OWN_POWER]
        digest, power = digest * own_power + own, power * own_power
    return digest, power
