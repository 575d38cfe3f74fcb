"""This machine's copies of the models and dictionaries that lie in a bucket.

A stored folder never changes, so a copy is never stale. It takes its name only once it is whole.
Processes share the cache, and a lock for each copy lets one of them fetch it for all.
"""

import fcntl
import os
import shutil
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Protocol
from urllib.parse import quote, unquote

from translation.services.system import space

# Seconds for which a copy that was asked for stays, since someone may still be loading it.
IN_USE_FOR = 600
_PARTIAL = "+"  # ends the name of a copy with hollow files; `quote` never writes it


class Source(Protocol):
    def sizes(self, folder: str) -> dict[str, int]: ...

    def download(self, name: str, path: Path) -> None: ...


class ModelCache:
    """Drops the least recently used copies to stay within `limit` bytes."""

    def __init__(self, root: Path, limit: int, source: Source) -> None:
        self._copies, self._unfinished, self._locks = (
            root / name for name in ("copies", "unfinished", "locks")
        )
        self._limit, self._source = limit, source

    def has(self, folder: str) -> bool:
        return (self._copies / _name_of(folder)).is_dir()

    def fetch(self, folder: str, names: Collection[str], hollow: Collection[str] = ()) -> Path:
        """Returns the copy's path. Nothing is there if the bucket lacks one of the files.

        Files named in `hollow` may be left empty.
        """
        is_partial = bool(hollow) and not self.has(folder)
        copy = self._copies / (_name_of(folder) + _PARTIAL * is_partial)
        if not _touch(copy):
            with self._locked(copy.name, fcntl.LOCK_EX), suppress(FileNotFoundError):
                if not copy.is_dir():
                    self._download(folder, names, hollow if is_partial else (), copy)
        return copy

    def forget(self, folder: str) -> None:
        for name in (_name_of(folder), _name_of(folder) + _PARTIAL):
            if (self._copies / name).is_dir():
                self._drop(name)

    def _download(
        self, folder: str, names: Collection[str], hollow: Collection[str], copy: Path
    ) -> None:
        sizes, unfinished = self._source.sizes(folder), self._unfinished / copy.name
        if any(f"{folder}/{name}" not in sizes for name in names):
            return
        shutil.rmtree(unfinished, ignore_errors=True)
        self._make_room(sum(sizes[f"{folder}/{name}"] for name in names if name not in hollow))
        try:
            unfinished.mkdir()
            for name in names:
                (unfinished / name).parent.mkdir(parents=True, exist_ok=True)
                if name in hollow:
                    (unfinished / name).touch()
                else:
                    self._source.download(f"{folder}/{name}", unfinished / name)
            unfinished.rename(copy)
        finally:
            shutil.rmtree(unfinished, ignore_errors=True)

    def _make_room(self, wanted: int) -> None:
        """Also drops what killed processes have left, and what the bucket no longer has."""
        for path in list(self._unfinished.iterdir()):
            with suppress(BlockingIOError), self._locked(path.name):
                shutil.rmtree(path, ignore_errors=True)
        kept = []
        for path in list(self._copies.iterdir()):
            if not self._source.sizes(unquote(path.name.removesuffix(_PARTIAL))):
                self._drop(path.name)
            with suppress(FileNotFoundError):
                size = sum(each.stat().st_size for each in path.rglob("*") if each.is_file())
                kept.append((path.stat().st_mtime, size, path.name))
        total = wanted + sum(size for _, size, _ in kept)
        for used_at, size, name in sorted(kept):
            is_tight = total > self._limit or space.room() < wanted
            if is_tight and used_at < time.time() - IN_USE_FOR:
                self._drop(name)
                total -= size
        space.require_room(wanted)

    def _drop(self, name: str) -> None:
        """A process that has the files open keeps them until it closes them."""
        with suppress(BlockingIOError, FileNotFoundError), self._locked(name):
            shutil.rmtree(self._unfinished / name, ignore_errors=True)
            shutil.rmtree((self._copies / name).rename(self._unfinished / name))

    @contextmanager
    def _locked(self, name: str, mode: int = fcntl.LOCK_EX | fcntl.LOCK_NB) -> Iterator[None]:
        for folder in (self._copies, self._unfinished, self._locks):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with (self._locks / name).open("w") as lock:
            fcntl.flock(lock, mode)
            yield


def _name_of(folder: str) -> str:
    return quote(folder, safe="")


def _touch(copy: Path) -> bool:
    """Notes that the copy was used. Returns whether it is there."""
    try:
        os.utime(copy)
    except FileNotFoundError:
        return False
    return True
