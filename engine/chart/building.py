"""Putting a chart together, an edge at a time or many at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import offsets
from engine.chart.contexts import ALWAYS, Context
from engine.chart.graph import NO_ANCHOR, NO_CHILD, Chart, Graph, SourceText
from engine.chart.trimming import trim
from engine.compiled import Floats, Ints, kernel
from engine.text.tokens import Word

Node = int


class Anchored(NamedTuple):
    """A target word, and the offset of the source token that it translates."""

    word: Word
    anchor: int = NO_ANCHOR


Item = Anchored | Node


class EdgeBlock(NamedTuple):
    """Many edges at once. Rules and words are numbered within the block."""

    parent: Ints  # [edge]
    rule: Ints  # [edge]
    children: Ints  # [edge, 2]
    score: Floats  # [rule]
    first_symbol: Ints  # [rule + 1]
    symbols: Ints
    anchors: Ints
    words: Sequence[Word]


class _Edge(NamedTuple):
    parent: Node
    items: Sequence[Item]
    score: float
    context: Context
    origins: tuple[str, ...]


class ChartBuilder:
    """Nodes and edges may come in any order. Those that lead to no reading are dropped.

    The rules of the blocks come first in the chart, in the order in which they were added.
    """

    def __init__(self, source: SourceText, language: str, reserved_nodes: int = 0) -> None:
        self._source, self.language = source, language
        self._nodes = reserved_nodes
        self._edges: list[_Edge] = []
        self._blocks: list[tuple[EdgeBlock, tuple[str, ...]]] = []

    def node(self) -> Node:
        self._nodes += 1
        return self._nodes - 1

    def add(
        self,
        parent: Node,
        items: Sequence[Item],
        *,
        score: float = 0.0,
        context: Context = ALWAYS,
        origins: tuple[str, ...] = (),
    ) -> int:
        """Let `parent` be read as these items. Gives the rule's number, not counting blocks."""
        children = [index for index, item in enumerate(items) if not isinstance(item, Anchored)]
        # Kernels know two gaps at most, so the front of a longer edge becomes a node of its own.
        front: list[Item] = []
        done = 0
        for cut in children[2:]:
            inner = self.node()
            self._edges.append(_Edge(inner, [*front, *items[done:cut]], 0.0, ALWAYS, origins))
            front, done = [inner], cut
        self._edges.append(_Edge(parent, [*front, *items[done:]], score, context, origins))
        return len(self._edges) - 1

    def add_block(self, block: EdgeBlock, origins: tuple[str, ...]) -> None:
        self._blocks.append((block, origins))

    def build(self, root: Node) -> Chart:
        contexts = _numbered([ALWAYS, *(edge.context for edge in self._edges)])
        of_blocks = [origins for _, origins in self._blocks]
        origins = _numbered([*of_blocks, *(edge.origins for edge in self._edges)])
        sizes = [len(block.score) for block, _ in self._blocks]
        whole = _concatenate([*(block for block, _ in self._blocks), _as_block(self._edges)])
        return Chart(
            self._source,
            self.language,
            _ordered_graph(whole, self._nodes, root),
            tuple(whole.words),
            tuple(contexts),
            _by_rule([0] * len(sizes), sizes, [contexts[edge.context] for edge in self._edges]),
            tuple(origins),
            _by_rule(
                [origins[origin] for origin in of_blocks],
                sizes,
                [origins[edge.origins] for edge in self._edges],
            ),
        )


def _numbered(values: Sequence) -> dict:
    return {value: number for number, value in enumerate(dict.fromkeys(values))}


def _by_rule(of_blocks: list[int], sizes: list[int], of_edges: list[int]) -> Ints:
    repeated = np.repeat(np.array(of_blocks, np.int32), np.array(sizes, np.int64))
    return np.concatenate([repeated, np.array(of_edges, np.int32)])


def _as_block(edges: list[_Edge]) -> EdgeBlock:
    words: dict[Word, int] = {}
    symbols, anchors, children = [], [], []
    for edge in edges:
        slots: list[Node] = []
        for item in edge.items:
            if isinstance(item, Anchored):
                symbols.append(words.setdefault(item.word, len(words)))
                anchors.append(item.anchor)
            else:
                symbols.append(~len(slots))
                anchors.append(NO_ANCHOR)
                slots.append(item)
        children.append([*slots, NO_CHILD, NO_CHILD][:2])
    return EdgeBlock(
        np.array([edge.parent for edge in edges], np.int32),
        np.arange(len(edges), dtype=np.int32),
        np.array(children, np.int32).reshape(-1, 2),
        np.array([edge.score for edge in edges], np.float32),
        offsets([len(edge.items) for edge in edges]),
        np.array(symbols, np.int32),
        np.array(anchors, np.int32),
        list(words),
    )


def _concatenate(blocks: list[EdgeBlock]) -> EdgeBlock:
    words: list[Word] = []
    rules, symbols, rule_count = [], [], 0
    for block in blocks:
        rules.append(block.rule + np.int32(rule_count))
        symbols.append(block.symbols + np.int32(len(words)) * (block.symbols >= 0))
        words.extend(block.words)
        rule_count += len(block.score)
    return EdgeBlock(
        np.concatenate([block.parent for block in blocks]),
        np.concatenate(rules),
        np.concatenate([block.children for block in blocks]),
        np.concatenate([block.score for block in blocks], dtype=np.float32),
        offsets(np.concatenate([np.diff(block.first_symbol) for block in blocks])),
        np.concatenate(symbols),
        np.concatenate([block.anchors for block in blocks]),
        words,
    )


def _ordered_graph(block: EdgeBlock, nodes: int, root: Node) -> Graph:
    rules = block.first_symbol, block.symbols, block.anchors
    edges = Graph(block.parent[:0], block.rule, block.children, block.score[block.rule], *rules)
    return ordered_graph(edges, block.parent, nodes, root)


def ordered_graph(unordered: Graph, parent: Ints, nodes: int, root: Node) -> Graph:
    """From edges in any order, each with its parent. Their `first_edge` is not read."""
    edges, first_edge, children = _bottom_up(parent, unordered.children, nodes, root)
    if not len(first_edge):
        raise ValueError("A chart's node cannot contain itself.")
    rule, score = unordered.rule[edges], unordered.score[edges]
    graph = unordered._replace(first_edge=first_edge, rule=rule, children=children, score=score)
    return trim(graph, np.ones(len(rule), np.bool_))


@kernel
def _bottom_up(parent: Ints, children: Ints, nodes: int, root: int) -> tuple[Ints, Ints, Ints]:
    """Number the nodes under the root depth first. A cycle leaves the offsets empty."""
    first = np.zeros(nodes + 2, np.int32)
    for edge in range(len(parent)):
        first[parent[edge] + 2] += 1
    for node in range(nodes):
        first[node + 2] += first[node + 1]
    grouped = np.empty(len(parent), np.int32)
    for edge in range(len(parent)):
        grouped[first[parent[edge] + 1]] = edge
        first[parent[edge] + 1] += 1

    unseen, under_way = -2, -3
    number = np.full(nodes + 1, unseen, np.int32)
    number[NO_CHILD] = NO_CHILD
    edges, new_children = np.empty_like(grouped), np.empty_like(children)
    new_first = np.zeros(nodes + 1, np.int32)
    stack, slots_done = np.empty(nodes, np.int32), np.zeros(nodes, np.int32)
    stack[0], number[root], depth, done, kept = root, under_way, 1, 0, 0
    while depth:
        node = stack[depth - 1]
        position = first[node] + slots_done[node] // 2
        if position < first[node + 1]:
            child = children[grouped[position], slots_done[node] % 2]
            slots_done[node] += 1
            if number[child] == under_way:
                return edges[:0], new_first[:0], new_children[:0]
            if number[child] == unseen:
                stack[depth], number[child] = child, under_way
                depth += 1
            continue
        for position in range(first[node], first[node + 1]):
            edges[kept] = grouped[position]
            new_children[kept, 0] = number[children[grouped[position], 0]]
            new_children[kept, 1] = number[children[grouped[position], 1]]
            kept += 1
        number[node], new_first[done + 1] = done, kept
        done += 1
        depth -= 1
    return edges[:kept], new_first[: done + 1], new_children[:kept]
