"""Cube pruning (Chiang 2007): splitting a forest's nodes by language-model state, best first.

Candidates wait under an estimate and are scored only when their turn comes.
"""

import numpy as np

from engine.chart.graph import NO_CHILD, Graph
from engine.compiled import Floats, Ints, Records, kernel, step
from engine.decoding.fluency import (
    FRAGMENT,
    Fluency,
    add_fragment,
    add_word,
    begin,
    score_runs,
    signature,
)
from engine.decoding.heap import CANDIDATE, drop_top, push
from engine.hashing import FREE, new_table, number_of

_CARRY = 0.5  # of the surprise at one candidate's score, what its neighbours are expected to share
_MADE = np.dtype(
    [
        ("fragment", np.int32),
        ("rule", np.int32),
        ("left", np.int32),
        ("right", np.int32),
        ("score", np.float32),
    ]
)


@kernel
def intersect(forest: Graph, scorer: Fluency, pops: Ints, beams: Floats) -> Graph:
    """`pops` and `beams` bound the search at each node. The rules keep their numbers."""
    nodes, room, most = len(forest.first_edge) - 1, pops.sum(), pops.max()
    chart = Graph(
        np.zeros(room + 1, np.int32),
        np.empty(room, np.int32),
        np.empty((room, 2), np.int32),
        np.empty(room, np.float32),
        forest.first_symbol,
        forest.symbols,
        forest.anchors,
    )
    # The last fragment is empty, and is the only one of NO_CHILD.
    fragments, split = np.empty(room + 1, FRAGMENT), np.empty((nodes + 1, 2), np.int32)
    fragments[NO_CHILD]["score"], split[NO_CHILD, 0], split[NO_CHILD, 1] = 0, NO_CHILD, 0
    fresh, made = np.empty(most + 1, FRAGMENT), np.empty(most, _MADE)
    heap, table = np.empty(len(forest.rule) + 2 * most, CANDIDATE), new_table(most)
    estimates = score_runs(
        scorer, np.arange(len(forest.symbols), dtype=np.int32), forest.first_symbol
    )
    rank = np.empty((2, most + 1), np.int32)
    done = 0
    for node in range(nodes):
        size = 0
        for edge in range(forest.first_edge[node], forest.first_edge[node + 1]):
            left, right = split[forest.children[edge, 0], 0], split[forest.children[edge, 1], 0]
            inner = fragments[left]["score"] + fragments[right]["score"]
            size = push(
                heap, size, forest.score[edge] + estimates[forest.rule[edge]] + inner, edge, 0, 0
            )
        count, edges = _search(
            forest,
            scorer,
            fragments,
            split,
            heap,
            size,
            pops[node],
            beams[node],
            table,
            fresh,
            made,
        )
        _record(chart, fragments, done, fresh[:count], made[:edges], rank)
        split[node, 0], split[node, 1] = done, done + count
        done += count
    edges = chart.first_edge[done]
    return Graph(
        chart.first_edge[: done + 1],
        chart.rule[:edges],
        chart.children[:edges],
        chart.score[:edges],
        forest.first_symbol,
        forest.symbols,
        forest.anchors,
    )


@step
def _search(
    forest: Graph, scorer: Fluency, fragments: Records, split: Ints, heap: Records, size: int,
    pops: int, beam: float, table: Ints, fresh: Records, made: Records,
) -> tuple[int, int]:  # fmt: skip
    """Take candidates off one node's heap; give the numbers of fragments and of edges made."""
    for slot in range(len(table)):
        table[slot, 1] = FREE
    count, edges, best = 0, 0, -np.inf
    while size and edges < pops and heap[0]["priority"] >= best - beam:
        promised, edge = heap[0]["priority"], heap[0]["edge"]
        left_rank, right_rank = heap[0]["left"], heap[0]["right"]
        size = drop_top(heap, size)
        lefts, rights = split[forest.children[edge, 0]], split[forest.children[edge, 1]]
        left, right = lefts[0] + left_rank, rights[0] + right_rank
        own = forest.score[edge] + _fill(forest, scorer, edge, fragments, left, right, fresh[count])
        score = own + fragments[left]["score"] + fragments[right]["score"]
        number = number_of(table, signature(scorer, fresh[count]), count)
        if number == count or score > fresh[number]["score"]:
            fresh[number]["score"] = score
        count, best = count + (number == count), max(best, score)
        made[edges]["fragment"], made[edges]["rule"] = number, forest.rule[edge]
        made[edges]["left"], made[edges]["right"], made[edges]["score"] = left, right, own
        edges += 1

        expected = _CARRY * score + (1 - _CARRY) * promised
        if right + 1 < rights[1]:
            loss = fragments[right]["score"] - fragments[right + 1]["score"]
            size = push(heap, size, expected - loss, edge, left_rank, right_rank + 1)
        if right_rank == 0 and left + 1 < lefts[1]:
            loss = fragments[left]["score"] - fragments[left + 1]["score"]
            size = push(heap, size, expected - loss, edge, left_rank + 1, 0)
    return count, edges


@step
def _fill(
    forest: Graph,
    scorer: Fluency,
    edge: int,
    fragments: Records,
    left: int,
    right: int,
    new: np.void,
) -> float:
    """Make the fragment of an edge over two others; give what it adds to their scores."""
    begin(new)
    gain, rule = 0.0, forest.rule[edge]
    for position in range(forest.first_symbol[rule], forest.first_symbol[rule + 1]):
        symbol = forest.symbols[position]
        if symbol >= 0:
            gain += add_word(scorer, new, position)
        else:
            gain += add_fragment(scorer, new, fragments[right if ~symbol else left])
    return gain


@step
def _record(
    chart: Graph, fragments: Records, done: int, fresh: Records, made: Records, scratch: Ints
) -> None:
    """Add a node's fragments to the chart, best first, each with its edges."""
    rank, next_edge = scratch[0], scratch[1]
    for one in range(len(fresh)):
        ahead, score = 0, fresh[one]["score"]
        for other in range(len(fresh)):
            ahead += fresh[other]["score"] > score or (
                fresh[other]["score"] == score and other < one
            )
        rank[one] = ahead
        fragments[done + ahead] = fresh[one]
    for edge in made:
        chart.first_edge[done + rank[edge["fragment"]] + 1] += 1
    for place in range(len(fresh)):
        next_edge[place] = chart.first_edge[done + place]
        chart.first_edge[done + place + 1] += next_edge[place]
    for edge in made:
        at = next_edge[rank[edge["fragment"]]]
        next_edge[rank[edge["fragment"]]] += 1
        chart.rule[at], chart.score[at] = edge["rule"], edge["score"]
        chart.children[at, 0], chart.children[at, 1] = edge["left"], edge["right"]
