"""Writing a file so that its name always stands for a whole one, the earlier or the new."""

import fcntl
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from engine.errors import InputError

PREFIX = ".manyways-unfinished-"


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """A new file that only its owner can read. It takes the name once it is on the disk."""
    path = path.resolve()
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is a folder or a device; name a file to write.")
    _remove_abandoned(path.parent)
    try:
        descriptor, unfinished = tempfile.mkstemp(prefix=PREFIX, dir=path.parent)
    except OSError as error:
        error.filename = str(path.parent)  # not a name that the user has never seen
        raise
    try:
        with os.fdopen(descriptor, "w+b") as file:
            with suppress(OSError):  # some network file systems have no locks
                fcntl.flock(file, fcntl.LOCK_EX)
            yield file
            file.flush()
            os.fsync(file.fileno())
            Path(unfinished).replace(path)
        sync_folder(path.parent)
    finally:
        Path(unfinished).unlink(missing_ok=True)


def sync_folder(folder: Path) -> None:
    """Makes new names outlast a power cut, where the file system allows it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _remove_abandoned(folder: Path) -> None:
    """A writer that was killed holds its lock no more. An empty file may not be locked yet."""
    for path in folder.glob(f"{PREFIX}*"):
        with suppress(OSError):
            if path.is_file() and path.stat().st_size:
                with path.open("rb") as file:
                    fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                    path.unlink()
