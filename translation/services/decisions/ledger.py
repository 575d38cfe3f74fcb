"""Entering and withdrawing decisions, and sending word to the drafts that they reach."""

from collections.abc import Iterable

from django.db.models import Q
from django.utils import timezone

from engine.chart import variables
from engine.chart.variables import Variable
from engine.inference.topics import topic
from engine.text.codes import plain
from translation.models import Decision, Project, Scope, Segment
from translation.models.decision import ACTIVE
from translation.services.decisions.decision_wording import meaning
from translation.services.system import jobs, locks
from translation.services.system.job_arguments import PropagateToSegments, SweepTexts
from translation.services.system.locks import Lock


def lock(project: Project) -> None:
    """Locks the project's decisions until the transaction ends. Lock any segments before this."""
    locks.hold(Lock.LEDGER, project.pk)


def new_decision(project: Project, segment: Segment, variable: Variable, value: str) -> Decision:
    """Returns an unsaved decision: stated, with no author, for this place alone."""
    decision = Decision(
        project=project,
        document_id=segment.document_id,
        segment=segment,
        source=segment.source,
        start=variable.start,
        end=variable.end,
        variable=variable.name,
        kind=variable.kind,
        topic=topic(segment.source, project.source_language, variable),
        value=value,
        shared=variable.shared,
        stated=True,
        subject=plain(segment.source[variable.start : variable.end]),
        meaning=meaning(project, segment.source, variables.Decision(variable.name, value)),
    )
    decision.aim()
    return decision


def enter(decision: Decision) -> Decision:
    """Stores a decision over its author's last on that question. Returns the one in force."""
    decision.aim()
    earlier = list(Decision.objects.filter(_gives_way_to(decision)).exclude(pk=decision.pk))
    decision.ruling |= any(each.ruling for each in earlier)
    if decision.pk is None:
        for each in earlier:
            if (each.value, each.ruling) == (decision.value, decision.ruling):
                return each
    decision.save()
    Decision.objects.filter(pk__in=[each.pk for each in earlier]).update(
        withdrawn_at=timezone.now(), replaced_by=decision
    )
    _announce(decision, widely=bool(earlier) or not _is_echo(decision))
    return decision


def withdraw(decision: Decision) -> None:
    """Withdraws a decision, and reinstates those that it replaced."""
    decision.withdrawn_at = timezone.now()
    decision.save(update_fields=["withdrawn_at"])
    _reinstate(decision.replaced.all())
    _announce(decision)


def move(decision: Decision, scope: str) -> None:
    """Changes a decision's scope. Narrowing it reinstates the one that it replaced more widely."""
    _announce(decision)
    decision.scope = scope
    enter(decision)
    _reinstate(decision.replaced.filter(scope__in=Scope.values[Scope.values.index(scope) + 1 :]))


def _is_echo(decision: Decision) -> bool:
    """Whether a colleague in the same language has said the same, so that no draft will change."""
    same = Decision.objects.filter(ACTIVE, project=decision.project_id, stated=True)
    said = {name: getattr(decision, name) for name in ("about", "value", "language", "ruling")}
    return same.filter(**said).exclude(pk=decision.pk).exists()


def _announce(decision: Decision, *, widely: bool = True) -> None:
    if decision.shared and decision.segment_id:
        jobs.enqueue(decision.project, PropagateToSegments(segments=[decision.segment_id]))
    if widely and decision.scope != Scope.PLACE:
        document = decision.document_id if decision.scope == Scope.DOCUMENT else None
        jobs.enqueue(decision.project, SweepTexts(topic=decision.topic, document=document))


def _reinstate(replaced: Iterable[Decision]) -> None:
    for each in replaced:
        if not Decision.objects.filter(_gives_way_to(each)).exists():
            each.withdrawn_at = None
            _announce(each)
        each.replaced_by = None
        each.save(update_fields=["withdrawn_at", "replaced_by"])


def _gives_way_to(decision: Decision) -> Q:
    same = Q(project=decision.project_id, about=decision.about, stated=True, withdrawn_at=None)
    if not decision.shared:
        return same
    own = Q(author=decision.author_id)
    return same & (own | Q(ruling=True) if decision.ruling else own)
