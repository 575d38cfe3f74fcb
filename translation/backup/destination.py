"""The folders that a restore fills: empty before it, and as they were if it does not finish.

A mark in the data folder lists the stored files to come. While it is there, `up` refuses the
folder, and the next restore knows what a killed one has left.
"""

import json
import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db import connection

from engine.errors import InputError
from translation.backup.places import Place
from translation.backup.storages import remove_if_empty, storage_to_fill
from translation.data_folder import SECRET_KEY, DataFolder
from translation.deployment.preflight import require_database
from translation.launcher.database import own_database, sole_use
from translation.launcher.first_start import FIRST_PASSWORD
from translation.launcher.postgres import Postgres
from translation.whole_file import sync_folder

_LOCK = "lock"
_ADVICE = "restore into a new or empty folder"


class Destination:
    def __init__(self, folder: DataFolder, backup: Place) -> None:
        self.folder, self.storage = folder, storage_to_fill()
        self._backup = [backup.resolve()] if isinstance(backup, Path) else []
        unfinished_database = folder.database.with_suffix(".new")
        self._own_folders = [folder.database, unfinished_database, folder.logs]
        self._own_files = [folder.root / SECRET_KEY, folder.root / FIRST_PASSWORD]

    def check(self, size: int) -> None:
        """Changes nothing. `size` is that of the stored files."""
        with ExitStack() as stack:
            if (self.folder.root / _LOCK).exists():
                self._lock(stack)
            self._check_empty()
        self.storage.require_room(size, self._promised())

    @contextmanager
    def filling(self, names: Collection[str]) -> Iterator[None]:
        """Runs the database meanwhile. `names` are those of the stored files to come."""
        root = self.folder.root
        made = [each for each in (*self.storage.folders, root, *root.parents) if not each.exists()]
        with ExitStack() as stack:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock(stack)
            self._check_empty()
            try:
                self._clear()
                self._promise(names)
                self.folder.logs.mkdir(mode=0o700)
                with own_database(self.folder):
                    yield
                    self.folder.restore_mark.unlink()
                    sync_folder(root)
            except BaseException:
                if self.folder.restore_mark.exists():
                    self._clear()
                    (root / _LOCK).unlink()
                    remove_if_empty(made)
                raise

    def _lock(self, stack: ExitStack) -> None:
        try:
            stack.enter_context(sole_use(self.folder))
        except InputError:
            raise InputError(
                f"{self.folder.root} is in use, as Manyways is running on it; {_ADVICE}."
            ) from None

    def _check_empty(self) -> None:
        root = self.folder.root
        harmless = {root / _LOCK, root / "lost+found", *self._backup}
        harmless.update(self.storage.folders)
        if self.folder.restore_mark.exists():
            harmless |= {self.folder.restore_mark, *self._own_folders, *self._own_files}
        if root.exists() and (others := set(root.iterdir()) - harmless):
            raise InputError(f"{root} is not empty (it holds {min(others).name}); {_ADVICE}.")
        self.storage.require_empty(self._promised(), harmless)
        if settings.DATABASE_URL:
            require_database()
            if connection.introspection.table_names(include_views=True):
                raise InputError("The database in DATABASE_URL is not empty; name a new one.")

    def _promise(self, names: Iterable[str]) -> None:
        with self.folder.restore_mark.open("w", encoding="ascii") as mark:
            json.dump([f"{self.storage}/{name}" for name in names], mark)
            mark.flush()
            os.fsync(mark.fileno())
        sync_folder(self.folder.root)

    def _promised(self) -> list[str]:
        """A mark that is cut short was followed by no file."""
        try:
            places = json.loads(self.folder.restore_mark.read_bytes())
        except (OSError, ValueError):
            return []
        top = f"{self.storage}/"
        return [each.removeprefix(top) for each in places if each.startswith(top)]

    def _clear(self) -> None:
        """Removes what a restore makes, and nothing else."""
        Postgres(self.folder).end_leftovers()
        self.storage.remove(self._promised())
        for path in self._own_files:
            with suppress(OSError):
                path.unlink()
        for folder in self._own_folders:
            shutil.rmtree(folder, ignore_errors=True)
        self.folder.restore_mark.unlink(missing_ok=True)
