"""PostgreSQL's advisory locks, which end with their holder however it ends.

A lock is a kind and a number. The kinds are listed here so that no two share a key.

A transaction waits for locks in this order only, and so no two can wait for each other:

1. `DRAFTING`, by the language's code; then `UPLOAD`, then `LANGUAGES`
2. the project's row
3. its documents' rows, by ascending id, and with each its versions
4. its segments' rows, by ascending id and in one statement; several projects' by the project's id
5. `LEDGER`
6. any other row: a target, chart, decision, engine's answer, memory's unit or grammar

Rows of jobs are skipped when locked. `JOB` and `ENGINE` are only ever tried, and so is `DRAFTING`
by those who draft.
`STORAGE` is shared, but for the sweep of leftovers, which waits for nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from enum import IntEnum

from django.db import connection


class Lock(IntEnum):
    LEDGER = 1  # of a project's decisions
    ENGINE = 2
    JOB = 3
    LANGUAGES = 4  # of a project
    STORAGE = 5
    DRAFTING = 6  # of a project's language
    SETUP = 7
    BACKUP = 20
    PRETRAINED = 8  # while a pretrained model is being installed
    UPLOAD = 9  # of a document's name in a project
    REPOSITORY = 10  # of a project
    WEBHOOKS = 11  # of a project


def hold(lock: Lock, number: int = 0, *, shared: bool = False) -> None:
    """Waits for the lock, and keeps it until the transaction ends."""
    _call("pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock", lock, number)


def keep_free(lock: Lock, number: int) -> bool:
    """Whether nobody holds the lock. If so, nobody can take it until the transaction ends."""
    return _call("pg_try_advisory_xact_lock_shared", lock, number)


def hold_until_closed(lock: Lock) -> None:
    """Waits for the lock, and keeps it through any number of transactions."""
    _call("pg_advisory_lock", lock, 0)


@contextmanager
def held(lock: Lock, number: int = 0) -> Iterator[None]:
    """Waits for the lock, and needs no transaction."""
    _call("pg_advisory_lock", lock, number)
    with _releasing(lock, number):
        yield


@contextmanager
def if_free(lock: Lock, number: int = 0) -> Iterator[bool]:
    """Does not wait, and needs no transaction. Gives whether the lock was got."""
    is_got = _call("pg_try_advisory_lock", lock, number)
    with _releasing(lock, number) if is_got else nullcontext():
        yield is_got


@contextmanager
def _releasing(lock: Lock, number: int) -> Iterator[None]:
    session = connection.connection
    try:
        yield
    finally:
        if not session.closed:
            _call("pg_advisory_unlock", lock, number)


def _call(function: str, lock: Lock, number: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [lock.value, number % 2**31])
        return cursor.fetchone()[0]
