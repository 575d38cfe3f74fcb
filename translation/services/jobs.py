"""Background work. Its state is in our table, so a message may be lost or delivered twice.

A running job is held by a database lock that dies with its worker, which shows a lost job at once.
"""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone

from engine.errors import InputError
from translation.broker import RUN_JOB, app
from translation.models import Job, JobKind, JobState, Project, Queue

log = logging.getLogger(__name__)

Handler = Callable[[Job], None]
RESEND_AFTER = timedelta(seconds=20)
KEEP_ROUTINE_JOBS = timedelta(hours=1)
MAX_LOSSES = 3
OPTIONAL = (JobKind.TRAIN, JobKind.COMPARE, JobKind.ANALYSE, JobKind.FETCH, JobKind.INDUCE)


class Cancelled(Exception):
    """Raised inside a job that someone has cancelled."""


@transaction.atomic
def enqueue(kind: JobKind, project: Project, **arguments: Any) -> Job:
    """Queues a job once the current transaction commits, unless the same one is waiting."""
    # The row lock keeps a waiting job from starting before it can see what we have written.
    same = {"kind": kind, "project": project, "arguments": arguments}
    job = Job.objects.select_for_update().filter(state=JobState.QUEUED, **same).first()
    if job is None:
        job = Job.objects.create(**same)
        _send(job)
    return job


def run(job_id: int, handlers: Mapping[str, Handler]) -> None:
    with _holding(job_id) as held:
        if held and _move(job_id, JobState.QUEUED, state=JobState.RUNNING):
            job = Job.objects.select_related("project__model").get(pk=job_id)
            state, message = _outcome(job, handlers[job.kind])
            _finish(job_id, state, message)


def report(job: Job, progress: float, message: str) -> None:
    if not _move(job.pk, JobState.RUNNING, progress=progress, message=message):
        raise Cancelled


def cancel(job: Job) -> None:
    Job.objects.filter(pk=job.pk, state__in=Job.OPEN).update(
        state=JobState.CANCELLED, message="", finished_at=timezone.now()
    )


def call_off(job: Job) -> None:
    """Cancels at a user's wish. Other kinds would leave drafts and decisions out of step."""
    if job.kind not in OPTIONAL:
        raise InputError(f"{job.get_kind_display()} cannot be cancelled.")
    cancel(job)


@transaction.atomic
def retry(job: Job) -> None:
    if _move(job.pk, JobState.FAILED, state=JobState.QUEUED, losses=0, progress=0, message=""):
        _send(job)


def dismiss(job: Job) -> None:
    """Gives a failed job up."""
    _move(job.pk, JobState.FAILED, state=JobState.CANCELLED)


def requeue_lost(queue: Queue) -> None:
    """Finds the jobs whose worker died or whose message never came, and clears away old ones."""
    now = timezone.now()
    for job in Job.objects.filter(state=JobState.RUNNING):
        if job.queue == queue:
            _rescue(job)
    for job in Job.objects.filter(state=JobState.QUEUED, sent_at__lt=now - RESEND_AFTER):
        if job.queue == queue and _move(job.pk, JobState.QUEUED, sent_at=now):
            _send(job)
    finished = Job.objects.filter(state=JobState.DONE, finished_at__lt=now - KEEP_ROUTINE_JOBS)
    finished.exclude(kind=JobKind.TRAIN).delete()


def _rescue(job: Job) -> None:
    with _holding(job.pk) as abandoned:
        if abandoned and job.losses + 1 >= MAX_LOSSES:
            message = f"Its worker stopped {MAX_LOSSES} times, perhaps for lack of memory."
            _finish(job.pk, JobState.FAILED, message)
        again = abandoned and _move(
            job.pk, JobState.RUNNING, state=JobState.QUEUED, losses=job.losses + 1, progress=0
        )
    if again:
        _send(job)


def _outcome(job: Job, handler: Handler) -> tuple[JobState, str]:
    try:
        handler(job)
    except Cancelled:
        return JobState.CANCELLED, ""
    except InputError as error:
        return JobState.FAILED, str(error)
    except (OperationalError, InterfaceError):
        raise  # the database went away: the job counts as lost, and runs again
    except OSError as error:
        log.exception("%s failed", job)
        return JobState.FAILED, f"A file could not be used: {error.strerror or error}."
    except Exception as error:
        log.exception("%s failed", job)
        return JobState.FAILED, f"Something went wrong ({type(error).__name__}); see the log."
    return JobState.DONE, ""


def _finish(job_id: int, state: JobState, message: str) -> None:
    _move(job_id, JobState.RUNNING, state=state, message=message, finished_at=timezone.now())


def _move(job_id: int, expected: JobState, /, **changes: Any) -> bool:
    return bool(Job.objects.filter(pk=job_id, state=expected).update(**changes))


def _send(job: Job) -> None:
    # `robust`: if the broker is down the work is still recorded, and is sent again later.
    transaction.on_commit(
        lambda: app.send_task(RUN_JOB, args=[job.pk], queue=job.queue.value), robust=True
    )


@contextmanager
def _holding(job_id: int) -> Iterator[bool]:
    held = _ask("pg_try_advisory_lock", job_id)
    try:
        yield held
    finally:
        if held:
            _ask("pg_advisory_unlock", job_id)


def _ask(function: str, job_id: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [job_id])
        return cursor.fetchone()[0]
