"""Decoding segments into charts, and storing each with its draft."""

import logging
import time
from collections import defaultdict
from collections.abc import Sequence

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Q, QuerySet

from engine.chart.graph import Chart
from engine.chart.storage import dump_chart
from engine.translator import Translator
from translation.models import Cause, Job, JobKind, Project, State, StoredChart, Target
from translation.services import jobs
from translation.services.decisions import for_engine, in_force
from translation.services.selecting import has_reading, refresh
from translation.services.targets import locked_targets, save_target
from translation.services.translators import translator_for

log = logging.getLogger(__name__)

BATCH = 48
SECONDS_A_TURN = 1.5


def draft_wanted(job: Job) -> None:
    """Drafts from the top of every document down, then goes to the back of the queue."""
    project, started = job.project, time.monotonic()
    while time.monotonic() < started + SECONDS_A_TURN:
        targets = list(wanted(project).select_related("segment").order_by("position")[:BATCH])
        if not targets:
            return
        # Read after the targets, so that the model is at least as new as the wish for a draft.
        project.refresh_from_db()
        draft_targets(project, targets, Cause.DRAFTED)
        _clear_wishes(project, targets)
    jobs.enqueue(JobKind.DRAFT, project)


def wanted(project: Project) -> QuerySet[Target]:
    return Target.objects.filter(document__project=project, draft_wanted_at__isnull=False)


def draft_targets(project: Project, targets: Sequence[Target], cause: Cause) -> None:
    by_language = defaultdict(list)
    for target in targets:
        by_language[target.language].append(target)
    for language, group in by_language.items():
        if translator := translator_for(project, language):
            _draft(project, translator, group, cause)


def _draft(
    project: Project, translator: Translator, targets: Sequence[Target], cause: Cause
) -> None:
    """A segment that the engine fails on must not hold up the rest of the project."""
    try:
        charts = translator.charts([target.segment.source for target in targets])
        by_id = dict(zip((target.pk for target in targets), charts, strict=True))
        _store(project, translator, by_id, cause)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        if len(targets) > 1:
            for target in targets:
                _draft(project, translator, [target], cause)
        else:
            log.exception("Target %s could not be drafted", targets[0].pk)
            _note_failure(targets[0])


def _note_failure(failed: Target) -> None:
    with locked_targets([failed.pk]) as targets:
        for target in targets:
            if target.state == State.EMPTY:
                target.explanation = "The engine could not draft this segment."
                save_target(target, "", State.EMPTY, Cause.DRAFTED)


def _store(
    project: Project, translator: Translator, charts: dict[int, Chart], cause: Cause
) -> None:
    with locked_targets(charts) as targets:
        decisions, rows = in_force(targets), []
        for target in targets:
            chart, own = charts[target.pk], decisions[target.pk]
            if own and not has_reading(chart, own):
                chart = translator.chart(target.segment.source, for_engine(own))
            rows.append(StoredChart(target=target, data=dump_chart(chart), model=project.model))
            refresh(target, chart, own, cause)
        StoredChart.objects.bulk_create(
            rows, update_conflicts=True, unique_fields=["target"], update_fields=["data", "model"]
        )


@transaction.atomic
def _clear_wishes(project: Project, targets: Sequence[Target]) -> None:
    """A target that was asked for again meanwhile stays wanted."""
    served = Q(pk__in=[])
    for target in targets:
        served |= Q(pk=target.pk, draft_wanted_at=target.draft_wanted_at)
    if project.languages_without_model:
        newest = max(target.draft_wanted_at for target in targets if target.draft_wanted_at)
        served |= Q(language__in=project.languages_without_model, draft_wanted_at__lte=newest)
    free = wanted(project).filter(served).select_for_update(skip_locked=True, of=["self"])
    Target.objects.filter(pk__in=free.values("pk")).update(draft_wanted_at=None)
