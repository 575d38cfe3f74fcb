"""Leaning a chart towards one reading, so that its detours differ from that one in little else."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import row_of_each
from engine.chart.detours import word_identities
from engine.chart.graph import Chart
from engine.compiled import Floats, Ints

_PULL = 3.0  # for each word


@dataclass(frozen=True)
class Guidance:
    bonus: Floats | None = None  # [rule]

    @classmethod
    def towards(cls, chart: Chart, places: Ints) -> "Guidance":
        """Favour the same words as translations of the same source tokens."""
        graph = chart.graph
        is_word = graph.symbols >= 0
        identity = np.append(word_identities(chart), [0, 0])[graph.symbols]
        translations = identity.astype(np.int64) << 32 | graph.anchors + 1
        pull = np.where(np.isin(translations, translations[places]), _PULL, -_PULL) * is_word
        return cls(np.bincount(row_of_each(graph.first_symbol), pull, len(chart.rule_context)))

    def applied(self, chart: Chart) -> Chart:
        if self.bonus is None:
            return chart
        return chart.with_scores(chart.graph.score + self.bonus[chart.graph.rule])
