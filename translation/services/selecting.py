"""Selecting on a target's stored chart, under the decisions in force."""

from collections.abc import Sequence

from engine.chart.graph import Chart, NoReading
from engine.chart.storage import load_chart
from engine.selection.draft import Draft
from engine.selection.selection import Selection
from translation.models import Cause, Decision, State, Target
from translation.services.decisions import describe, for_engine
from translation.services.targets import save_target


def chart_of(target: Target) -> Chart | None:
    return load_chart(bytes(target.chart.data)) if hasattr(target, "chart") else None


def reading_of(target: Target) -> Draft | None:
    return Draft.from_json(target.reading) if target.reading else None


def selection_under(chart: Chart, decisions: Sequence[Decision]) -> Selection:
    """If the chart cannot honour all the decisions, the oldest give way."""
    for oldest in range(len(decisions)):
        try:
            return Selection(chart, for_engine(decisions[oldest:]))
        except NoReading:
            continue
    return Selection(chart)


def has_reading(chart: Chart, decisions: Sequence[Decision]) -> bool:
    try:
        Selection(chart, for_engine(decisions))
    except NoReading:
        return False
    return True


def refresh(target: Target, chart: Chart, decisions: Sequence[Decision], cause: Cause) -> None:
    """Rewrites an untouched draft. Any other text only gets new choice points and flags."""
    earlier, remarks = reading_of(target), (target.explanation, target.contradiction)
    selection = selection_under(chart, decisions)
    if target.is_untouched:
        reading = selection.draft()
        text, state = reading.text, State.DRAFT if reading.text else State.EMPTY
    else:
        reading = selection.review(target.text, earlier.pins if earlier else ())
        text, state = target.text, State(target.state)
    annotate(target, reading, chart, decisions)
    if reading != earlier or remarks != (target.explanation, target.contradiction):
        save_target(target, text, state, cause)


def annotate(target: Target, reading: Draft, chart: Chart, decisions: Sequence[Decision]) -> None:
    against = contradicted(reading.text, chart, decisions)
    declared = {variable.name for variable in chart.variables}
    shared = [d for d in decisions if d.shared and d.variable in declared and d not in against]
    reasons = [decision for decision in shared if decision.stated]
    if target.is_untouched and _swayed(reading, chart, decisions):
        reasons = shared
    target.reading = reading.to_json()
    target.explanation = describe(reasons)
    target.contradiction = describe(decision for decision in against if decision.shared)


def contradicted(text: str, chart: Chart, decisions: Sequence[Decision]) -> list[Decision]:
    stated = [decision for decision in decisions if decision.stated]
    if not stated:
        return []
    implied: dict[str, set[str]] = {}
    for decision in Selection(chart).implied(text):
        implied.setdefault(decision.variable, set()).add(decision.value)
    return [d for d in stated if d.variable in implied and d.value not in implied[d.variable]]


def _swayed(reading: Draft, chart: Chart, decisions: Sequence[Decision]) -> bool:
    """Whether inferred decisions made a difference to the draft."""
    stated = [decision for decision in decisions if decision.stated]
    return len(stated) < len(decisions) and selection_under(chart, stated).text() != reading.text
