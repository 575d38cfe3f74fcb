"""Errors that are nobody's mistake and can pass, such as a full disk or a database that is away."""

import errno
from typing import NamedTuple

import psycopg
from django.db import InterfaceError, OperationalError

from engine.format_versions import NewerFormat
from translation.services.system import space
from translation.services.system.storage import StorageAway

# A lost connection, a deadlock, too many connections, and a server that is stopping or starting.
PASSING_STATES = ("08", "40", "53", "57P")


class Outage(NamedTuple):
    status: int
    title: str
    message: str


DISK_FULL = Outage(
    507,
    "The disk is full",
    "The server's disk is too full to store this; ask an admin to make room.",
)
DATABASE_AWAY = Outage(503, "Back in a moment", "The database is not answering just now.")
STORAGE_AWAY = Outage(503, "Back in a moment", "The storage for files is not answering just now.")
COLLISION = Outage(503, "Try again", "Two changes met, and this one was not made. Try it again.")


def outage_of(error: object) -> Outage | None:
    if is_lack_of_room(error):
        return DISK_FULL
    if isinstance(error, StorageAway):
        return STORAGE_AWAY
    if isinstance(error, NewerFormat):
        return Outage(503, "Made by a later release", str(error))
    if isinstance(error, OperationalError | InterfaceError):
        state = getattr(error.__cause__, "sqlstate", None)
        if state == psycopg.errors.DeadlockDetected.sqlstate:
            return COLLISION
        if state is None or state.startswith(PASSING_STATES):
            return DISK_FULL if space.is_full() else DATABASE_AWAY
    return None


def is_lack_of_room(error: object) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    causes = (error, getattr(error, "__cause__", None))
    return any(isinstance(each, space.DiskFull | psycopg.errors.DiskFull) for each in causes)
