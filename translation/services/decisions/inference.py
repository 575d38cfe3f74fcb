"""Keeping the inferred decisions equal to what the confirmed texts imply."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from translation.models import DONE, Decision, Project, StoredChart, Target
from translation.prepared import prepared
from translation.services.decisions import ledger
from translation.services.decisions.applicable import active_decisions, leanings
from translation.services.decisions.decision_wording import variable_named
from translation.services.decisions.selecting import chart_of
from translation.services.resources.loading import propagator_for
from translation.services.system import jobs
from translation.services.system.job_arguments import FollowTexts, SweepTexts


def texts_changed(project: Project, targets: Collection[Target]) -> None:
    """Queues the update of what depends on these texts. Call after saving a text or a state."""
    relied_on = _relied_on([target for target in targets if target.state not in DONE])
    changed = sorted(
        target.pk
        for target in targets
        if target.state in DONE
        or target.reading is None
        or (target.segment_id, target.language) in relied_on
    )
    if changed:
        jobs.gather(project, FollowTexts(written=changed))


def infer(project: Project, targets: Sequence[Target]) -> set[int]:
    """Stores the decisions that the targets' texts imply, and withdraws outdated ones.

    Call under the targets' lock. Returns the segments whose inferred decisions changed.
    """
    if not targets:
        return set()
    implied = {(t.segment_id, t.language): _implied(project, t) for t in targets}
    documents = {target.document_id for target in targets}
    ledger.lock(project)
    before = _leaning_values(documents)
    wanted = {_identity(each): each for own in implied.values() for each in own}
    stored = active_decisions(project).filter(stated=False, segment__in={s for s, _ in implied})
    outdated = [
        each
        for each in stored
        if (each.segment_id, each.language) in implied and not wanted.pop(_identity(each), None)
    ]
    if outdated or wanted:
        Decision.objects.filter(pk__in=[d.pk for d in outdated]).update(withdrawn_at=timezone.now())
        Decision.objects.bulk_create(wanted.values())
        for document, topic in {entry[:2] for entry in before ^ _leaning_values(documents)}:
            jobs.enqueue(project, SweepTexts(topic=topic, document=document))
    return {each.segment_id for each in (*outdated, *wanted.values()) if each.segment_id}


def _implied(project: Project, target: Target) -> list[Decision]:
    if target.state not in DONE or target.is_too_long:
        return []
    source, chart = target.segment.source, chart_of(target)
    shown = propagator_for(project).implied(source, target.language, target.text, chart)
    declared = {variable.name: variable for variable in chart.variables} if chart else {}
    decisions = []
    for each in shown:
        variable = declared.get(each.variable) or variable_named(each.variable, each.value)
        decision = ledger.new_decision(project, target.segment, variable, each.value)
        decision.stated, decision.confidence = False, round(each.confidence, 2)
        decision.author, decision.language = target.author, target.language
        decisions.append(decision)
    return decisions


def _identity(decision: Decision) -> tuple[str, str, str, str, float]:
    return decision.about, decision.source, decision.language, decision.value, decision.confidence


def _leaning_values(documents: Collection[int]) -> set[tuple[int, str, str]]:
    return {(*key, decision.value) for key, decision in leanings(documents).items()}


def _relied_on(targets: Sequence[Target]) -> set[tuple[int | None, str]]:
    """The segments and languages whose texts others follow."""
    if not (segments := {target.segment_id for target in targets}):
        return set()
    steered = {(segment, code) for segment, evidence in _steered(segments) for code in evidence}
    return steered | set(_inferred_from(segments))


@prepared
def _inferred_from(segments: set[int]) -> QuerySet[Decision, tuple[int | None, str]]:
    inferred = Decision.objects.filter(segment__in=segments, stated=False, withdrawn_at=None)
    return inferred.values_list("segment", "language")


@prepared
def _steered(segments: set[int]) -> QuerySet[StoredChart, tuple[int, Any]]:
    steered = StoredChart.objects.filter(~Q(evidence={}), target__segment__in=segments)
    return steered.values_list("target__segment", "evidence")
