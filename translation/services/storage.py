"""Files in Django's storage, which may be a local folder or one that many machines share."""

import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction


def new_name(kind: str) -> str:
    """Users' file names never become paths in the storage."""
    return f"{kind}/{uuid.uuid4().hex}"


@contextmanager
def storing() -> Iterator[list[str]]:
    """A transaction. If it fails, the stored files whose names were put in the list go too."""
    names: list[str] = []
    try:
        with transaction.atomic():
            yield names
    except BaseException:
        for name in names:
            default_storage.delete(name)
        raise


def delete_on_commit(name: str) -> None:
    transaction.on_commit(lambda: default_storage.delete(name), robust=True)


def store_folder(local: Path, folder: str, stored: list[str]) -> list[str]:
    """Returns the files' names within the folder."""
    names = sorted(
        path.relative_to(local).as_posix() for path in local.rglob("*") if path.is_file()
    )
    for name in names:
        with (local / name).open("rb") as content:
            stored.append(default_storage.save(f"{folder}/{name}", File(content)))
    return names


def local_folder(folder: str, names: Iterable[str]) -> Path:
    """A stored folder as a local one, which memory mapping needs. Folders never change."""
    try:
        return Path(default_storage.path(folder))
    except NotImplementedError:
        cached = settings.DATA.root / "cache" / folder
        if not cached.is_dir():
            _download(folder, names, cached)
        return cached


def _download(folder: str, names: Iterable[str], destination: Path) -> None:
    destination.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=destination.parent) as scratch:
        unfinished = Path(scratch, "folder")
        for name in names:
            (unfinished / name).parent.mkdir(parents=True, exist_ok=True)
            with (
                default_storage.open(f"{folder}/{name}") as source,
                (unfinished / name).open("wb") as copy,
            ):
                shutil.copyfileobj(source, copy)
        if not destination.is_dir():
            unfinished.rename(destination)


@contextmanager
def on_disk(uploads: Iterable[File]) -> Iterator[list[Path]]:
    """Uploaded files under their own names, by which the readers tell them apart."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = []
        for number, upload in enumerate(uploads):
            name = PurePosixPath(upload.name or "").name.lstrip(".") or "upload"
            path = Path(scratch, str(number), name.encode()[-240:].decode(errors="ignore"))
            path.parent.mkdir()
            with path.open("wb") as copy:
                copy.writelines(upload.chunks())
            paths.append(path)
        yield paths
