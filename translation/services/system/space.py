"""Room on the disk. Writing stops before the end of it, which PostgreSQL would not survive."""

import shutil
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import OperationalError

MEGABYTE = 2**20
RESERVE = 96 * MEGABYTE
BALLAST = "ballast"  # a file in the data folder that keeps a part of the reserve from others


class DiskFull(OperationalError):
    """A full disk, raised as the database would raise it, and so handled wherever that is."""


def room() -> int:
    """The bytes that may still be written; negative once the reserve is being used."""
    folders = [Path(settings.MEDIA_ROOT), *([] if settings.DATABASE_URL else [settings.DATA.root])]
    return min(map(_unused, folders)) - RESERVE


def room_for_files() -> int | None:
    """None if they are in a bucket, which does not say how much it can hold."""
    return None if settings.BUCKET else max(0, room())


def is_full() -> bool:
    return room() < 0


def require_room(size: int = 0) -> None:
    if room() < size:
        raise DiskFull("The disk is full.")


def _unused(folder: Path) -> int:
    while not folder.exists():
        folder = folder.parent
    free = shutil.disk_usage(folder).free
    with suppress(OSError):
        ballast = (settings.DATA.root / BALLAST).stat()
        free += ballast.st_size if ballast.st_dev == folder.stat().st_dev else 0
    return free
