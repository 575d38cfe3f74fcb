"""A large empty file, given up when others fill the disk, so that PostgreSQL can go on."""

import os
import shutil

from translation.data_folder import DataFolder
from translation.services.system.space import BALLAST, MEGABYTE, RESERVE

WEIGHT = 64 * MEGABYTE  # four files of the write-ahead log
SLACK = 8 * MEGABYTE  # keeps it from coming and going with every page that is written


def tend_ballast(folder: DataFolder) -> None:
    path, free = folder.root / BALLAST, shutil.disk_usage(folder.root).free
    if path.exists() and (free + WEIGHT < RESERVE or path.stat().st_size < WEIGHT):
        path.unlink()
    elif not path.exists() and free > RESERVE + SLACK:
        try:
            with path.open("wb") as file:
                os.posix_fallocate(file.fileno(), 0, WEIGHT)
        except OSError:
            path.unlink(missing_ok=True)
