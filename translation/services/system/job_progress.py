"""How far a job has come, told from within its transaction.

What a transaction writes stays hidden until it commits, so this has a connection of its own.
Outside `reporting`, as in a request, nothing is told.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from typing import TypeVar

from django.db import DEFAULT_DB_ALIAS, OperationalError, connections

from translation.models import Job, JobState
from translation.services.system.jobs import Cancelled

T = TypeVar("T")

SECONDS_BETWEEN_REPORTS = 0.5
# The job's own transaction may hold the row, as when it deletes the project.
_REPORT = """WITH told AS (
        UPDATE translation_job SET progress = %(progress)s, message = %(message)s WHERE id = (
            SELECT id FROM translation_job WHERE id = %(id)s AND state = 'running'
            FOR NO KEY UPDATE SKIP LOCKED
        )
    ) SELECT state FROM translation_job WHERE id = %(id)s"""


class _Reporter:
    def __init__(self, job: Job) -> None:
        self.job, self.is_counting, self.told_at = job, False, time.monotonic()
        self.connection = connections.create_connection(DEFAULT_DB_ALIAS)

    def tell(self, progress: float, message: str) -> None:
        if time.monotonic() < self.told_at + SECONDS_BETWEEN_REPORTS:
            return
        self.told_at = time.monotonic()
        with suppress(OperationalError), self.connection.cursor() as cursor:
            cursor.execute(_REPORT, {"id": self.job.pk, "progress": progress, "message": message})
            if cursor.fetchone() == (JobState.CANCELLED,):
                raise Cancelled


_reporter: ContextVar[_Reporter | None] = ContextVar("reporter", default=None)


@contextmanager
def reporting(job: Job) -> Iterator[None]:
    token = _reporter.set(reporter := _Reporter(job))
    try:
        with closing(reporter.connection):
            yield
    finally:
        _reporter.reset(token)


def batches(items: Sequence[T], size: int, step: str) -> Iterator[Sequence[T]]:
    """Yields the items in batches, and reports "`step`: 2,000 of 9,000" before each.

    Of loops within loops, the outermost that has several turns is the one to report.
    """
    reporter = _reporter.get()
    if reporter is None or reporter.is_counting or len(items) <= size:
        yield from (items[start : start + size] for start in range(0, len(items), size))
        return
    reporter.is_counting = True
    try:
        for start in range(0, len(items), size):
            reporter.tell(start / len(items), f"{step}: {start:,} of {len(items):,}")
            yield items[start : start + size]
    finally:
        reporter.is_counting = False


def each(items: Sequence[T], step: str) -> Iterator[T]:
    return (item for (item,) in batches(items, 1, step))
