"""From a forest to the chart that is stored."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.chart.graph import Chart, NoReading
from engine.chart.restriction import restrict
from engine.chart.trimming import compact
from engine.chart.union import join, unite
from engine.chart.viterbi import viterbi
from engine.compiled import Flags, Floats
from engine.decoding.pruning import prune
from engine.decoding.search import Search, without_sentence_marks
from engine.forest import Built, Preference
from engine.model.trained import Model

_READINGS_PER_TOKEN = 30
_SEARCH_BONUS = 4.0  # keeps preferred rules in the beam without driving the others out
_FORCE = 40.0
_LEAD, _TRAIL = 2.0, 3.0
_MOST_EXTRA_SEARCHES = 8
_SCORE_STEP = 1 / 32  # coarser scores store in less space


def decode(built: Built, model: Model | None, stated: Mapping[str, str]) -> Chart:
    """The chart of the forest's readings that allow the stated values.

    Without a model nothing is pruned: the chart has every reading that was proposed.
    """
    parts, composed = [], 0.0
    with suppress(NoReading):
        chart, composed = _decoded(built, model, stated)
        parts.append(chart)
    for chart, lead in built.subcharts:
        with suppress(NoReading):
            parts.append(_with_best_score(restrict(chart, stated), composed + lead))
    if not parts:
        raise NoReading("No translation in the chart agrees with the decisions.")
    return compact(join(parts) if len(parts) > 1 else parts[0])


def _decoded(built: Built, model: Model | None, stated: Mapping[str, str]) -> tuple[Chart, float]:
    """The forest without its subcharts, and the score from which leads are measured."""
    forest, preferences = restrict(built.chart, stated), built.preferences
    parts = (
        [forest]
        if model is None
        else list(
            _searches(Search(built.source, forest, model, built.other_languages), preferences)
        )
    )
    parts = [without_sentence_marks(part) for part in parts]
    bonus = _leading_bonus(unite(parts), preferences)
    parts = [_with_bonus(part, bonus) for part in parts]
    if model is not None:
        protected = [rules for each in preferences for rules in each.alternatives]
        readings = _READINGS_PER_TOKEN * (len(built.source.tokens) + 2)
        main = prune(parts[0], readings, protected)
        parts = [main, *(prune(part, readings // 6, protected) for part in parts[1:])]
    chart, composed = _with_branches_ranked(unite(parts), built.branch_leads)
    if model is not None:
        chart = chart.with_scores(np.round(chart.graph.score / _SCORE_STEP) * _SCORE_STEP)
    return chart, composed


def _searches(search: Search, preferences: Sequence[Preference]) -> Iterator[Chart]:
    """The main search, then one more for each preferred wording that fell out of its beam."""
    bonus = np.zeros(search.rules, np.float32)
    for preference in preferences:
        bonus += _SEARCH_BONUS * preference.leads * preference.rules
    yield (main := search.run(bonus))
    pushes = []
    for preference in preferences:
        possible = (rules for rules in preference.alternatives if search.has(rules))
        pushes += [_FORCE * rules for rules in possible if not rules[main.graph.rule].any()]
        if preference.must_be_avoidable:
            pushes.append(-_FORCE * preference.rules)
    for push in pushes[:_MOST_EXTRA_SEARCHES]:
        yield search.run(bonus + push, narrow=True)


def _leading_bonus(chart: Chart, preferences: Sequence[Preference]) -> Floats:
    """[rule]: just enough for preferred wordings to lead, so that the rest stay on offer."""
    bonus = np.zeros(len(chart.rule_context), np.float32)
    for preference in preferences:
        if preference.is_lifted and not preference.leads:
            through = viterbi(_with_bonus(chart, bonus).graph).through
            behind = through.max() - _best(through, preference.rules[chart.graph.rule])
            bonus += np.clip(behind - _TRAIL, 0, _FORCE) * preference.rules
        elif preference.leads:
            current = _with_bonus(chart, bonus)
            through = viterbi(current.graph).through
            with_each = [_best(through, each[chart.graph.rule]) for each in preference.alternatives]
            worst = min((score for score in with_each if score > -np.inf), default=np.inf)
            without = viterbi(_with_bonus(current, -1000.0 * preference.rules).graph).inside[-1]
            bonus += np.clip(without - worst + _LEAD, 0, _FORCE) * preference.rules
    return bonus


def _with_branches_ranked(chart: Chart, leads: Mapping[int, float]) -> tuple[Chart, float]:
    graph, through = chart.graph, viterbi(chart.graph).through
    is_composed = ~np.isin(graph.rule, list(leads)) & (
        np.arange(len(through)) >= graph.first_edge[-2]
    )
    composed = _best(through, is_composed) if is_composed.any() else 0.0
    score = graph.score.copy()
    for rule, lead in leads.items():
        score[graph.rule == rule] += composed + lead - _best(through, graph.rule == rule)
    return replace(chart, graph=graph._replace(score=score)), composed


def _with_best_score(chart: Chart, best: float) -> Chart:
    score = chart.graph.score.copy()
    score[chart.graph.first_edge[-2] :] += best - viterbi(chart.graph).inside[-1]
    return chart.with_scores(score)


def _best(through: Floats, edges: Flags) -> float:
    return float(through[edges].max(initial=-np.inf))


def _with_bonus(chart: Chart, bonus: Floats) -> Chart:
    return chart.with_scores(chart.graph.score + bonus[chart.graph.rule])
