"""Counters for Prometheus. They are totalled in the database, so any web process has them all.

A process adds up what it counts, and writes that a few seconds later in one statement. An idle one
writes nothing, and nothing is counted unless MANYWAYS_METRICS_TOKEN is set.
"""

import json
import logging
import os
import threading
from collections import defaultdict
from contextlib import closing

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

from translation.models.metric import MetricTotal

log = logging.getLogger(__name__)

SECONDS_UNTIL_WRITTEN = 5.0
REQUESTS, REQUEST_SECONDS = "manyways_requests", "manyways_request_seconds"
DRAFTED_SEGMENTS, DRAFTED_WORDS = "manyways_drafted_segments", "manyways_drafted_words"
DRAFTING_SECONDS = "manyways_drafting_seconds"
BOUNDS = ("0.01", "0.025", "0.05", "0.1", "0.25", "0.5", "1.0", "2.5", "10.0", "+Inf")
_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"}
# In one order, so that two processes cannot wait for each other's rows.
_ADD = f"""INSERT INTO {MetricTotal._meta.db_table} AS total (name, labels, value)
    SELECT * FROM unnest(%s::text[], %s::jsonb[], %s::float8[]) ORDER BY 1, 2
    ON CONFLICT (name, labels) DO UPDATE SET value = total.value + excluded.value"""


class _Unwritten:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._lock = threading.Lock()
        self._amounts = defaultdict[tuple[str, str], float](float)

    def add(self, name: str, labels: str, amount: float) -> None:
        with self._lock:
            if not self._amounts:
                _write_soon()
            self._amounts[name, labels] += amount

    def take(self) -> dict[tuple[str, str], float]:
        with self._lock:
            taken, self._amounts = self._amounts, defaultdict(float)
        return taken


_unwritten = _Unwritten()
os.register_at_fork(after_in_child=_unwritten.reset)


def count_request(route: str, method: str, status: int, seconds: float) -> None:
    """Every label comes from a fixed set, so that no client can make the table grow."""
    method = method if method in _METHODS else "other"
    _count(REQUESTS, 1, route=route, method=method, status=str(status))
    bound = next(each for each in BOUNDS if seconds <= float(each))
    _count(f"{REQUEST_SECONDS}_bucket", 1, route=route, le=bound)
    _count(f"{REQUEST_SECONDS}_sum", seconds, route=route)


def count_drafts(language: str, segments: int, words: int, seconds: float) -> None:
    _count(DRAFTED_SEGMENTS, segments, language=language)
    _count(DRAFTED_WORDS, words, language=language)
    _count(DRAFTING_SECONDS, seconds, language=language)


def write() -> None:
    """Adds this process's counts to the totals. If that fails, they wait for the next time."""
    if amounts := _unwritten.take():
        names, labels = map(list, zip(*amounts, strict=True))
        try:
            with connection.cursor() as cursor:
                cursor.execute(_ADD, [names, labels, list(amounts.values())])
        except DatabaseError as error:
            log.warning("The metrics could not be written: %s", error)
            for key, amount in amounts.items():
                _unwritten.add(*key, amount)


def _count(name: str, amount: float, **labels: str) -> None:
    if settings.METRICS_TOKEN:
        _unwritten.add(name, json.dumps(labels, sort_keys=True), amount)


def _write_soon() -> None:
    def write_and_close() -> None:
        with closing(connection):
            write()

    timer = threading.Timer(SECONDS_UNTIL_WRITTEN, write_and_close)
    timer.daemon = True
    timer.start()
