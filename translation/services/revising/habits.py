"""Learning from confirmed texts which choice points a project wants, and how much it edits."""

import time
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from django.db import transaction
from django.db.models import Count, Q

from engine.errors import InputError
from engine.selection.draft import Draft
from engine.selection.history import History, adjusted, history_of
from translation.models import DONE, Job, Project, Target
from translation.models.habits import RevisingHabits
from translation.services.decisions import applicable
from translation.services.decisions.selecting import chart_of, reading_of, selection_under
from translation.services.system.job_arguments import Adapt

MOST_COUNTS = 4000
MOST_A_JOB = 40  # targets
KEPT_FOR = 20  # seconds, by each process
_NOT_DRAFTS = ("", "file", "memory", "repeat")


def learn_habits(job: Job) -> None:
    """Counts each target once: when it is first finished, and only if its draft was on show."""
    finished = Target.objects.filter(pk__in=Adapt.of(job).ids[-MOST_A_JOB:], state__in=DONE)
    first_time = finished.annotate(times=Count("revisions", filter=Q(revisions__state__in=DONE)))
    targets = list(first_time.filter(times=1).exclude(origin__in=_NOT_DRAFTS))
    in_force, learnt = applicable.in_force(targets), defaultdict[str, Counter[str]](Counter)
    for target in targets:
        with suppress(InputError):  # the job that follows the text reports a damaged chart
            if not target.is_too_long and (chart := chart_of(target)):
                draft = selection_under(chart, in_force[target.pk]).review(target.draft)
                learnt[target.language].update(history_of(draft, target.text, target.language))
    for language, counts in learnt.items():
        _add(job.project, language, counts)


def reading_for_revisor(project: Project, target: Target) -> Draft | None:
    """The stored reading, with the marks and the order of options that the project has taught.

    Words that someone has typed or picked are as they want them, and lose their underline.
    """
    if (reading := reading_of(target)) is None:
        return None
    reading = adjusted(reading, habits_of(project, target.language))
    if target.is_untouched or not target.draft:
        return reading
    choices = (
        each if reading.text[each.start : each.end] in target.draft else replace(each, likelihood=0)
        for each in reading.choices
    )
    return replace(reading, choices=tuple(choices))


def habits_of(project: Project, language: str) -> History:
    return _stored(project.pk, language, time.monotonic() // KEPT_FOR)


@lru_cache(maxsize=64)
def _stored(project: int, language: str, period: float) -> History:
    rows = RevisingHabits.objects.filter(project=project, language=language)
    return rows.values_list("counts", flat=True).first() or {}


@transaction.atomic
def _add(project: Project, language: str, counts: Counter[str]) -> None:
    """When there are too many counts, those with the least evidence go."""
    rows = RevisingHabits.objects.select_for_update()
    row, _ = rows.get_or_create(project=project, language=language)
    counts.update(row.counts)
    row.counts = {name: round(count, 3) for name, count in counts.most_common(MOST_COUNTS)}
    row.save()
