"""The chart as data (Kay, "Chart Translation", section 4).

A node is an OR: any one of its edges. An edge is an AND: a rule, with a reading of a child
node in each of the rule's gaps. A reading is a tree of edges from the root whose contexts
can all hold at once.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.chart.contexts import Context
from engine.chart.variables import Variable
from engine.compiled import Floats, Ints
from engine.text.tokens import Word

FIRST_GAP, SECOND_GAP = -1, -2  # the symbol `~slot` stands for the child in that slot
NO_CHILD = -1
NO_ANCHOR = -1


class NoReading(LookupError):
    """The chart holds no translation that agrees with the decisions."""


class Graph(NamedTuple):
    """The arrays that kernels work on. Children precede their parents; the root comes last."""

    first_edge: Ints  # [node + 1]
    rule: Ints  # [edge]
    children: Ints  # [edge, 2]
    score: Floats  # [edge], a log-probability up to a constant
    first_symbol: Ints  # [rule + 1]
    symbols: Ints  # [symbol], a word or a gap
    anchors: Ints  # [symbol], the offset of the source token that the word translates


class SourceText(NamedTuple):
    """What a chart keeps of its source, so that readings can be written out from it alone."""

    text: str
    sentence_starts: tuple[int, ...] = ()
    wordings: tuple[str, ...] = ()  # whole translations, to be written exactly as they came
    doubts: tuple[tuple[str, float], ...] = ()  # the words of one of them, if a model scored it


@dataclass(frozen=True, eq=False)
class Chart:
    source: SourceText
    language: str
    graph: Graph
    words: tuple[Word, ...]
    contexts: tuple[Context, ...]
    rule_context: Ints  # [rule], an index into contexts
    origins: tuple[tuple[str, ...], ...]
    rule_origins: Ints  # [rule], an index into origins

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        mentioned = {variable for context in self.contexts for variable in context.variables}
        return tuple(sorted(mentioned, key=lambda variable: (variable.start, variable.name)))

    @property
    def edge_context(self) -> Ints:
        return self.rule_context[self.graph.rule]

    def with_scores(self, score: Floats) -> "Chart":
        return replace(self, graph=self.graph._replace(score=score.astype(np.float32)))
