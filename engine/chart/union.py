"""One chart that holds the readings of several."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import offsets
from engine.chart.graph import NO_CHILD, Chart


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
