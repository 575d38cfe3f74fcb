"""Background work. Its state is in our table, so a message may be lost or delivered twice.

A running job is held by a database lock that dies with its worker, which shows a lost job at once.
"""

import json
import logging
import time
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from itertools import count
from typing import Any

from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import Min, QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.broker import send_job
from translation.models import Job, JobKind, JobState, Project, Queue
from translation.models.job import QUEUES
from translation.outages import is_lack_of_room
from translation.prepared import prepared
from translation.services.system import locks, space
from translation.services.system.job_arguments import Arguments, Gathered
from translation.services.system.locks import Lock
from translation.services.system.storage import StorageAway

log = logging.getLogger(__name__)

Handler = Callable[[Job], None]
RESEND_WHEN_IDLE, RESEND_WHEN_BUSY = timedelta(seconds=2), timedelta(seconds=20)
RESENT_AT_ONCE = 100
KEEP_ROUTINE_JOBS = timedelta(hours=1)
MAX_LOSSES = 3
MAX_OUTAGES = 20  # in one job, which may then be their cause
OPTIONAL = (
    *(JobKind.TRAIN, JobKind.COMPARE, JobKind.ANALYSE, JobKind.FETCH, JobKind.INDUCE),
    *(JobKind.INSTALL, JobKind.ENCODER, JobKind.MEASURE, JobKind.FREEDICT),
)
WAITING_FOR_ROOM = "Waiting for room on the server's disk"

_ADD_TO_WAITING = """UPDATE translation_job
    SET arguments = jsonb_build_object(%(name)s::text, (arguments -> %(name)s) || %(ids)s::jsonb)
    WHERE id = (
        SELECT id FROM translation_job
        WHERE state = 'queued' AND project_id = %(project)s AND kind = %(kind)s
            AND arguments ? %(name)s AND losses = 0
        ORDER BY id DESC LIMIT 1 FOR UPDATE SKIP LOCKED
    )"""
_outages = Counter[int]()
_turns, _last_turns = count(1), Counter[int]()  # by project, in this process


class Cancelled(Exception):
    """Raised inside a job that someone has cancelled."""


@transaction.atomic
def enqueue(project: Project, arguments: Arguments) -> Job:
    """Queues a job once the current transaction commits, unless the same one is waiting."""
    # The row lock keeps a waiting job from starting before it can see what we have written.
    # A job that someone else has locked is not waited for: doing its work twice does no harm.
    same = {"kind": arguments.kind, "project": project, "arguments": arguments.to_json()}
    waiting = Job.objects.filter(state=JobState.QUEUED, **same)
    job = waiting.select_for_update(skip_locked=True).first()
    if job is None:
        job = Job.objects.create(**same)
        send_job(job.pk, job.queue)
    return job


@transaction.atomic(savepoint=False)
def gather(project: Project, arguments: Gathered) -> None:
    """Adds ids to a waiting job that lists them under the same name, or else queues one.

    A busy worker thus gets fewer and larger jobs.
    """
    ((name, ids),) = arguments.to_json().items()
    values: dict[str, Any] = {"kind": arguments.kind, "project": project.pk, "name": name}
    with connection.cursor() as cursor:
        cursor.execute(_ADD_TO_WAITING, {**values, "ids": json.dumps(ids)})
        if not cursor.rowcount:
            job = Job.objects.create(kind=arguments.kind, project=project, arguments={name: ids})
            send_job(job.pk, job.queue)


@contextmanager
def apart_on_failure(project: Project, arguments: Gathered, ids: Collection[int]) -> Iterator[None]:
    """If the work on some gathered ids fails, gives each a job of its own, to fail alone."""
    try:
        yield
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        if arguments.alone:
            raise
        for pk in ids:
            enqueue(project, type(arguments)(alone=[pk]))


def run_in_turn(job_id: int, handlers: Mapping[str, Handler]) -> None:
    """Answers a job's message by running the first job of whichever project has waited longest.

    Every job sends a message, so all are run, but one project's many hold up no other's.
    """
    named = Job.objects.filter(pk=job_id).only("kind").first()
    if named is None or space.is_full():
        run(job_id, handlers)
        return
    kinds = [kind for kind in QUEUES if QUEUES[kind] == named.queue]
    waiting = Job.objects.filter(state=JobState.QUEUED, kind__in=kinds)
    tried: list[int] = []  # taken by another worker just now
    while firsts := waiting.exclude(pk__in=tried).values_list("project").annotate(Min("pk")):
        project, first = min(firsts, key=lambda each: (_last_turns[each[0]], each[1]))
        _last_turns[project] = next(_turns)
        if run(first, handlers):
            return
        tried.append(first)


def run(job_id: int, handlers: Mapping[str, Handler]) -> bool:
    """Runs a job if it is waiting, and no other worker has it. Returns whether it did."""
    if space.is_full():
        _move(job_id, JobState.QUEUED, message=WAITING_FOR_ROOM)
        return False
    with locks.if_free(Lock.JOB, job_id) as held:
        if not (held and _move(job_id, JobState.QUEUED, state=JobState.RUNNING, message="")):
            return False
        job = Job.objects.select_related("project__model").get(pk=job_id)
        session = connection.connection  # the driver's own, which holds the lock
        try:
            _attempt(job, handlers[job.kind], session)
        except (OperationalError, InterfaceError):
            if not session.closed:
                raise  # such as a deadlock: the job counts as lost, and runs again
    if session.closed:
        _excuse(job)
    return True


def report(job: Job, progress: float, message: str) -> None:
    if not _move(job.pk, JobState.RUNNING, progress=progress, message=message):
        raise Cancelled


def note(job: Job, arguments: Arguments) -> None:
    """Replaces a running job's arguments, for the next attempt if this one is cut short."""
    _move(job.pk, JobState.RUNNING, arguments=arguments.to_json())


def cancel(job: Job) -> None:
    Job.objects.filter(pk=job.pk, state__in=Job.OPEN).update(
        state=JobState.CANCELLED, message="", finished_at=timezone.now()
    )


def call_off(job: Job) -> None:
    """Cancels at a user's wish. Other kinds would leave drafts and decisions out of step."""
    if job.kind not in OPTIONAL:
        raise InputError(f"{job.get_kind_display()} cannot be cancelled.")
    cancel(job)


def retry(job: Job) -> None:
    _requeue(job, JobState.FAILED, losses=0, progress=0, message="", finished_at=None)


def dismiss(job: Job) -> None:
    """Gives a failed job up."""
    _move(job.pk, JobState.FAILED, state=JobState.CANCELLED)


def requeue_lost(queue: Queue) -> None:
    """Finds the jobs whose worker died or whose message never came."""
    kinds = [kind for kind in QUEUES if QUEUES[kind] == queue]
    if not _any_open(kinds):
        return
    now, own = timezone.now(), Job.objects.filter(kind__in=kinds)
    busy = [job for job in own.filter(state=JobState.RUNNING) if not _rescue(job)]
    overdue = now - (RESEND_WHEN_BUSY if busy or space.is_full() else RESEND_WHEN_IDLE)
    for job in own.filter(state=JobState.QUEUED, sent_at__lt=overdue)[:RESENT_AT_ONCE]:
        _requeue(job, JobState.QUEUED)


def delete_finished() -> None:
    """Clears away the routine jobs that were done a while ago."""
    long_ago = timezone.now() - KEEP_ROUTINE_JOBS
    finished = Job.objects.filter(state=JobState.DONE, finished_at__lt=long_ago)
    finished.exclude(kind=JobKind.TRAIN).delete()


@prepared
def _any_open(kinds: list[str]) -> QuerySet[Job, tuple[int]]:
    return Job.objects.filter(state__in=Job.OPEN, kind__in=kinds).values_list("pk").order_by()[:1]


def _attempt(job: Job, handler: Handler, session: Any) -> None:
    with connection.execute_wrapper(partial(_guard, session)):
        state, message = _outcome(job, handler)
    _require_session(session)
    finished_at = None if state == JobState.QUEUED else timezone.now()
    _move(job.pk, JobState.RUNNING, state=state, message=message, finished_at=finished_at)


def _guard(session: Any, execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
    """Runs one of a job's statements, unless its lock is lost or the disk is full."""
    _require_session(session)
    if str(sql).startswith(("INSERT", "UPDATE")):
        space.require_room()
    return execute(sql, *rest)


def _require_session(session: Any) -> None:
    """Raises if the connection that holds the job has closed.

    Django would connect again, but the job's lock has gone, and another worker may have it.
    """
    if session.closed:
        raise OperationalError("The connection that held this job was lost.")


def _outcome(job: Job, handler: Handler) -> tuple[JobState, str]:
    if job.losses >= MAX_LOSSES:
        message = f"It was cut short {MAX_LOSSES} times, perhaps for lack of memory."
        return JobState.FAILED, message
    try:
        handler(job)
    except Cancelled:
        return JobState.CANCELLED, ""
    except InputError as error:
        return JobState.FAILED, str(error)
    except StorageAway:
        return JobState.QUEUED, "Waiting for the storage to answer"
    except Exception as error:
        if is_lack_of_room(error):
            return _outcome_without_room()
        if isinstance(error, OperationalError | InterfaceError):
            raise
        log.exception("%s failed", job)
        if isinstance(error, OSError):
            return JobState.FAILED, f"A file could not be used: {error.strerror or error}."
        return JobState.FAILED, f"Something went wrong ({type(error).__name__}); see the log."
    return JobState.DONE, ""


def _outcome_without_room() -> tuple[JobState, str]:
    """Decides whether a job that ran out of room waits or fails.

    If there is room now that the job's files have gone, it would only fill the disk again.
    """
    if space.is_full():
        return JobState.QUEUED, WAITING_FOR_ROOM
    return JobState.FAILED, "The server's disk is too full for this; make room, and try again."


@transaction.atomic
def _rescue(job: Job) -> bool:
    """Queues a running job again if nobody holds it."""
    restart = {"losses": job.losses + 1, "progress": 0, "message": ""}
    return locks.keep_free(Lock.JOB, job.pk) and _requeue(job, JobState.RUNNING, **restart)


def _excuse(job: Job) -> None:
    """Queues a job again after the database went away, without counting that as a loss."""
    log.warning("The database went away during %s, which will run again.", job)
    _outages[job.pk] += 1
    while _outages[job.pk] <= MAX_OUTAGES:
        connection.close()
        try:
            _rescue(job)
            Job.objects.filter(pk=job.pk).update(losses=job.losses)
        except OperationalError:
            time.sleep(0.25)
        else:
            return


@transaction.atomic
def _requeue(job: Job, expected: JobState, **changes: Any) -> bool:
    moved = _move(job.pk, expected, state=JobState.QUEUED, sent_at=timezone.now(), **changes)
    if moved:
        send_job(job.pk, job.queue)
    return moved


def _move(job_id: int, expected: JobState, /, **changes: Any) -> bool:
    return bool(Job.objects.filter(pk=job_id, state=expected).update(**changes))
