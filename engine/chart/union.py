"""One chart that holds the readings of several."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from engine.arrays import offsets
from engine.chart.graph import NO_CHILD, Chart
from engine.compiled import Ints

_Entry = TypeVar("_Entry", bound=Hashable)


def unite(charts: Sequence[Chart]) -> Chart:
    """The charts must share one table of rules, as those cut from the same chart do."""
    if len(charts) == 1:
        return charts[0]
    graphs = [chart.graph for chart in charts]
    shifts = offsets([len(graph.first_edge) - 2 for graph in graphs])
    children = np.concatenate(
        [
            np.where(graph.children == NO_CHILD, NO_CHILD, graph.children + shift)
            for graph, shift in zip(graphs, shifts, strict=False)
        ]
    )
    at_root = np.concatenate([np.arange(len(g.rule)) >= g.first_edge[-2] for g in graphs])
    order = np.argsort(at_root, kind="stable")
    degrees = [np.diff(graph.first_edge[:-1]) for graph in graphs]
    united = graphs[0]._replace(
        first_edge=offsets(np.append(np.concatenate(degrees), at_root.sum())),
        rule=np.concatenate([graph.rule for graph in graphs])[order],
        children=children[order],
        score=np.concatenate([graph.score for graph in graphs])[order],
    )
    return replace(charts[0], graph=united)


def join(charts: Sequence[Chart]) -> Chart:
    """`unite` for charts of one source that each have rules of their own."""
    graphs = [chart.graph for chart in charts]
    words, word_numbers = _merged([chart.words for chart in charts])
    contexts, context_numbers = _merged([chart.contexts for chart in charts])
    origins, origin_numbers = _merged([chart.origins for chart in charts])
    # The two spare entries leave gaps as they are.
    symbols = [np.append(n, [-2, -1])[g.symbols] for n, g in zip(word_numbers, graphs, strict=True)]
    rules = graphs[0]._replace(
        first_symbol=offsets(np.concatenate([np.diff(graph.first_symbol) for graph in graphs])),
        symbols=np.concatenate(symbols).astype(np.int32),
        anchors=np.concatenate([graph.anchors for graph in graphs]),
    )
    wordings = dict.fromkeys(text for chart in charts for text in chart.source.wordings)
    shared = replace(
        charts[0],
        source=charts[0].source._replace(wordings=tuple(wordings)),
        words=words,
        contexts=contexts,
        rule_context=_renumbered(context_numbers, [chart.rule_context for chart in charts]),
        origins=origins,
        rule_origins=_renumbered(origin_numbers, [chart.rule_origins for chart in charts]),
    )
    shifts = offsets([len(chart.rule_context) for chart in charts])
    parts = [
        rules._replace(
            first_edge=each.first_edge,
            rule=each.rule + np.int32(shift),
            children=each.children,
            score=each.score,
        )
        for each, shift in zip(graphs, shifts, strict=False)
    ]
    return unite([replace(shared, graph=part) for part in parts])


def _merged(tables: Sequence[Sequence[_Entry]]) -> tuple[tuple[_Entry, ...], list[Ints]]:
    """One table of all their entries, and for each table its entries' new numbers."""
    numbers: dict[_Entry, int] = {}
    new = [[numbers.setdefault(entry, len(numbers)) for entry in table] for table in tables]
    return tuple(numbers), [np.array(each, np.int32) for each in new]


def _renumbered(numbers: Sequence[Ints], old: Sequence[Ints]) -> Ints:
    return np.concatenate([new[each] for new, each in zip(numbers, old, strict=True)])
