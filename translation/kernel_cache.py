"""A place for Numba's compiled kernels, when neither of its usual two can be written to."""

import os
import stat
import tempfile
from pathlib import Path

import engine
from engine.cache_folder import cache_folder
from engine.errors import InputError


def provide_kernel_cache() -> None:
    """Comes before Numba is imported, which would fail for a user with no home of their own."""
    usual = (Path(engine.__file__).parent / "__pycache__", cache_folder("numba"))
    if not os.environ.get("NUMBA_CACHE_DIR") and not any(map(_can_make, usual)):
        os.environ["NUMBA_CACHE_DIR"] = str(_private_folder())


def _can_make(folder: Path) -> bool:
    nearest = next(each for each in (folder, *folder.parents) if os.access(each, os.F_OK))
    return os.access(nearest, os.W_OK) and nearest.is_dir()


def _private_folder() -> Path:
    """The cache is code, so no one else may be able to write to it."""
    folder = Path(tempfile.gettempdir(), f"manyways-{os.geteuid()}-kernels")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if (status.st_uid, status.st_mode) != (os.geteuid(), stat.S_IFDIR | 0o700):
        raise InputError(f"{folder} is not private; name a folder of your own in NUMBA_CACHE_DIR.")
    return folder
