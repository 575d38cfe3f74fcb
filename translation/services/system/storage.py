"""Files in Django's storage, which is a folder, perhaps shared by many machines, or a bucket.

A file is on the disk before the row that names it is committed, and is deleted only after that row.
In between it is marked as unsettled, so that `leftovers` can finish what a kill has cut short.
"""

import logging
import os
import tempfile
import threading
import uuid
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, cast
from urllib.parse import quote, unquote

from django.conf import settings
from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage, storages
from django.db import OperationalError, transaction
from django.utils.module_loading import import_string

from translation.environment import Bucket
from translation.services.system import locks, space
from translation.services.system.locks import Lock
from translation.services.system.model_cache import ModelCache
from translation.whole_file import sync_folder

if TYPE_CHECKING:
    from translation.services.system.bucket import BucketStorage

log = logging.getLogger(__name__)

UNSETTLED, BACKUPS = "unsettled", "backups"
_fetching_ahead = threading.Lock()


class StorageAway(OperationalError):
    """The bucket does not answer. Raised as the database's absence is, so no input gets blamed."""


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
        if settings.BUCKET:
            _cache().forget(name)


def local_folder(folder: str, names: Collection[str], *, hollow: Collection[str] = ()) -> Path:
    """A stored folder as a local one, which memory mapping needs. Folders never change.

    From a bucket it is a cached copy, so ask again at each use. Name in `hollow` the large files
    that will not be read.
    """
    if settings.BUCKET:
        return _cache().fetch(folder, names, hollow)
    return Path(default_storage.path(folder))


def is_at_hand(folder: str, names: Collection[str]) -> bool:
    """Whether `local_folder` would answer at once. If not, the folder is fetched meanwhile."""
    if not settings.BUCKET or _cache().has(folder):
        return True
    if _fetching_ahead.acquire(blocking=False):
        threading.Thread(target=_fetch_ahead, args=(folder, names), daemon=True).start()
    return False


def place() -> str:
    """The storage as MANYWAYS_FILES would name it."""
    return str(settings.BUCKET or settings.MEDIA_ROOT)


def sizes() -> dict[str, int]:
    """Returns the size of every stored file, by its name."""
    if settings.BUCKET:
        return bucket_storage().sizes()
    found = {}
    for parent, _, names in os.walk(settings.MEDIA_ROOT):
        for path in (Path(parent, name) for name in names):
            with suppress(FileNotFoundError):
                found[path.relative_to(settings.MEDIA_ROOT).as_posix()] = path.stat().st_size
    return found


def bucket_storage(bucket: Bucket | None = None) -> "BucketStorage":
    """The storage in a bucket: by default the installation's own."""
    if bucket is None:
        return cast("BucketStorage", storages["default"])
    return import_string(settings.BUCKET_BACKEND)(bucket)  # boto3 is loaded only if needed


def _cache() -> ModelCache:
    return ModelCache(Path(settings.MEDIA_ROOT), settings.CACHE_BYTES, bucket_storage())


def _fetch_ahead(folder: str, names: Collection[str]) -> None:
    try:
        local_folder(folder, names)
    except (OSError, OperationalError) as error:
        log.warning("%s could not be fetched: %s", folder, error)
    finally:
        _fetching_ahead.release()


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
    space.require_room(0 if settings.BUCKET else content.size)
    default_storage.save(name, content)
    if not settings.BUCKET:  # a bucket has the file once it has answered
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
