"""The one interface through which every proposer adds its translations.

A forest is a chart in the making. Proposers say how spans of the source can be translated; the
forest strings the spans together, so that one proposer's phrase can fill another's gap.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from engine.analysis.source import Source
from engine.chart.building import Anchored, ChartBuilder, EdgeBlock, Item, Node
from engine.chart.contexts import ALWAYS, Context
from engine.chart.graph import FIRST_GAP, NO_ANCHOR, NO_CHILD, SECOND_GAP, Chart
from engine.chart.marking import keeping_best_reading
from engine.compiled import Flags, Floats, Ints
from engine.corpus.vocabulary import RESERVED, SENTENCE_END, SENTENCE_START
from engine.joint_model.hints import Witness
from engine.rules.matching import WIDEST
from engine.text.tokens import Word

Features = Mapping[str, float]

# These words tell the language model where sentences are. They never reach a chart.
START, END = (Word("", RESERVED[mark]) for mark in (SENTENCE_START, SENTENCE_END))


class Proposer(Protocol):
    def propose(self, forest: "Forest") -> None: ...


class FeatureTable(NamedTuple):
    names: Sequence[str]
    values: Floats  # [rule, feature]


class Branch(NamedTuple):
    """Translations of the whole segment, the best of which leads the composed ones by `lead`."""

    node: Node
    lead: float
    origin: str
    context: Context


class Subchart(NamedTuple):
    """A finished chart that joins the forest as it is, ranked like a branch."""

    chart: Chart
    lead: float


class Preference(NamedTuple):
    """Wordings for one place, each of which the chart must offer however badly it scores."""

    alternatives: list[Flags]  # for each wording, [rule]: whether it writes it
    leads: bool  # whether the draft must use one of them
    must_be_avoidable: bool  # whether the chart must also offer a reading with none
    is_lifted: bool = False  # whether it must score well enough to be shown as an option

    @property
    def rules(self) -> Flags:
        return np.any(self.alternatives, axis=0)


# Looks at what everyone has proposed, and may give rules contexts or other scores.
Amendment = Callable[[Chart], tuple[Chart, list[Preference]]]


class OtherLanguages(NamedTuple):
    """What other languages' approved translations tell the search."""

    witnesses: list[Witness]  # for the model's network to read
    opinions: list[Chart]  # those translations, translated into this language


class Built(NamedTuple):
    chart: Chart
    source: Source
    preferences: list[Preference]
    other_languages: OtherLanguages
    branch_leads: dict[int, float]  # by the rule of the branch's edge at the root
    subcharts: list[Subchart]


class Forest:
    def __init__(self, source: Source, language: str, weights: Features) -> None:
        self.source, self.language, self.weights = source, language, weights
        self.other_languages = OtherLanguages([], [])
        self._branches: list[Branch] = []
        self._subcharts: list[Subchart] = []
        self._wordings: list[str] = []
        self._amendments: list[Amendment] = []
        self._size = len(source.tokens)
        self._builder = ChartBuilder(source.for_chart, language, 2 * self._size * WIDEST)
        self._wide: dict[tuple[int, int], Node] = {}
        self._tables: list[FeatureTable] = []
        self._features: dict[int, Features] = {}
        self._covered = np.zeros(self._size, np.bool_)

    def span(self, start: int, end: int) -> Node:
        """The node to which translations of these tokens are added."""
        if end - start <= WIDEST:
            return start * WIDEST + end - start - 1
        return self._wide.setdefault((start, end), self.node())

    def gap(self, start: int, end: int) -> Node:
        """Any translation of these tokens, at most `WIDEST` of them, for use inside an edge."""
        return self._size * WIDEST + self.span(start, end)

    def node(self) -> Node:
        """A node of the proposer's own."""
        return self._builder.node()

    def branch(
        self, lead: float, origin: str, wordings: Sequence[str] = (), context: Context = ALWAYS
    ) -> Node:
        """A node for the whole segment, ranked by `lead` and not by the models' scores.

        A reading that spells one of `wordings` is written exactly so, with its codes.
        """
        self._branches.append(Branch(self.node(), lead, origin, context))
        self._wordings.extend(wordings)
        return self._branches[-1].node

    def add_chart(self, chart: Chart, lead: float) -> None:
        """Add every reading of a decoded chart, with its contexts. Amendments leave it alone."""
        self._subcharts.append(Subchart(chart, lead))

    @property
    def has_branches(self) -> bool:
        return bool(self._branches)

    rival, has_rivals = branch, has_branches  # their names in release 0.1.0

    def on_built(self, amend: Amendment) -> None:
        self._amendments.append(amend)

    def anchored(self, word: Word, position: int) -> Anchored:
        return Anchored(word, self.source.tokens[position].start)

    def add(
        self,
        node: Node,
        items: Sequence[Item],
        features: Features,
        *origins: str,
        context: Context = ALWAYS,
    ) -> None:
        """A feature that has no weight of its own counts as a log-probability."""
        score = sum(self.weights.get(name, 1.0) * value for name, value in features.items())
        rule = self._builder.add(node, items, score=score, context=context, origins=origins)
        self._features[rule] = features
        if node < self._size * WIDEST and node % WIDEST == 0:
            self._covered[node // WIDEST] = True

    def add_block(self, block: EdgeBlock, features: FeatureTable, *origins: str) -> None:
        self._builder.add_block(block, origins)
        self._tables.append(features)
        has_words = np.diff(block.first_symbol)[block.rule] > 0
        self._covered[block.parent[has_words & (block.parent % WIDEST == 0)] // WIDEST] = True

    def spans(self, spans: Ints) -> Ints:
        """`span` for an array [..., 2] of narrow spans."""
        return spans[..., 0] * np.int32(WIDEST - 1) + spans[..., 1] - np.int32(1)

    def gaps(self, spans: Ints) -> Ints:
        """`gap` for an array [..., 2], in which NO_CHILD stays as it is."""
        nodes = self.spans(spans) + np.int32(self._size * WIDEST)
        return np.where(spans[..., 0] == NO_CHILD, np.int32(NO_CHILD), nodes)

    def uncovered(self) -> list[int]:
        """The tokens that have no translation of their own yet."""
        return np.flatnonzero(~self._covered).tolist()

    def build(self) -> Built:
        """Join everything up. The root's edges are the composed reading, then each branch."""
        root = self.node()
        glue: list[tuple[Node, Node, Node]] = []
        self._builder.add(root, [self._sentence(s, glue) for s in self.source.sentences])
        self._add_joins(np.array(glue, np.int32).reshape(-1, 3), 0)
        self._add_gaps()
        leads, in_blocks = {}, sum(len(table.values) for table in self._tables)
        for node, lead, origin, context in self._branches:
            items: list[Item] = [self._start(), node, Anchored(END)]
            rule = self._builder.add(root, items, context=context, origins=(origin,))
            leads[in_blocks + rule] = lead
        chart, preferences = self._builder.build(root), []
        chart = replace(chart, source=chart.source._replace(wordings=tuple(self._wordings)))
        for amend in self._amendments:
            amended, wanted = amend(chart)
            is_small = self._wordings and not self.weights
            chart = keeping_best_reading(chart, amended) if is_small else amended
            preferences += wanted
        return Built(chart, self.source, preferences, self.other_languages, leads, self._subcharts)

    def feature_table(self, names: Sequence[str], rules: int) -> Floats:
        """[rule, feature] for the chart that `build` gave."""
        column = {name: number for number, name in enumerate(names)}
        table, row = np.zeros((rules, len(names)), np.float32), 0
        for own_names, values in self._tables:
            table[row : row + len(values), [column[name] for name in own_names]] = values
            row += len(values)
        for rule, features in self._features.items():
            table[row + rule, [column[name] for name in features]] = list(features.values())
        return table

    def _start(self) -> Node:
        """A new one each time: selection expects a node at one place of a reading only."""
        self._builder.add(start := self.node(), [Anchored(START)])
        return start

    def _sentence(self, sentence: range, glue: list[tuple[Node, Node, Node]]) -> Node:
        """A sentence is a shorter beginning of it and a span, as by Chiang's glue rule."""
        up_to = {sentence.start: self._start()} | {end + 1: self.node() for end in sentence}
        narrow = ((i, j + 1) for j in sentence for i in range(j, j - WIDEST, -1))
        pieces = [(i, j) for i, j in (*narrow, *self._wide) if i in up_to and j in up_to]
        glue += [(up_to[j], up_to[i], self.span(i, j)) for i, j in pieces]
        whole = self.node()
        self._builder.add(whole, [up_to[sentence.stop], Anchored(END)])
        return whole

    def _add_gaps(self) -> None:
        """A gap is one span, or a shorter gap and a span."""
        splits = _splits(self._size)
        whole, first, second = splits[:, ::2], splits[:, :2], splits[:, 1:]
        edges = np.stack([self.gaps(whole), self.gaps(first), self.spans(second)], axis=1)
        is_pair = splits[:, 0] < splits[:, 1]
        self._add_joins(edges[is_pair], 1)
        self._add_joins(edges[~is_pair][:, ::2], 0)

    def _add_joins(self, edges: Ints, joined: int) -> None:
        """Edges [edge, parent and children] that put their children side by side."""
        gaps = edges.shape[1] - 1
        children = np.full((len(edges), 2), NO_CHILD, np.int32)
        children[:, :gaps] = edges[:, 1:]
        block = EdgeBlock(
            edges[:, 0],
            np.zeros(len(edges), np.int32),
            children,
            np.array([joined * self.weights.get("joined", 0.0)], np.float32),
            np.array([0, gaps], np.int32),
            np.array([FIRST_GAP, SECOND_GAP][:gaps], np.int32),
            np.full(gaps, NO_ANCHOR, np.int32),
            (),
        )
        self._builder.add_block(block, ())
        self._tables.append(FeatureTable(["joined"], np.array([[joined]], np.float32)))


@lru_cache(maxsize=64)
def _splits(size: int) -> Ints:
    """[split, 3]: every start <= middle < end of a narrow span."""
    start, to_middle, to_end = np.indices((size, WIDEST, WIDEST), np.int32).reshape(3, -1)
    splits = np.stack([start, start + to_middle, start + to_end + 1], axis=1)
    return splits[(splits[:, 1] < splits[:, 2]) & (splits[:, 2] <= size)]
