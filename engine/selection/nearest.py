"""The reading nearest to a text: the chart intersected with an edit-distance automaton.

A state is a position in the text. For each node a table holds the best score of going from one
position to another; only a band of positions, round where the node is expected, is kept.
"""

from typing import NamedTuple

import numpy as np

from engine.chart.graph import Graph
from engine.chart.viterbi import Viterbi
from engine.compiled import Floats, Ints, kernel, step


class EditCosts(NamedTuple):
    replace: Floats  # [position, chart word], nothing where the two are the same
    skipped: Floats  # [position + 1], of all the words before it that a reading might lack
    extra: Floats  # [position + 1], of a word of the reading that the text lacks there
    expected: Ints  # [position in the best reading], the position in the text
    reach: int  # how far a node may lie from where it is expected


class Nearest(NamedTuple):
    score: float
    places: Ints  # [word], its position in the graph's symbols
    positions: Ints  # [word]: that of its word in the text, or ~position if it is extra there
    edges: Ints


class _Tables(NamedTuple):
    bands: Ints  # [node, 4]: first and last start, first and last end
    first_cell: Ints
    score: Floats
    edge: Ints


@kernel
def nearest(graph: Graph, paths: Viterbi, costs: EditCosts) -> Nearest:
    tables, size = _tables(graph, paths, costs.expected, costs.reach), len(costs.replace)
    longest = 0
    for rule in graph.rule:
        longest = max(longest, graph.first_symbol[rule + 1] - graph.first_symbol[rule])
    trail = np.empty((longest + 1, size + 1), np.float32)
    for node in range(len(tables.bands)):
        band = tables.bands[node]
        for edge in range(graph.first_edge[node], graph.first_edge[node + 1]):
            for start in range(band[0], min(band[1], band[3]) + 1):
                reached = trail[_follow(graph, tables, costs, edge, start, band[3], trail)]
                for end in range(max(start, band[2]), band[3] + 1):
                    cell = _cell(tables, node, start, end)
                    if reached[end] > tables.score[cell]:
                        tables.score[cell], tables.edge[cell] = reached[end], edge
    root, best, best_end = len(tables.bands) - 1, -np.inf, 0
    for end in range(tables.bands[root, 2], size + 1):
        score = tables.score[_cell(tables, root, 0, end)] - costs.skipped[size] + costs.skipped[end]
        if score > best:
            best, best_end = score, end
    places, positions, edges = _trace(graph, tables, costs, best_end, trail, best > -np.inf)
    return Nearest(best, places, positions, edges)


@kernel
def _tables(graph: Graph, paths: Viterbi, expected: Ints, reach: int) -> _Tables:
    nodes = len(paths.best_edge)
    length, start = np.zeros(nodes, np.int64), np.zeros(nodes, np.int64)
    for node in range(nodes):
        length[node] = _words_before(graph, length, paths.best_edge[node], 2)
    bands, first_cell = np.empty((nodes, 4), np.int64), np.zeros(nodes + 1, np.int64)
    for node in range(nodes - 1, -1, -1):
        edge, slot = paths.way_up[node] // 2, paths.way_up[node] % 2
        if edge >= 0:
            start[node] = start[paths.parent[edge]] + _words_before(graph, length, edge, slot)
        for side in range(2):
            centre = expected[min(start[node] + side * length[node], len(expected) - 1)]
            bands[node, 2 * side] = max(0, centre - reach)
            bands[node, 2 * side + 1] = min(expected[-1], centre + reach)
    for node in range(nodes):
        cells = (bands[node, 1] - bands[node, 0] + 1) * (bands[node, 3] - bands[node, 2] + 1)
        first_cell[node + 1] = first_cell[node] + cells
    score = np.full(first_cell[nodes], -np.inf, np.float32)
    return _Tables(bands, first_cell, score, np.empty(len(score), np.int32))


@step
def _words_before(graph: Graph, length: Ints, edge: int, slot: int) -> int:
    words, rule = 0, graph.rule[edge]
    for symbol in graph.symbols[graph.first_symbol[rule] : graph.first_symbol[rule + 1]]:
        if symbol == ~slot:
            break
        words += 1 if symbol >= 0 else length[graph.children[edge, ~symbol]]
    return words


@step
def _cell(tables: _Tables, node: int, start: int, end: int) -> int:
    band = tables.bands[node]
    return tables.first_cell[node] + (start - band[0]) * (band[3] - band[2] + 1) + end - band[2]


@step
def _follow(
    graph: Graph, tables: _Tables, costs: EditCosts, edge: int, start: int, last: int, trail: Floats
) -> int:
    """Row n of `trail` gets the best score of reaching each position with the first n symbols.

    Gives the last row's number.
    """
    first = graph.first_symbol[graph.rule[edge]]
    symbols = graph.symbols[first : graph.first_symbol[graph.rule[edge] + 1]]
    for position in range(start, last + 1):
        trail[0, position] = graph.score[edge] if position == start else -np.inf
    for done in range(len(symbols)):
        before, after, symbol = trail[done], trail[done + 1], symbols[done]
        for position in range(start, last + 1):
            after[position] = -np.inf
        if symbol >= 0:
            ready = np.float32(-np.inf)  # the best so far, with its skips refunded
            for position in range(start, last + 1):
                ready = max(ready, before[position] + costs.skipped[position])
                here = ready - costs.skipped[position]
                after[position] = max(after[position], here - costs.extra[position])
                if position < last:
                    after[position + 1] = here - costs.replace[position, symbol]
            continue
        child = graph.children[edge, ~symbol]
        band = tables.bands[child]
        for middle in range(max(start, band[0]), min(last, band[1]) + 1):
            if before[middle] > -np.inf:
                row = _cell(tables, child, middle, 0)
                for end in range(max(middle, band[2]), min(last, band[3]) + 1):
                    after[end] = max(after[end], before[middle] + tables.score[row + end])
    return len(symbols)


@kernel
def _trace(
    graph: Graph, tables: _Tables, costs: EditCosts, end: int, trail: Floats, found: bool
) -> tuple[Ints, Ints, Ints]:
    """Walk the best tree. The stack holds (node, start, end) and (~place, position, 0)."""
    stack = [(len(tables.bands) - 1, 0, end)][: int(found)]
    places, positions, edges = [0][:0], [0][:0], [0][:0]
    while stack:
        node, start, end = stack.pop()
        if node < 0:
            places.append(~node)
            positions.append(start)
            continue
        edge = tables.edge[_cell(tables, node, start, end)]
        edges.append(edge)
        _follow(graph, tables, costs, edge, start, end, trail)
        first = graph.first_symbol[graph.rule[edge]]
        for place in range(graph.first_symbol[graph.rule[edge] + 1] - 1, first - 1, -1):
            symbol, before = graph.symbols[place], trail[place - first]
            if symbol >= 0:
                position, end = _word_step(costs, before, symbol, start, end)
                stack.append((~place, position, 0))
            else:
                child = graph.children[edge, ~symbol]
                middle = _child_step(tables, before, child, start, end)
                stack.append((child, middle, end))
                end = middle
    return np.array(places), np.array(positions), np.array(edges)


@step
def _word_step(
    costs: EditCosts, before: Floats, word: int, start: int, end: int
) -> tuple[int, int]:
    best, position, origin = -np.inf, 0, start
    for middle in range(start, end + 1):
        ready = before[middle] + costs.skipped[middle]
        as_extra = ready - costs.skipped[end] - costs.extra[end]
        if as_extra > best:
            best, position, origin = as_extra, ~end, middle
        if middle < end and ready - costs.skipped[end - 1] - costs.replace[end - 1, word] >= best:
            best = ready - costs.skipped[end - 1] - costs.replace[end - 1, word]
            position, origin = end - 1, middle
    return position, origin


@step
def _child_step(tables: _Tables, before: Floats, child: int, start: int, end: int) -> int:
    best, origin = -np.inf, start
    for middle in range(max(start, tables.bands[child, 0]), min(end, tables.bands[child, 1]) + 1):
        score = before[middle] + tables.score[_cell(tables, child, middle, end)]
        if score > best:
            best, origin = score, middle
    return origin
