"""Taking a backup: one snapshot of the database, and every stored file that it names.

A stored file never changes, is written before the commit that names it, and is deleted only after
the commit that drops it. So a file that has gone shows that the snapshot is out of date. A new one
is then taken, which needs only the few files that are new. Nobody waits for a lock.
"""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib.metadata import version

from django.apps.registry import Apps
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils import timezone

from engine.errors import InputError
from translation.backup import schema, tables
from translation.backup.archive import Writer, chunks_of
from translation.backup.failures import in_one_sentence
from translation.backup.manifest import Manifest, Member
from translation.backup.places import Place, writing
from translation.backup.secrets import secrets_to_keep
from translation.data_folder import DataFolder
from translation.deployment.preflight import is_migrated
from translation.services.system import installation, storage
from translation.services.system.stored_files import named_files

MOST_SNAPSHOTS = 100


def take_backup(
    path: Place, folder: DataFolder, *, skip_missing: bool = False, keep_free: int = 0
) -> Manifest:
    with (
        in_one_sentence(f"No backup was written to {path}"),
        writing(path) as file,
        Writer(file, keep_free) as archive,
    ):
        # A forgotten variable, as under cron, must not give a backup with the wrong key.
        if is_migrated():
            installation.require_own_key()
        manifest = _write(archive, folder, _Files(archive, skip_missing))
        archive.finish(manifest)
    return manifest


class _Files:
    """The stored files that are in the archive so far."""

    def __init__(self, archive: Writer, skip_missing: bool) -> None:
        self._archive, self._skip_missing = archive, skip_missing
        self.copied: dict[str, Member] = {}
        self._gone: set[str] = set()

    def copy(self, names: set[str]) -> bool:
        """False if some have gone. One that a later snapshot still names is lost."""
        if (lost := names & self._gone) and not self._skip_missing:
            more = f" and {len(lost) - 1:,} more" if len(lost) > 1 else ""
            raise InputError(
                f"{storage.place()} lacks the stored file {min(lost)}{more}; set "
                "MANYWAYS_FILES as the server has it, or go without them with --skip-missing."
            )
        gone = {name for name in sorted(names - lost - self.copied.keys()) if not self._copy(name)}
        self._gone |= gone
        return not gone

    def _copy(self, name: str) -> bool:
        try:
            with default_storage.open(name) as file:
                self.copied[name] = self._archive.add(f"files/{name}", chunks_of(file))
        except OSError as error:
            if error.errno not in (errno.ENOENT, errno.ESTALE):  # the second is NFS's word for it
                raise
        return name in self.copied


def _write(archive: Writer, folder: DataFolder, files: _Files) -> Manifest:
    for _ in range(MOST_SNAPSHOTS):
        with _snapshot() as (migrations, apps):
            made_at, secrets = timezone.now(), secrets_to_keep(folder, apps)
            names = named_files(apps)
            if not files.copy(names):
                continue
            return Manifest(
                release=version("manyways"),
                made_at=made_at,
                migrations=migrations,
                tables={
                    table: tables.dump(table, columns, partial(archive.add, f"tables/{table}"))
                    for table, columns in tables.columns_by_table(apps).items()
                },
                files={name: files.copied[name] for name in sorted(names & files.copied.keys())},
                missing=sorted(names - files.copied.keys()),
                secrets={
                    name: archive.add(f"secrets/{name}", [secret.encode()])
                    for name, secret in secrets.items()
                },
            )
    raise InputError("Stored files were deleted faster than they could be copied; try again.")


@contextmanager
def _snapshot() -> Iterator[tuple[list[str], Apps]]:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        tables.prepare_for_copying()
        migrations = schema.applied_migrations()
        schema.check_migrations("This database", migrations)
        if not schema.is_complete(migrations):
            raise InputError("The database holds no Manyways installation to back up.")
        apps = schema.models_after(*migrations)
        tables.hold(tables.columns_by_table(apps))
        yield migrations, apps
