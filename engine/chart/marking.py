"""Giving the rules of a built chart further contexts."""

from collections.abc import Mapping
from dataclasses import replace

from engine.chart.contexts import Context
from engine.chart.graph import Chart


def with_contexts(chart: Chart, by_rule: Mapping[int, Context]) -> Chart:
    """Each of these rules holds only where its old context and its new one both do."""
    numbers = {context: number for number, context in enumerate(chart.contexts)}
    rule_context = chart.rule_context.copy()
    for rule, context in by_rule.items():
        both = chart.contexts[rule_context[rule]] & context
        rule_context[rule] = numbers.setdefault(both, len(numbers))
    return replace(chart, contexts=tuple(numbers), rule_context=rule_context)
