"""Running the checks on targets.

They run whenever a row is shown. Their results are stored only when a list is filtered by them.
"""

import time
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import F, Min, QuerySet

from engine.errors import InputError
from translation.checks.case import Case
from translation.checks.registry import Fault, find_faults
from translation.models import DONE, Document, Job, Project, State, Target
from translation.models.target import FaultLevel
from translation.prepared import prepared
from translation.services.resources.termbase import termbase_of
from translation.services.system import jobs
from translation.services.system.job_arguments import Check
from translation.services.targets import locked_target, save_remarks, update_rows

BATCH = 200
SECONDS_A_REQUEST = 0.25
SECONDS_A_TURN = 1.5
MOST_ELSEWHERE = 2

# By source and plural form: each confirmed text, and the first position that has it.
Translations = dict[tuple[str, str], list[tuple[str, int]]]


def faults_of(project: Project, targets: Sequence[Target]) -> dict[int, list[Fault]]:
    """Runs the checks on targets, and returns their faults.

    By id, for targets of one document and language. Dismissed warnings are left out.
    """
    confirmed = _confirmed_translations(targets)
    return {
        target.pk: [
            fault
            for fault in find_faults(_case(project, target, target.text, confirmed))
            if fault["is_error"] or fault["key"] not in target.dismissed
        ]
        if target.state != State.EMPTY
        else []
        for target in targets
    }


def first_error(project: Project, target: Target, text: str) -> str:
    """What keeps the text from being confirmed, if anything does."""
    faults = find_faults(_case(project, target, text, {}))
    return next((fault["message"] for fault in faults if fault["is_error"]), "")


def dismiss(target: Target, key: str) -> Target:
    project = target.document.project
    with locked_target(target) as target:
        for fault in faults_of(project, [target])[target.pk]:
            if fault["key"] == key and fault["is_error"]:
                raise InputError("An error cannot be dismissed.")
            if fault["key"] == key:
                target.dismissed = [*target.dismissed, key]
                save_remarks([target])
    return target


def recall_dismissed(target: Target) -> Target:
    with locked_target(target) as target:
        target.dismissed = []
        save_remarks([target])
    return target


def catch_up(document: Document, language: str, seconds: float = SECONDS_A_REQUEST) -> int:
    """Stores results for a while, and leaves the rest to a job. Returns how many are left."""
    due, deadline = unchecked(document, language), time.monotonic() + seconds
    position = 0
    while time.monotonic() < deadline:
        if not (position := _check_batch(document.project, due.filter(position__gt=position))):
            return 0
    if left := due.count():
        jobs.enqueue(document.project, Check(document=document.pk, language=language))
    return left


def check_document(job: Job) -> None:
    wanted = Check.of(job)
    if document := job.project.documents.filter(pk=wanted.document).first():
        catch_up(document, wanted.language, SECONDS_A_TURN)


def unchecked(document: Document, language: str) -> QuerySet[Target]:
    return document.targets.filter(language=language).exclude(
        checked_version=F("version"), checked_termbase=document.project.termbase_version
    )


@transaction.atomic
def _check_batch(project: Project, due: QuerySet[Target]) -> int:
    """Checks a batch of targets, and stores the results.

    Returns the last position checked. It waits for no writer, so it cannot deadlock.
    """
    free = due.select_for_update(skip_locked=True, no_key=True, of=["self"])
    targets = list(free.select_related("segment").defer("reading").order_by("position")[:BATCH])
    found = faults_of(project, targets)
    for target in targets:
        faults = found[target.pk]
        levels = (FaultLevel.ERROR if f["is_error"] else FaultLevel.WARNING for f in faults)
        target.faults = sorted({fault["check"] for fault in faults})
        target.fault_level = max(levels, default=FaultLevel.NONE)
        target.checked_version, target.checked_termbase = target.version, project.termbase_version
    update_rows(targets, ["faults", "fault_level", "checked_version", "checked_termbase"])
    return targets[-1].position if targets else 0


def _case(project: Project, target: Target, text: str, confirmed: Translations) -> Case:
    others = [
        (other, f"segment {position}")
        for other, position in confirmed.get((target.segment.source, target.plural), [])
        if other != text and position != target.position
    ]
    return Case(
        source=target.segment.source,
        target=text,
        source_language=project.source_language,
        language=target.language,
        codes=target.codes,
        max_length=target.segment.max_length,
        is_plural=bool(target.plural),
        termbase=termbase_of(project),
        elsewhere=others[:MOST_ELSEWHERE],
        contradictions=target.contradiction.splitlines(),
    )


def _confirmed_translations(targets: Sequence[Target]) -> Translations:
    found: Translations = defaultdict(list)
    if targets:
        sources = {target.segment.source for target in targets}
        rows = _confirmed(targets[0].document_id, targets[0].language, sources)
        for source, plural, text, position in rows:
            found[source, plural].append((text, position))
    return found


@prepared
def _confirmed(document: int, language: str, sources: set[str]) -> QuerySet[Target, Any]:
    done = Target.objects.filter(document=document, language=language, state__in=DONE)
    rows = done.filter(segment__source__in=sources).values_list("segment__source", "plural", "text")
    return rows.annotate(at=Min("position")).order_by("at")
