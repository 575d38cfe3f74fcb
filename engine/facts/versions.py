"""A chart with one version of itself for each answer to a fact.

The answers' contexts stand on the root's edges alone. So the words of a reading always agree,
a decision only drops edges, and it never favours a reading for showing the fact more often.
The versions differ in a few rules, so that stored together they take little more room than one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import offsets
from engine.chart.contexts import Context
from engine.chart.graph import FIRST_GAP, NO_ANCHOR, NO_CHILD, Chart, Graph
from engine.chart.trimming import compact
from engine.compiled import Floats, Ints
from engine.text.tokens import SPACE, Word


class Version(NamedTuple):
    rewritten: Mapping[int, str]  # by place in the symbols: the words that stand there instead
    penalties: Mapping[int, float]  # by place
    answers: Sequence[tuple[Context, float]]  # under which it is read, each at a cost


def with_versions(chart: Chart, versions: Sequence[Version]) -> Chart:
    rules, graphs, roots = _Rules(chart), [], []
    nodes = len(chart.graph.first_edge) - 1
    for number, version in enumerate(versions):
        graphs.append(_copy(chart.graph, rules, version, number * nodes))
        root = (number + 1) * nodes - 1
        roots += [(rules.add_answer(context), root, -cost) for context, cost in version.answers]
    rule, child, score = zip(*roots, strict=True)
    degrees = np.tile(np.diff(chart.graph.first_edge), len(versions))
    graph = chart.graph._replace(
        first_edge=offsets(np.append(degrees, len(roots))),
        rule=np.concatenate([*(each.rule for each in graphs), rule], dtype=np.int32),
        children=np.concatenate(
            [*(each.children for each in graphs), [(node, NO_CHILD) for node in child]],
            dtype=np.int32,
        ),
        score=np.concatenate([*(each.score for each in graphs), score], dtype=np.float32),
    )
    return compact(rules.chart_of(graph))


def _copy(graph: Graph, rules: "_Rules", version: Version, first_node: int) -> Graph:
    copy_of = np.arange(len(graph.first_symbol) - 1, dtype=np.int32)
    for rule in np.unique(_rules_at(graph, list(version.rewritten))).tolist():
        copy_of[rule] = rules.add_copy(rule, version.rewritten)
    penalty: Floats = np.zeros(len(copy_of), np.float32)
    np.add.at(penalty, _rules_at(graph, list(version.penalties)), list(version.penalties.values()))
    return graph._replace(
        rule=copy_of[graph.rule],
        children=np.where(graph.children == NO_CHILD, NO_CHILD, graph.children + first_node),
        score=graph.score - penalty[graph.rule],
    )


def _rules_at(graph: Graph, places: list[int]) -> Ints:
    return np.searchsorted(graph.first_symbol, places, side="right") - 1


class _Rules:
    """A chart's tables of rules, words and contexts, growing."""

    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        self._words, self._contexts = list(chart.words), list(chart.contexts)
        self._numbers = {word: number for number, word in enumerate(chart.words)}
        self._symbols, self._anchors = chart.graph.symbols.tolist(), chart.graph.anchors.tolist()
        self._first = chart.graph.first_symbol.tolist()
        self._context, self._origins = chart.rule_context.tolist(), chart.rule_origins.tolist()

    def add_copy(self, rule: int, rewritten: Mapping[int, str]) -> int:
        for place in range(self._first[rule], self._first[rule + 1]):
            symbols = [self._symbols[place]]
            if place in rewritten:
                words = in_place_of(self._words[symbols[0]], rewritten[place])
                symbols = [self._number(word) for word in words]
            self._symbols += symbols
            self._anchors += [self._anchors[place]] * len(symbols)
        return self._close(self._context[rule], self._origins[rule])

    def add_answer(self, context: Context) -> int:
        self._symbols.append(FIRST_GAP)
        self._anchors.append(NO_ANCHOR)
        self._contexts.append(context)
        return self._close(len(self._contexts) - 1, len(self._chart.origins))

    def chart_of(self, graph: Graph) -> Chart:
        return replace(
            self._chart,
            graph=graph._replace(
                first_symbol=np.array(self._first, np.int32),
                symbols=np.array(self._symbols, np.int32),
                anchors=np.array(self._anchors, np.int32),
            ),
            words=tuple(self._words),
            contexts=tuple(self._contexts),
            rule_context=np.array(self._context, np.int32),
            origins=(*self._chart.origins, ()),
            rule_origins=np.array(self._origins, np.int32),
        )

    def _close(self, context: int, origins: int) -> int:
        self._first.append(len(self._symbols))
        self._context.append(context)
        self._origins.append(origins)
        return len(self._context) - 1

    def _number(self, word: Word) -> int:
        if word not in self._numbers:
            self._numbers[word] = len(self._words)
            self._words.append(word)
        return self._numbers[word]


def in_place_of(old: Word, new: str) -> list[Word]:
    """An elided word clings to the next one, and a full one no longer does."""
    after = "" if new.endswith(("'", "’")) else SPACE if old.text[-1] in "'’" else old.after
    texts = new.split()
    return [
        Word.of(text, SPACE if at else old.before, after if at == len(texts) - 1 else SPACE)
        for at, text in enumerate(texts)
    ]
