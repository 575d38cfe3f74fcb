"""Telling which of a grammar's structures a candidate has, so that a decision can rule it out."""

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce

from engine.chart.contexts import ALWAYS, Context
from engine.chart.detours import detours, word_identities, words_at
from engine.chart.graph import Chart, NoReading
from engine.chart.restriction import restrict
from engine.chart.variables import Variable
from engine.selection.deciding import settled_by
from engine.selection.recovery import nearest_value
from engine.text.tokens import words_of

Values = Mapping[str, str]


class Structures:
    """The structure variables of a chart whose values its language words differently."""

    def __init__(self, chart: Chart) -> None:
        self._chart, self._identity = chart, word_identities(chart)
        every = {each: _by_value(chart, each) for each in chart.variables if _is_structure(each)}
        self._charts = {
            variable: charts
            for variable, charts in every.items()
            if len(set(map(self._best_words, charts.values()))) > 1
        }

    def shown_by(self, text: str) -> Values:
        """The values under which the chart comes clearly nearest to a text."""
        words = words_of(text, self._chart.language)
        return {
            variable.name: nearest[0]
            for variable, charts in self._charts.items()
            if (nearest := nearest_value(charts, words))
        }

    def of_best_reading(self) -> Values:
        chart = restrict(self._chart)
        values = settled_by(chart, detours(chart.graph, self._identity, 1).edges)
        return {each.name: values[each.name] for each in self._charts if each.name in values}

    def are_settled_by(self, values: Values) -> bool:
        return len(values) == len(self._charts)

    def context(self, values: Values) -> Context:
        own = (Context.of(each, values[each.name]) for each in self._charts if each.name in values)
        return reduce(Context.__and__, own, ALWAYS)

    def _best_words(self, chart: Chart) -> tuple[str, ...]:
        places = detours(chart.graph, self._identity, 1).places
        return tuple(word.identity for word, _ in words_at(chart, places))


def _is_structure(variable: Variable) -> bool:
    return variable.kind == "structure"


def _by_value(chart: Chart, variable: Variable) -> dict[str, Chart]:
    charts = {}
    for value in variable.values:
        with suppress(NoReading):
            charts[value] = restrict(chart, {variable.name: value})
    return charts
