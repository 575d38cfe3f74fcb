"""The segments behind a figure on a manager's page, across documents and languages."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from translation.models import DONE, Document, Project, Revision, State, Target, User
from translation.models.project import Analysis
from translation.services.decisions import conflicts, questions
from translation.services.managing import planning
from translation.services.revising import turns

SHOWN = {
    "open": "Not confirmed",
    "done": "Confirmed or approved",
    **dict(State.choices),
    "late": "Late",
    "blocked": "Blocked by a question",
    "conflict": "In conflict",
    "revised": "Revised and confirmed",
}


@dataclass(frozen=True)
class Criteria:
    show: str = ""
    language: str = ""
    document: Document | None = None
    band: str = ""
    # These narrow down "revised".
    days: int | None = None
    by: User | None = None
    origin: str | None = None

    @property
    def since(self) -> datetime | None:
        return timezone.now() - timedelta(days=self.days) if self.days else None


def targets_behind(project: Project, criteria: Criteria) -> QuerySet[Target]:
    """Returns the targets that a figure counts.

    Archived documents count only as work done, or when named.
    """
    targets = Target.objects.filter(document__project=project)
    if criteria.document:
        targets = targets.filter(document=criteria.document)
    elif criteria.show != "revised":
        targets = targets.filter(document__archived_at=None)
    if criteria.language:
        targets = targets.filter(language=criteria.language)
    if criteria.band:
        targets = targets.filter(pk__in=_in_band(project, criteria))
    if criteria.show == "revised":
        return _revised(targets, criteria)
    return targets.filter(_condition(criteria.show))


def _condition(show: str) -> Q:
    return {
        "open": ~Q(state__in=DONE),
        "done": Q(state__in=DONE),
        **{state: Q(state=state) for state in State.values},
        "late": planning.late(),
        "blocked": questions.BLOCKED,
        "conflict": conflicts.DISPUTED,
    }.get(show, Q())


def _in_band(project: Project, criteria: Criteria) -> list[int]:
    analyses = Analysis.objects.filter(document__project=project)
    if criteria.language:
        analyses = analyses.filter(language=criteria.language)
    bands = analyses.values_list("targets", flat=True)
    return [pk for by_band in bands for pk in by_band.get(criteria.band, ())]


def _revised(targets: QuerySet[Target], criteria: Criteria) -> QuerySet[Target]:
    """Those that were first confirmed in the period, or that one person worked on in it."""
    work = turns.work(Revision.objects.filter(target=OuterRef("pk")))
    finishing = work.filter(state__in=DONE)
    targets = targets.filter(Exists(finishing))
    if criteria.origin is not None:
        first = work.order_by("pk").values("origin")[:1]
        targets = targets.alias(started_from=first).filter(started_from=criteria.origin)
    if criteria.by:
        own = work.filter(author=criteria.by)
        return targets.filter(
            Exists(own.filter(created_at__gte=criteria.since) if criteria.since else own)
        )
    if criteria.since:
        return targets.exclude(Exists(finishing.filter(created_at__lt=criteria.since)))
    return targets
