"""Counting and listing the readings of a chart without expanding it."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.arrays import row_of_each
from engine.chart.building import Anchored
from engine.chart.graph import NO_CHILD, Chart, Graph
from engine.chart.restriction import restrict
from engine.chart.viterbi import viterbi
from engine.compiled import Ints, kernel

_EXACT_IN_A_FLOAT = 2**53


class Reading(NamedTuple):
    words: tuple[Anchored, ...]
    score: float


def count(chart: Chart) -> int:
    """The exact number of readings. Two that are put together differently count as two."""
    return count_trees(restrict(chart).graph)


def count_trees(graph: Graph) -> int:
    if (count := _count_roughly(graph.first_edge, graph.children)) < _EXACT_IN_A_FLOAT:
        return int(count)
    parents, (lefts, rights) = row_of_each(graph.first_edge).tolist(), graph.children.T.tolist()
    trees = [0] * len(graph.first_edge)
    trees[NO_CHILD] = 1  # the spare last entry
    for parent, left, right in zip(parents, lefts, rights, strict=True):
        trees[parent] += trees[left] * trees[right]
    return trees[-2]


@kernel
def _count_roughly(first_edge: Ints, children: Ints) -> float:
    trees = np.zeros(len(first_edge))
    trees[NO_CHILD] = 1
    for node in range(len(first_edge) - 1):
        for edge in range(first_edge[node], first_edge[node + 1]):
            trees[node] += trees[children[edge, 0]] * trees[children[edge, 1]]
    return trees[-2]


def ranked(chart: Chart) -> Iterator[Reading]:
    """The readings that differ in their words, best first. Take the first k for the k best."""
    ranking = _Ranking(restrict(chart))
    root, rank = len(ranking.first_edge) - 2, 0
    while reading := ranking.get(root, rank):
        yield reading
        rank += 1


@dataclass
class _NodeRanking:
    waiting: list[tuple[float, int, int, int]]  # a heap of (-bound, edge, rank, rank)
    found: list[Reading] = field(default_factory=list)
    wordings: set[tuple[str, ...]] = field(default_factory=set)


class _Ranking:
    """Huang and Chiang (2005), algorithm 3, with a stack in place of recursion."""

    def __init__(self, chart: Chart) -> None:
        self.chart, self.graph = chart, chart.graph
        self.first_edge = chart.graph.first_edge.tolist()
        self.inside = [*viterbi(chart.graph).inside.tolist(), 0.0]
        self.nodes = {NO_CHILD: _NodeRanking([], [Reading((), 0.0)])}

    def get(self, node: int, rank: int) -> Reading | None:
        wanted = [(node, rank)]
        while wanted:
            if self._is_known(*wanted[-1]):
                wanted.pop()
            else:
                wanted.extend(self._advance(self.nodes[wanted[-1][0]]))
        found = self.nodes[node].found
        return found[rank] if rank < len(found) else None

    def _is_known(self, node: int, rank: int) -> bool:
        if node not in self.nodes:
            edges = range(self.first_edge[node], self.first_edge[node + 1])
            self.nodes[node] = _NodeRanking(sorted((-self._top(e), e, 0, 0) for e in edges))
        return rank < len(self.nodes[node].found) or not self.nodes[node].waiting

    def _top(self, edge: int) -> float:
        left, right = self.graph.children[edge]
        return float(self.graph.score[edge]) + self.inside[left] + self.inside[right]

    def _advance(self, ranking: _NodeRanking) -> list[tuple[int, int]]:
        """Settle the most promising candidate, or name the children's readings that it needs."""
        bound, edge, *ranks = ranking.waiting[0]
        needs = list(zip(self.graph.children[edge].tolist(), ranks, strict=True))
        if unknown := [need for need in needs if not self._is_known(*need)]:
            return unknown
        heapq.heappop(ranking.waiting)
        if any(rank >= len(self.nodes[child].found) for child, rank in needs):
            return []
        parts = [self.nodes[child].found[rank] for child, rank in needs]
        score = float(self.graph.score[edge]) + parts[0].score + parts[1].score
        if -score > bound:
            heapq.heappush(ranking.waiting, (-score, edge, ranks[0], ranks[1]))
            return []
        # A successor waits under this score as its bound until its turn comes.
        heapq.heappush(ranking.waiting, (-score, edge, ranks[0], ranks[1] + 1))
        if ranks[1] == 0:
            heapq.heappush(ranking.waiting, (-score, edge, ranks[0] + 1, 0))
        words = self._fill(edge, parts)
        if (wording := tuple(word.key for word, _ in words)) not in ranking.wordings:
            ranking.wordings.add(wording)
            ranking.found.append(Reading(words, score))
        return []

    def _fill(self, edge: int, parts: list[Reading]) -> tuple[Anchored, ...]:
        rule = self.graph.rule[edge]
        words: list[Anchored] = []
        for position in range(self.graph.first_symbol[rule], self.graph.first_symbol[rule + 1]):
            if (symbol := self.graph.symbols[position]) < 0:
                words.extend(parts[~symbol].words)
            else:
                words.append(Anchored(self.chart.words[symbol], int(self.graph.anchors[position])))
        return tuple(words)
