"""Rewrites every reading of a chart from right to left, without expanding the chart.

This is composition with a finite-state transducer (Bar-Hillel et al. 1961): a node is copied
once for each pair of states in which its readings are entered and left.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.arrays import offsets
from engine.chart.building import Anchored, Item, Node, ordered_graph
from engine.chart.contexts import ALWAYS
from engine.chart.graph import NO_ANCHOR, NO_CHILD, Chart
from engine.compiled import Flags

S = TypeVar("S", bound=Hashable)


class Rewriter(Protocol[S]):
    """In the state None it must leave every word alone, unless the word opens a marked rule."""

    def start(self, words: Sequence[Anchored]) -> S | None:
        """The state to the left of these words, with which a marked rule opens."""

    def step(self, word: Anchored, state: S) -> tuple[list[Anchored], S | None]:
        """What to write for the word, and the state to its left."""

    def finish(self, state: S) -> list[Anchored]:
        """What to write at the start of the text."""


def rewritten(chart: Chart, marked: Flags, rewriter: Rewriter[S]) -> Chart:
    """`marked` says for each rule whether it sets the rewriter off."""
    return _Composition(chart, marked, rewriter).chart()


class _Composition(Generic[S]):
    def __init__(self, chart: Chart, marked: Flags, rewriter: Rewriter[S]) -> None:
        self._chart, self._marked, self._rewriter = chart, marked.tolist(), rewriter
        graph = chart.graph
        self._first_edge, self._rule = graph.first_edge.tolist(), graph.rule.tolist()
        self._children = graph.children.tolist()
        self._nodes = len(self._first_edge) - 1
        self._is_touched = [False] * (self._nodes + 1)  # the last stands for NO_CHILD
        for node in range(self._nodes):
            self._is_touched[node] = any(
                self._marked[self._rule[edge]]
                or any(self._is_touched[child] for child in self._children[edge])
                for edge in self._edges_of(node)
            )
        self._copies: dict[tuple[Node, S | None], dict[S | None, Node]] = {}
        self._edges: list[tuple[Node, int | None, list[Item]]] = []  # each with its original
        self._has_changed = False

    def chart(self) -> Chart:
        copies, root = self._copy(self._nodes - 1), self._node()
        for state, node in copies.items():
            opening = self._rewriter.finish(state) if state else []
            self._has_changed |= bool(opening)
            self._edges.append((root, None, [*opening, node]))
        return self._built(root) if self._has_changed else self._chart

    def _edges_of(self, node: Node) -> range:
        return range(self._first_edge[node], self._first_edge[node + 1])

    def _node(self) -> Node:
        self._nodes += 1
        return self._nodes - 1

    def _copy(self, root: Node) -> dict[S | None, Node]:
        """Keeps its own stack, since a chart may be deeper than Python's."""
        stack = [self._visit(root, None)]
        while stack:
            if (wanted := next(stack[-1], None)) is None:
                stack.pop()
            elif wanted not in self._copies:
                stack.append(self._visit(*wanted))
        return self._copies[root, None]

    def _visit(self, node: Node, entered: S | None) -> Iterator[tuple[Node, S | None]]:
        """Yields each child and state whose copies it needs before it can go on."""
        if entered is None and not self._is_touched[node]:
            self._copies[node, None] = {None: node}
            return
        copies: dict[S | None, Node] = {}
        for edge in self._edges_of(node):
            items = self._items(edge)
            opening = self._opening(items) if self._marked[self._rule[edge]] else []
            ways: list[tuple[list[Item], S | None]] = [([], entered)]
            for item in reversed(items):
                longer: list[tuple[list[Item], S | None]] = []
                for after, state in ways:
                    if not isinstance(item, Anchored):
                        yield item, state
                        longer += (([c, *after], s) for s, c in self._copies[item, state].items())
                        continue
                    words, state = self._rewriter.step(item, state) if state else ([item], None)
                    self._has_changed |= words != [item]
                    longer.append(([*words, *after], state))
                ways = longer
            for written, state in ways:
                state = state or (self._rewriter.start(opening) if opening else None)
                if state not in copies:
                    copies[state] = self._node()
                self._edges.append((copies[state], edge, written))
        self._copies[node, entered] = copies

    def _opening(self, items: list[Item]) -> list[Anchored]:
        gap = next((at for at, item in enumerate(items) if not isinstance(item, Anchored)), None)
        return [item for item in items[:gap] if isinstance(item, Anchored)]

    def _items(self, edge: int) -> list[Item]:
        graph, rule = self._chart.graph, self._rule[edge]
        places = slice(graph.first_symbol[rule], graph.first_symbol[rule + 1])
        symbols = zip(graph.symbols[places].tolist(), graph.anchors[places].tolist(), strict=True)
        return [
            Anchored(self._chart.words[symbol], at)
            if symbol >= 0
            else self._children[edge][~symbol]
            for symbol, at in symbols
        ]

    def _built(self, root: Node) -> Chart:
        """The new edges come after the old ones, and each has a rule of its own."""
        chart, graph = self._chart, self._chart.graph
        words = {word: number for number, word in reversed(list(enumerate(chart.words)))}
        all_words, symbols, anchors, children = list(chart.words), [], [], []
        for _, _, items in self._edges:
            slots: list[Node] = []
            for item in items:
                if isinstance(item, Anchored):
                    if words.setdefault(item.word, len(all_words)) == len(all_words):
                        all_words.append(item.word)
                    symbols.append(words[item.word])
                else:
                    symbols.append(~len(slots))
                    slots.append(item)
                anchors.append(item.anchor if isinstance(item, Anchored) else NO_ANCHOR)
            children.append([*slots, NO_CHILD, NO_CHILD][:2])
        original = np.array([edge or 0 for _, edge, _ in self._edges])
        is_copy = np.array([edge is not None for _, edge, _ in self._edges])
        old_parents = np.repeat(np.arange(len(graph.first_edge) - 1), np.diff(graph.first_edge))
        lengths = _joined(np.diff(graph.first_symbol), [len(items) for _, _, items in self._edges])
        whole = graph._replace(
            rule=_joined(graph.rule, len(chart.rule_context) + np.arange(len(original))),
            children=_joined(graph.children, children),
            score=_joined(graph.score, graph.score[original] * is_copy),
            first_symbol=offsets(lengths),
            symbols=_joined(graph.symbols, symbols),
            anchors=_joined(graph.anchors, anchors),
        )
        parents = _joined(old_parents.astype(np.int32), [parent for parent, _, _ in self._edges])
        rules = graph.rule[original]
        contexts = np.where(is_copy, chart.rule_context[rules], len(chart.contexts))
        origins = np.where(is_copy, chart.rule_origins[rules], len(chart.origins))
        return replace(
            chart,
            graph=ordered_graph(whole, parents, self._nodes, root),
            words=tuple(all_words),
            contexts=(*chart.contexts, ALWAYS),
            rule_context=_joined(chart.rule_context, contexts),
            origins=(*chart.origins, ()),
            rule_origins=_joined(chart.rule_origins, origins),
        )


def _joined(old: NDArray[Any], new: ArrayLike) -> NDArray[Any]:
    return np.concatenate([old, np.asarray(new, old.dtype)])
