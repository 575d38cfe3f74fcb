"""Leaning a chart towards the words of one reading."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import row_sums
from engine.chart.detours import word_identities
from engine.chart.graph import NO_ANCHOR, Chart
from engine.compiled import Floats, Ints


@dataclass(frozen=True)
class Guidance:
    bonus: Floats | None = None  # [rule]

    @classmethod
    def towards(cls, chart: Chart, places: Ints, pull: float) -> "Guidance":
        """Favour the same words as translations of the same source tokens."""
        graph = chart.graph
        is_word = graph.symbols >= 0
        identity = np.append(word_identities(chart), [0, 0])[graph.symbols]
        translations = identity.astype(np.int64) << 32 | graph.anchors + 1
        pulls = np.where(np.isin(translations, translations[places]), pull, -pull) * is_word
        return cls(row_sums(graph.first_symbol, pulls))

    def freeing(self, chart: Chart, anchors: Sequence[int]) -> "Guidance":
        """The same, but with no pull on the rules that translate these source tokens."""
        graph = chart.graph
        is_free = np.isin(graph.anchors, [each for each in anchors if each != NO_ANCHOR])
        has_free = row_sums(graph.first_symbol, (is_free & (graph.symbols >= 0)).astype(float)) > 0
        return self if self.bonus is None else Guidance(np.where(has_free, 0, self.bonus))

    def applied(self, chart: Chart) -> Chart:
        if self.bonus is None:
            return chart
        return chart.with_scores(chart.graph.score + self.bonus[chart.graph.rule])
