"""For each edge, the best reading that uses it.

These detours from the best reading number no more than the edges, yet between them they show
every alternative in its best surroundings. Choice points, pruning and tuning all read them.
"""

from typing import NamedTuple

import numpy as np

from engine.chart.building import Anchored
from engine.chart.fingerprints import fingerprint_through, surroundings
from engine.chart.graph import Chart, Graph
from engine.chart.viterbi import Viterbi, viterbi
from engine.compiled import Floats, Ints, kernel, step
from engine.hashing import new_table, number_of

# Long segments get fewer detours, which bounds the time and the memory.
_MOST_SYMBOLS = 1 << 21


class Detours(NamedTuple):
    """Readings that differ in their words, the best one first."""

    score: Floats  # [reading]
    first_word: Ints  # [reading + 1]
    places: Ints  # [word], its position in the graph's symbols
    first_edge: Ints  # [reading + 1]
    edges: Ints

    def places_of(self, reading: int) -> Ints:
        return self.places[self.first_word[reading] : self.first_word[reading + 1]]

    def edges_of(self, reading: int) -> Ints:
        return self.edges[self.first_edge[reading] : self.first_edge[reading + 1]]


def detours(graph: Graph, identity: Ints, most: int) -> Detours:
    """The best `most` detours of a restricted graph. Words of one `identity` count as the same."""
    paths = viterbi(graph)
    if most == 1:
        return readings_through(graph, paths, paths.best_edge[-1:], identity, 1)
    is_detour = np.ones(len(graph.rule), np.bool_)
    is_detour[paths.best_edge] = False
    others = np.flatnonzero(is_detour)
    order = others[np.argsort(-paths.through[others])]
    return readings_through(graph, paths, np.append(paths.best_edge[-1], order), identity, most)


def readings_through(
    graph: Graph, paths: Viterbi, edges: Ints, identity: Ints, most: int
) -> Detours:
    return _spell_all(graph, paths, edges.astype(np.int32), identity, most)


def word_identities(chart: Chart, numbers: dict[str, int] | None = None) -> Ints:
    """A number for each of the chart's words, shared by those that differ in case or spacing."""
    numbers = {} if numbers is None else numbers
    return np.array([numbers.setdefault(word.key, len(numbers)) for word in chart.words], np.int32)


def words_at(chart: Chart, places: Ints) -> list[Anchored]:
    symbols, anchors = chart.graph.symbols[places].tolist(), chart.graph.anchors[places].tolist()
    return [Anchored(chart.words[word], at) for word, at in zip(symbols, anchors, strict=True)]


@kernel
def _spell_all(graph: Graph, paths: Viterbi, wanted: Ints, identity: Ints, most: int) -> Detours:
    most = min(most, len(wanted))
    score = np.empty(most)
    first_word, first_edge = np.zeros(most + 1, np.int32), np.zeros(most + 1, np.int32)
    places, edges = np.empty(_MOST_SYMBOLS, np.int32), np.empty(_MOST_SYMBOLS, np.int32)
    stack = np.empty((len(graph.first_edge), 3), np.int32)
    way_down = np.full(len(graph.first_edge), -1, np.int32)
    seen, around = new_table(most), surroundings(graph, paths, identity, most > 1)
    found = 0
    for edge in wanted:
        # Most detours repeat an earlier one's words, and are told so without spelling them out.
        digest = fingerprint_through(graph, paths, identity, around, edge) if most > 1 else 0
        if number_of(seen, digest, found) < found:
            continue
        word_start, edge_start = first_word[found], first_edge[found]
        _mark_way_down(paths, edge, way_down, True)
        words, used = _spell(
            graph, paths, edge, way_down, stack, places[word_start:], edges[edge_start:]
        )
        _mark_way_down(paths, edge, way_down, False)
        if words < 0:
            break
        score[found] = paths.through[edge]
        found += 1
        first_word[found], first_edge[found] = word_start + words, edge_start + used
        if found == most:
            break
    return Detours(
        score[:found],
        first_word[: found + 1],
        places[: first_word[found]].copy(),
        first_edge[: found + 1],
        edges[: first_edge[found]].copy(),
    )


@step
def _mark_way_down(paths: Viterbi, edge: int, way_down: Ints, marked: bool) -> None:
    """Note at each node above the edge which edge and slot lead down to it."""
    above = paths.way_up[paths.parent[edge]]
    while above >= 0:
        node = paths.parent[above // 2]
        way_down[node] = above if marked else -1
        above = paths.way_up[node]


@step
def _spell(
    graph: Graph, paths: Viterbi, goal: int, way_down: Ints, stack: Ints, places: Ints, edges: Ints
) -> tuple[int, int]:
    """Write out the best reading through `goal`; give its numbers of words and edges, or -1."""
    node, on_way = len(graph.first_edge) - 2, True
    words = used = depth = 0
    while node >= 0 or depth > 0:
        if words == len(places) or used == len(edges):
            return -1, -1
        if node >= 0:
            edge, slot = paths.best_edge[node], -1
            if on_way and way_down[node] >= 0:
                edge, slot = way_down[node] // 2, way_down[node] % 2
            elif on_way:
                edge = goal
            stack[depth, 0], stack[depth, 1] = edge, slot
            stack[depth, 2] = graph.first_symbol[graph.rule[edge]]
            edges[used] = edge
            node, used, depth = -1, used + 1, depth + 1
        edge, place = stack[depth - 1, 0], stack[depth - 1, 2]
        stack[depth - 1, 2] += 1
        if place == graph.first_symbol[graph.rule[edge] + 1]:
            depth -= 1
        elif graph.symbols[place] >= 0:
            places[words] = place
            words += 1
        else:
            slot = ~graph.symbols[place]
            node, on_way = graph.children[edge, slot], slot == stack[depth - 1, 1]
    return words, used
