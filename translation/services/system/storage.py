"""Files in Django's storage, which may be a local folder or one that many machines share.

A file is on the disk before the row that names it is committed, and is deleted only after that row.
In between it is marked as unsettled, so that `leftovers` can finish what a kill has cut short.
"""

import os
import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from urllib.parse import quote, unquote

from django.conf import settings
from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from translation.services.system import locks, space
from translation.services.system.locks import Lock
from translation.whole_file import sync_folder

UNSETTLED = "unsettled"


def new_name(kind: str) -> str:
    """Returns a fresh name in the storage. Users' file names never become paths there."""
    return f"{kind}/{uuid.uuid4().hex}"


@contextmanager
def storing() -> Iterator[list[str]]:
    """Opens a transaction. If its body fails, the files and folders in the list are deleted too.

    A commit that seems to fail may yet have been made, so then they stay, unsettled.
    """
    names: list[str] = []
    with transaction.atomic():
        try:
            yield names
        except BaseException:
            for name in names:
                delete(name)
            raise


def store_file(content: File, name: str, stored: list[str]) -> str:
    """Stores a file, and returns its name. Call while `storing`, with its list."""
    _begin(name, stored)
    _write(name, content)
    return name


def store_folder(local: Path, folder: str, stored: list[str]) -> list[str]:
    """Stores a folder, and returns its files' names. Call while `storing`, with its list."""
    names = sorted(
        path.relative_to(local).as_posix() for path in local.rglob("*") if path.is_file()
    )
    _begin(folder, stored)
    for name in names:
        with (local / name).open("rb") as content:
            _write(f"{folder}/{name}", File(content))
    return names


def delete_on_commit(name: str) -> None:
    """Deletes a stored file once the transaction that deletes its row has committed."""
    with suppress(OSError):  # a full disk must not stand in the way of deleting
        _unsettle(name)
    transaction.on_commit(lambda: delete(name), robust=True)


def unsettled() -> list[str]:
    return list(map(unquote, _entries(UNSETTLED)))


def keep(name: str) -> None:
    """Settles a file or folder that a committed row names."""
    default_storage.delete(_mark(name))


def delete(name: str) -> None:
    """Settles a file or folder that no row names."""
    if PurePosixPath(name).parent.name:  # never a whole kind of files, or the storage itself
        _delete_tree(name)
        keep(name)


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


def _begin(name: str, stored: list[str]) -> None:
    _unsettle(name)
    stored.append(name)
    transaction.on_commit(lambda: keep(name), robust=True)


def _unsettle(name: str) -> None:
    locks.hold(Lock.STORAGE, shared=True)
    if not default_storage.exists(_mark(name)):
        default_storage.save(_mark(name), ContentFile(b""))


def _mark(name: str) -> str:
    return f"{UNSETTLED}/{quote(name, safe='')}"


def _write(name: str, content: File) -> None:
    space.require_room(content.size)
    default_storage.save(name, content)
    with suppress(NotImplementedError):  # an object store has the file once it has answered
        path = Path(default_storage.path(name))
        with path.open("rb") as file:
            os.fsync(file.fileno())
        for folder in path.parents[: name.count("/") + 1]:
            sync_folder(folder)


def _delete_tree(name: str) -> None:
    for entry in _entries(name):
        _delete_tree(f"{name}/{entry}")
    default_storage.delete(name)


def _entries(folder: str) -> list[str]:
    try:
        folders, files = default_storage.listdir(folder)
    except (FileNotFoundError, NotADirectoryError):
        return []
    return folders + files
