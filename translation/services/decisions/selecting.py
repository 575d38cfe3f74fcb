"""Selecting on a target's stored chart, under the decisions in force."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from engine.chart import variables
from engine.chart.graph import Chart, NoReading
from engine.chart.storage import load_chart
from engine.facts.outcomes import outcomes
from engine.selection.draft import Draft
from engine.selection.selection import Selection
from translation.language_names import language_name
from translation.models import Project, Scope, State, Target
from translation.models.decision import FACT
from translation.services.decisions.applicable import Applied, TargetDecisions, for_engine
from translation.services.decisions.decision_wording import describe, describe_conflicts
from translation.services.resources.loading import propagator_for

Change = tuple[Target, str, State]


class Selected(NamedTuple):
    selection: Selection
    dropped: list[Applied]  # the stated decisions for which the chart has no reading


def chart_of(target: Target) -> Chart | None:
    return load_chart(bytes(target.chart.data)) if hasattr(target, "chart") else None


def reading_of(target: Target) -> Draft | None:
    return Draft.from_json(target.reading) if target.reading else None


def selection_under(chart: Chart, decided: TargetDecisions) -> Selection:
    return apply_decisions(chart, decided).selection


def apply_decisions(chart: Chart, decided: TargetDecisions) -> Selected:
    """Selects under the decisions. If the chart cannot follow them all, wider ones give way."""
    with suppress(NoReading):
        return Selected(Selection(chart, for_engine(decided)), [])
    kept, dropped = [each for each in decided if not each.stated], []
    stated = (each for each in decided if each.stated)
    for each in sorted(stated, key=lambda each: Scope.values.index(each.decision.scope)):
        try:
            Selection(chart, for_engine([*kept, each]))
            kept.append(each)
        except NoReading:
            dropped.append(each)
    return Selected(Selection(chart, for_engine(kept)), dropped)


def reselect(
    target: Target, chart: Chart, decided: TargetDecisions, chosen: Selected
) -> Change | None:
    """Rewrites an untouched draft. Any other text only gets new choice points and flags."""
    earlier, remarks = reading_of(target), _remarks(target)
    if target.is_untouched:
        reading = chosen.selection.draft()
        _explain_draft(target, reading.text, decided, chosen.dropped, chart)
        target.reading = reading.to_json()
        state = State.DRAFT if reading.text else State.EMPTY
    else:
        reading = chosen.selection.review(target.text, earlier.pins if earlier else ())
        annotate(target, reading, chart, decided)
        state = State(target.state)
    is_same = reading == earlier and remarks == _remarks(target)
    return None if is_same else (target, reading.text, state)


def reword(
    target: Target, chart: Chart, decided: TargetDecisions, chosen: Selected
) -> Change | None:
    """The quick part of `reselect` for a draft: its text, without the choice points."""
    return take_text(target, chosen.selection.text(), decided, chosen.dropped, chart)


def take_text(
    target: Target,
    text: str,
    decided: TargetDecisions,
    dropped: Sequence[Applied] = (),
    chart: Chart | None = None,
) -> Change | None:
    remarks = _remarks(target)
    _explain_draft(target, text, decided, dropped, chart)
    if text == target.text and remarks == _remarks(target):
        return None
    target.reading = None
    return target, text, State.DRAFT if text else State.EMPTY


def annotate(target: Target, reading: Draft, chart: Chart, decided: TargetDecisions) -> None:
    """Sets the choice points and remarks of a text that a person typed or picked."""
    stated = [each for each in decided.shown if each.stated]
    shown = implied_by(decided.project, chart, reading.text) if stated else []
    against = [each for each in stated if contradicts(shown, chart, each.variable, each.value)]
    target.reading = reading.to_json()
    _remark(target, decided, [each for each in stated if each not in against], against)


def implied_by(project: Project, chart: Chart, text: str) -> list[variables.Decision]:
    return propagator_for(project).implied(chart.source.text, chart.language, text, chart)


def contradicts(shown: list[variables.Decision], chart: Chart, name: str, value: str) -> bool:
    for variable in chart.variables:
        if variable.name == name and (own := variable.value_like(value)):
            return any(each.variable == name and each.value != own for each in shown)
    return False


def _explain_draft(
    target: Target,
    text: str,
    decided: TargetDecisions,
    dropped: Sequence[Applied],
    chart: Chart | None,
) -> None:
    """Sets a draft's remarks. Inferences are named only if they made a difference."""
    reasons = [each for each in decided.shown if each not in dropped]
    stated = [each for each in reasons if each.stated]
    is_steered = bool(target.chart.evidence) and text != target.chart.unaided
    if chart and len(stated) < len(reasons) and not is_steered:
        firm = [each for each in decided if each.stated and each not in dropped]
        reasons = reasons if Selection(chart, for_engine(firm)).text() != text else stated
    if is_steered:
        # A stated decision may be all that has changed the text since it was unaided.
        target.is_steered = bool(target.chart.unaided) and (target.is_steered or not stated)
    else:
        target.is_steered = len(stated) < len(reasons)
    has_time = chart is not None or text == target.text
    reasons, unfinished = _checked(target, text, decided, reasons, has_time=has_time)
    _remark(target, decided, reasons, [*dropped, *unfinished])
    if is_steered and not target.explanation:
        target.explanation = _witnesses(target.chart.evidence)


def _checked(
    target: Target, text: str, decided: TargetDecisions, reasons: list[Applied], *, has_time: bool
) -> tuple[list[Applied], list[Applied]]:
    """Returns the reasons that a draft bears out, and the stated facts that it fails to follow.

    A sweep from previews has no time to read, so a changed draft waits for its second pass.
    """
    facts = [each for each in decided if each.decision.kind == FACT and each.stated]
    others = [each for each in reasons if each not in facts]
    if not (facts and has_time):
        return others, []
    source, values = target.segment.source, {each.variable: each.value for each in facts}
    found = outcomes(source, decided.project.source_language, text, target.language, values)
    # A wording that shows no form at all may still have been chosen for the decision's sake.
    borne_out = {"followed"} | (
        {"not shown"} if text != target.chart.previews.get("", text) else set()
    )
    followed = [
        each for each in facts if each in reasons and found[each.variable].state in borne_out
    ]
    unfinished = [each for each in facts if found[each.variable].state == "unfinished"]
    return [each for each in reasons if each in others or each in followed], unfinished


def _remark(
    target: Target, decided: TargetDecisions, reasons: list[Applied], against: Sequence[Applied]
) -> None:
    lines = describe(each.decision for each in reasons) + describe_conflicts(decided.disputed)
    target.explanation = "\n".join(lines)
    target.contradiction = "\n".join(describe(a.decision for a in against if a.decision.shared))
    target.disputed, target.has_question = bool(decided.disputed), decided.has_question


def _remarks(target: Target) -> tuple[str | bool, ...]:
    flags = target.disputed, target.has_question, target.is_steered
    return target.explanation, target.contradiction, *flags


def _witnesses(evidence: dict[str, dict[str, str]]) -> str:
    credits = (
        language_name(language) + (f" by {own['author']}" if own["author"] else "")
        for language, own in sorted(evidence.items())
    )
    return f"Follows what was confirmed in {' and in '.join(credits)}"
