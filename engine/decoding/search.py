"""Scoring a built forest with a model's view of the target language."""

from dataclasses import replace

import numpy as np

from engine.analysis.source import Source
from engine.arrays import offsets
from engine.chart.detours import detours, word_identities
from engine.chart.graph import Chart, Graph
from engine.chart.guidance import Guidance
from engine.chart.trimming import trim
from engine.compiled import Flags, Floats, kernel
from engine.decoding.consensus import Consensus
from engine.decoding.cube_pruning import intersect
from engine.decoding.fluency import Fluency
from engine.forest import END, START, OtherLanguages
from engine.joint_model.hints import hints_of
from engine.model.trained import Model

_POPS, _BEAM = 40, 8.0
# Beginnings of sentences are few, and decide what the chart offers, so they get more room.
_SENTENCE_POPS, _SENTENCE_BEAM = 300, 12.0
_INERTIA = 0.2  # for each word


class Search:
    """Finds the likeliest part of a restricted forest, and adds fluency to its scores."""

    def __init__(
        self, source: Source, forest: Chart, model: Model, others: OtherLanguages | None = None
    ) -> None:
        self._forest, self.rules = forest, len(forest.rule_context)
        self.scorer = _scorer(source, forest, model)
        start = forest.words.index(START) if START in forest.words else len(forest.words)
        is_beginning = _starts_with(forest.graph, start)
        self._pops = np.where(is_beginning, _SENTENCE_POPS, _POPS)
        self._beams = np.where(is_beginning, _SENTENCE_BEAM, _BEAM)
        self._beams[-1] = np.inf
        self._consensus: Consensus | None = None
        if others and any(others):
            self._take_in(others, model)

    def has(self, rules: Flags) -> bool:
        return bool(rules[self._forest.graph.rule].any())

    def run(self, bonus: Floats | None = None, narrow: bool = False) -> Chart:
        """`bonus[rule]` steers the search, and is taken off the scores again."""
        steer = np.zeros(self.rules, np.float32) if bonus is None else bonus.astype(np.float32)
        graph = self._forest.graph
        steered = graph._replace(score=graph.score + steer[graph.rule])
        found = intersect(steered, self.scorer, self._pops // (1 + 2 * narrow), self._beams)
        found = trim(found, np.ones(len(found.rule), np.bool_))
        chart = replace(self._forest, graph=found)
        pairs = self._consensus.of_edges(chart) if self._consensus else 0
        return chart.with_scores(found.score - steer[found.rule] + pairs)

    def _take_in(self, others: OtherLanguages, model: Model) -> None:
        # Other languages would tip every near tie, and drafts would change for no good reason,
        # so the draft that there would be without them gets a slight lead.
        unaided = self.run()
        places = detours(unaided.graph, word_identities(unaided), 1).places
        forest = Guidance.towards(unaided, places, _INERTIA).applied(self._forest)
        rows = model.hint_rows
        if hints := [hints_of(w, rows[w.language]) for w in others.witnesses if w.language in rows]:
            layer = self.scorer.source + model.joint_model.hint_layer(np.stack(hints, axis=1))
            self.scorer = self.scorer._replace(source=layer)
        if others.opinions:
            self._consensus = Consensus(others.opinions)
            bonus = self._consensus.of_rules(forest)[forest.graph.rule]
            forest = forest.with_scores(forest.graph.score + bonus)
        self._forest = forest


def without_sentence_marks(chart: Chart) -> Chart:
    graph = chart.graph
    if START not in chart.words:
        return chart
    marks = chart.words.index(START), chart.words.index(END)
    kept = (graph.symbols != marks[0]) & (graph.symbols != marks[1])
    first_symbol = offsets(kept)[graph.first_symbol]
    unmarked = graph._replace(
        first_symbol=first_symbol, symbols=graph.symbols[kept], anchors=graph.anchors[kept]
    )
    return replace(chart, graph=unmarked)


def _scorer(source: Source, forest: Chart, model: Model) -> Fluency:
    network, weights, graph = model.joint_model, model.weights, forest.graph
    # The two spare entries answer for gaps.
    words = np.append(model.target_numbers(forest.words), [-1, -1])[graph.symbols]
    starts = np.array([token.start for token in source.tokens[1:]], np.int32)
    tokens = np.searchsorted(starts, graph.anchors, side="right")
    source_layer = network.source_layer(
        model.words.source.numbers(word.key for word in source.words),
        offsets([len(sentence) for sentence in source.sentences]),
    )
    return Fluency(
        model.language_model,
        network.history,
        network.output,
        source_layer,
        np.stack([words, network.target_row[words], tokens], axis=1, dtype=np.int32),
        weights["fluency"],
        weights["context"] if source_layer.size else 0.0,
        weights["word"],
    )


@kernel
def _starts_with(graph: Graph, word: int) -> Flags:
    """[node]: whether its readings begin with this word, going by its first edge."""
    starts = np.zeros(len(graph.first_edge) - 1, np.bool_)
    for node in range(len(starts)):
        edge = graph.first_edge[node]
        first = graph.first_symbol[graph.rule[edge]]
        if first < graph.first_symbol[graph.rule[edge] + 1]:
            symbol = graph.symbols[first]
            starts[node] = symbol == word if symbol >= 0 else starts[graph.children[edge, ~symbol]]
    return starts
