"""The storage that a restore fills: a folder, or a bucket."""

import os
import shutil
import tempfile
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core.files import File

from engine.errors import InputError
from translation.services.system import storage


class FolderToFill:
    def __init__(self, root: Path) -> None:
        self._root = root
        self.folders = [root, *root.parents]  # those on this machine that it needs

    def __str__(self) -> str:
        return str(self._root)

    def require_empty(self, but_for: Collection[str], harmless: set[Path]) -> None:
        allowed = harmless | {self._root / name for name in but_for}
        found = (Path(parent, name) for parent, _, names in os.walk(self._root) for name in names)
        if any(path not in allowed for path in found):
            raise InputError(f"{self}, the folder for stored files, is not empty.")

    def require_room(self, size: int, replaced: Collection[str]) -> None:
        nearest = next(each for each in self.folders if each.exists())
        paths = filter(Path.is_file, (self._root / name for name in replaced))
        if size > shutil.disk_usage(nearest).free + sum(path.stat().st_size for path in paths):
            raise InputError(f"{nearest} has too little room for {size:,} bytes of stored files.")

    def store(self, name: str, chunks: Iterable[bytes]) -> None:
        path = self._root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())

    def remove(self, names: Collection[str]) -> None:
        paths = [self._root / name for name in names]
        for path in paths:
            with suppress(OSError):
                path.unlink()
        remove_if_empty({up for path in paths for up in path.parents if self._root in up.parents})


class BucketToFill:
    def __init__(self) -> None:
        self._bucket = storage.bucket_storage()
        self.folders: list[Path] = []

    def __str__(self) -> str:
        return storage.place()

    def require_empty(self, but_for: Collection[str], harmless: set[Path]) -> None:
        if self._bucket.sizes().keys() - set(but_for):
            raise InputError(f"{self}, the place for stored files, is not empty.")

    def require_room(self, size: int, replaced: Collection[str]) -> None:
        """A bucket does not say how much it can hold."""

    def store(self, name: str, chunks: Iterable[bytes]) -> None:
        with tempfile.SpooledTemporaryFile(self._bucket.max_memory_size) as file:
            for chunk in chunks:  # `writelines` would hold all of it in memory first
                file.write(chunk)
            self._bucket.save(name, File(file))

    def remove(self, names: Collection[str]) -> None:
        for name in self._bucket.sizes().keys() & set(names):
            self._bucket.delete(name)


def storage_to_fill() -> FolderToFill | BucketToFill:
    return BucketToFill() if settings.BUCKET else FolderToFill(Path(settings.MEDIA_ROOT).resolve())


def remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in sorted(folders, reverse=True):  # the deepest first
        with suppress(OSError):
            folder.rmdir()
