"""Getting a database for a command: the one in DATABASE_URL, a running one, or one started now."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import OperationalError, connection

from engine.errors import InputError
from translation.backup.schema import check_release
from translation.data_folder import DataFolder
from translation.launcher.postgres import Postgres


@contextmanager
def sole_use(folder: DataFolder) -> Iterator[None]:
    """The system releases this lock when its holder dies, however it dies."""
    with (folder.root / "lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"Manyways is already running on {folder.root}.") from None
        os.register_at_fork(after_in_child=lock.close)  # or a part that outlives us would hold it
        yield


@contextmanager
def own_database(folder: DataFolder) -> Iterator[Postgres | None]:
    """Runs the embedded server, unless DATABASE_URL names another. The caller has sole use."""
    if settings.DATABASE_URL:
        _check_connection()
        yield None
        return
    server = Postgres(folder)
    try:
        server.start()
        yield server
    finally:
        connection.close()
        server.stop()


@contextmanager
def existing_database(folder: DataFolder) -> Iterator[None]:
    """For commands that must work whether or not `manyways up` is running."""
    folder.check_whole()
    if settings.DATABASE_URL or Postgres(folder).answers():
        _check_connection()
        check_release()
        yield
    elif folder.database.is_dir():
        with sole_use(folder), own_database(folder):
            check_release()
            yield
    else:
        raise InputError(f"{folder.root} holds no database; name the data folder with --data.")


def _check_connection() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise InputError(f"The database does not answer: {str(error).splitlines()[0]}.") from error
