"""Giving the rules of a built chart further contexts."""

from collections.abc import Mapping
from dataclasses import replace

from engine.chart.contexts import Context
from engine.chart.graph import Chart, NoReading
from engine.chart.restriction import restrict
from engine.chart.viterbi import viterbi


def with_contexts(chart: Chart, by_rule: Mapping[int, Context]) -> Chart:
    """Each of these rules holds only where its old context and its new one both do."""
    numbers = {context: number for number, context in enumerate(chart.contexts)}
    rule_context = chart.rule_context.copy()
    for rule, context in by_rule.items():
        both = chart.contexts[rule_context[rule]] & context
        rule_context[rule] = numbers.setdefault(both, len(numbers))
    return replace(chart, contexts=tuple(numbers), rule_context=rule_context)


def keeping_best_reading(old: Chart, new: Chart) -> Chart:
    """`new`, but with the contexts of `old` if its own would rule the best reading out.

    That happens where two words of one translation are linked to a token in different senses.
    """
    if new.rule_context is old.rule_context:
        return new
    unmarked = replace(new, contexts=old.contexts, rule_context=old.rule_context)
    return unmarked if _best_score(new) < _best_score(unmarked) - 1e-3 else new


def _best_score(chart: Chart) -> float:
    try:
        return float(viterbi(restrict(chart).graph).inside[-1])
    except NoReading:
        return float("-inf")
