"""The job that gives a chart and a draft to every target that wants one."""

import logging
import time
from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime
from itertools import accumulate
from zlib import crc32

from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import Min, Q, QuerySet

from engine.format_versions import NewerFormat
from engine.parallel import in_parallel
from engine.text.lemmas import has_lemmas
from translation.models import Cause, Document, Job, Project, State, StoredChart, Target
from translation.models.question import SharedVariable
from translation.models.target import MAX_DRAFTED_CHARACTERS
from translation.services.drafts import engine_backlog, failures
from translation.services.drafts.charting import chart_targets, claim_charts
from translation.services.drafts.drafter import Drafter
from translation.services.resources.encoder import loaded_encoder
from translation.services.resources.neural import neural_model_for, neural_use
from translation.services.system import jobs, locks, metrics
from translation.services.system.job_arguments import DraftApart, DraftWanted
from translation.services.system.locks import Lock
from translation.services.targets import locked_targets, save_targets

log = logging.getLogger(__name__)

BATCH = 48
NEURAL_BATCH = 400  # words, so that a revisor's own jobs wait a few seconds at most
FIRST_NEURAL_BATCH = 150  # about what a screen shows
FIRST_SCREEN = 12  # segments
SECONDS_A_TURN = 1.5
UNTRANSLATED = "No draft: this segment did not come back translated."
TOO_LONG = f"No draft: this is over the limit of {MAX_DRAFTED_CHARACTERS:,} characters. Split it."
DEATHS_ALONE, MOST_SET_ASIDE = 2, 20


def run_drafting(job: Job) -> None:
    """The handler of drafting jobs. If a batch has killed a worker, each target is tried alone."""
    if DraftApart.fits(job):
        _draft_apart(job, DraftApart.of(job).apart)
    elif (begun := DraftWanted.of(job).begun) and job.losses and _may_be_at_fault(job.project):
        with transaction.atomic():
            for pk in begun:
                jobs.enqueue(job.project, DraftApart([pk]))
            jobs.enqueue(job.project, DraftWanted())
    else:
        _draft_wanted(job)


def _draft_wanted(job: Job) -> None:
    """Drafts from the top of every document down, then goes to the back of the queue.

    Workers share a project by language: each takes the one that is furthest behind and free.
    """
    project, started = job.project, time.monotonic()
    while time.monotonic() < started + SECONDS_A_TURN:
        if not (languages := _languages_due(project)):
            _load_ahead(project)
            return
        if not any(_draft_batch(job, language, len(languages)) for language in languages):
            return  # the workers that have those languages go on with them
    jobs.enqueue(project, DraftWanted())


def get_ready() -> None:
    """Has a new worker load the likeliest next project, which is the latest document's."""
    if latest := Document.objects.select_related("project").order_by("pk").last():
        jobs.enqueue(latest.project, DraftWanted())


def wanted(project: Project) -> QuerySet[Target]:
    return Target.objects.filter(document__project=project, draft_wanted_at__isnull=False)


def lock_number(project: Project, language: str) -> int:
    return crc32(f"{project.pk} {language}".encode()) >> 1


def draft_targets(project: Project, targets: Sequence[Target], cause: Cause) -> None:
    """Makes and stores charts for targets of any languages. Call without holding a lock."""
    by_language = defaultdict(list)
    documents = project.documents.in_bulk({target.document_id for target in targets})
    for target in (each for each in targets if each.document_id in documents):
        target.document = documents[target.document_id]  # read now, as it may soon be deleted
        if not target.is_too_long:
            by_language[target.language].append(target)
        elif target.state == State.EMPTY and target.explanation != TOO_LONG:
            _withdraw_drafts(project, [target.pk], cause, _database_time(), TOO_LONG)
    for language, group in by_language.items():
        started_at = _database_time()
        project.refresh_from_db()  # the model is then at least as new as any wish for a draft
        engine_backlog.request(project, language, group)
        drafter = Drafter(project, language, group)
        drafter.generate(group)
        if possible := list(filter(drafter.can_draft, group)):
            _draft(project, drafter, possible, cause, started_at)
        if left := [target.pk for target in group if drafter.was_left_by_model(target)]:
            _withdraw_drafts(project, left, cause, started_at, UNTRANSLATED)
        drafts = (t for t in group if t.state == State.DRAFT and t.pk not in left)
        if stale := [target.pk for target in drafts if not drafter.can_draft(target)]:
            _withdraw_drafts(project, stale, cause, started_at)


def _database_time() -> datetime:
    """The one clock that workers on several machines share."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT clock_timestamp()")
        return cursor.fetchone()[0]


def _load_ahead(project: Project) -> None:
    """Loads the encoder, the project's neural models, and its drafted languages' lemma lists.

    Each takes seconds, which the first screen of the next document cannot spare.
    """
    loaded_encoder()
    drafted = list(project.models_by_language)
    for language in project.target_languages:
        if model := neural_model_for(project, language):
            model.preload()
            drafted.append(language)
    for language in (project.source_language, *drafted) if drafted else ():
        has_lemmas(language)


def _may_be_at_fault(project: Project) -> bool:
    """Whether a segment is a likely cause of a death. After so many, something else is."""
    return failures.count(project) < MOST_SET_ASIDE


def _draft_apart(job: Job, ids: Collection[int]) -> None:
    """Drafts targets one by one, or sets them aside if that has killed a worker twice."""
    project = job.project
    if job.losses >= DEATHS_ALONE:
        failures.set_aside(project, ids)
        return
    for pk in ids:
        targets = list(Target.objects.filter(pk=pk).select_related("segment"))
        while targets:  # until nobody has asked for it again meanwhile
            draft_targets(project, targets, Cause.DRAFTED)
            _clear_wishes(project, targets)
            targets = list(wanted(project).filter(pk=pk).select_related("segment"))


def _due(project: Project) -> QuerySet[Target]:
    return wanted(project).exclude(pk__in=failures.suspects(project))


def _languages_due(project: Project) -> list[str]:
    tops = _due(project).values_list("language").annotate(top=Min("position"))
    return [language for language, _ in tops.order_by("top", "language")]


def _draft_batch(job: Job, language: str, languages_due: int) -> bool:
    """Drafts a language's next batch. Returns False if another worker has the language."""
    project = job.project
    with locks.if_free(Lock.DRAFTING, lock_number(project, language)) as is_free:
        if not is_free:
            return False
        due = _due(project).filter(language=language).select_related("segment")
        batch = list(due.order_by("position")[:BATCH])
        targets = [target for target in batch if target.position <= FIRST_SCREEN] or batch
        if neural_use(project, language):
            targets = _within_words(targets)
        jobs.note(job, DraftWanted(begun=[target.pk for target in targets]))
        started, words = time.monotonic(), sum(target.words for target in targets)
        draft_targets(project, targets, Cause.DRAFTED)
        _clear_wishes(project, targets)
        metrics.count_drafts(language, len(targets), words, time.monotonic() - started)
    if languages_due > 1:
        jobs.enqueue(project, DraftWanted())  # for an idle worker; not before, or failures breed
    return True


def _within_words(targets: list[Target]) -> list[Target]:
    """As many as the neural model should be given at once, and at least one."""
    most = FIRST_NEURAL_BATCH if targets and targets[0].position == 1 else NEURAL_BATCH
    before = accumulate((target.words for target in targets), initial=0)
    return [target for target, words in zip(targets, before, strict=False) if words < most]


def _draft(
    project: Project,
    drafter: Drafter,
    targets: Sequence[Target],
    cause: Cause,
    started_at: datetime,
) -> None:
    """Charts a batch. If that fails, tries each target alone, so that one holds up no other."""
    # Threads take turns at the interpreter, which costs more processor time than it saves waiting.
    is_awaited = cause == Cause.DRAFTED and targets[0].position <= FIRST_SCREEN
    spread = in_parallel if is_awaited or neural_use(project, targets[0].language) else map
    try:
        if copies := chart_targets(
            project,
            targets,
            drafter.chart,
            cause,
            drafter.origin,
            started_at,
            drafter.is_draft,
            spread,
        ):
            _withdraw_drafts(project, copies, cause, started_at, UNTRANSLATED)
    except (OperationalError, InterfaceError, NewerFormat):
        raise
    except Exception:
        if len(targets) > 1:
            for target in targets:
                _draft(project, drafter, [target], cause, started_at)
        else:
            log.exception("Target %s could not be drafted", targets[0].pk)
            failures.set_aside(project, [targets[0].pk])


def _withdraw_drafts(
    project: Project,
    ids: Collection[int],
    cause: Cause,
    started_at: datetime,
    explanation: str = "",
) -> None:
    """Empties drafts that are none, or whose origin is gone, such as the only engine."""
    with locked_targets(ids) as targets:
        untouched = claim_charts(project, [t for t in targets if t.is_untouched], started_at)
        for target in untouched:
            target.reading, target.explanation, target.contradiction = None, explanation, ""
            target.disputed = target.has_question = False
        save_targets([(target, "", State.EMPTY) for target in untouched], cause)
        StoredChart.objects.filter(target__in=untouched).delete()
        SharedVariable.objects.filter(target__in=untouched).delete()


@transaction.atomic
def _clear_wishes(project: Project, targets: Sequence[Target]) -> None:
    """Marks targets as drafted, except those that were asked for again meanwhile."""
    by_time = defaultdict(list)
    for target in targets:
        by_time[target.draft_wanted_at].append(target.pk)
    served = Q(pk__in=[])
    for wanted_at, ids in by_time.items():
        served |= Q(pk__in=ids, draft_wanted_at=wanted_at)
    free = wanted(project).filter(served).select_for_update(skip_locked=True, of=["self"])
    Target.objects.filter(pk__in=free.values("pk")).update(draft_wanted_at=None)
