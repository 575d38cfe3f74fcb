"""What decisions do to a chart."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from engine.chart.contexts import NEVER, Context
from engine.chart.graph import Chart
from engine.chart.restriction import restrict
from engine.chart.variables import Decision
from engine.compiled import Ints

# A wording that shows the stated value beats one that merely does not contradict it.
_STATED_BONUS = 3.0
_INFERRED_BONUS = 3.0  # times -ln(1 - confidence), so that independent evidence adds up


def stated_values(chart: Chart, decisions: Iterable[Decision]) -> dict[str, str]:
    """Of two decisions on one variable the later stands. Those on others' variables are ignored."""
    return {each.variable: each.value for each in _own(chart, decisions) if each.stated}


def _own(chart: Chart, decisions: Iterable[Decision]) -> Iterator[Decision]:
    variables = {variable.name: variable for variable in chart.variables}
    for each in decisions:
        if each.variable in variables and (
            value := variables[each.variable].value_like(each.value)
        ):
            yield replace(each, value=value)


def under(chart: Chart, stated: Mapping[str, str], inferred: Iterable[Decision] = ()) -> Chart:
    """The chart restricted by the stated values and re-weighted by the inferred decisions."""
    chart = restrict(chart, stated)
    leanings = [(name, value, _STATED_BONUS) for name, value in stated.items()]
    leanings += [
        (each.variable, each.value, -_INFERRED_BONUS * math.log(1 - min(each.confidence, 0.99)))
        for each in _own(chart, inferred)
        if not each.stated and each.variable not in stated
    ]
    if not leanings:
        return chart
    bonus = [
        math.fsum(weight * _support(context, name, value) for name, value, weight in leanings)
        for context in chart.contexts
    ]
    return chart.with_scores(chart.graph.score + np.array(bonus)[chart.edge_context])


def settled_by(chart: Chart, edges: Ints) -> dict[str, str]:
    """The values that a reading with these edges commits itself to."""
    values: dict[str, str] = {}
    for context in set(chart.rule_context[chart.graph.rule[edges]].tolist()):
        values |= chart.contexts[context].settled
    return values


def _support(context: Context, name: str, value: str) -> int:
    if name not in context.names:
        return 0
    return -1 if context.given({name: value}) == NEVER else int(name in context.settled)
