"""Restoring a backup. The schema comes from our own migrations, and only rows from the archive."""

from datetime import UTC, datetime

from django.db import DataError, IntegrityError, transaction

from translation.backup import schema, tables
from translation.backup.archive import Reader, reading
from translation.backup.destination import Destination
from translation.backup.failures import first_line, in_one_sentence
from translation.backup.manifest import Manifest, is_plain_name
from translation.backup.places import Place
from translation.backup.secrets import restore_secrets
from translation.data_folder import DataFolder
from translation.models import Job, JobState
from translation.models.backup import Backup
from translation.services.system import installation
from translation.services.system.stored_files import named_files
from translation.services.system.workers import forget_workers

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


def restore_backup(path: Place, folder: DataFolder) -> Manifest:
    with in_one_sentence("Nothing was restored"), reading(path) as backup:
        manifest, destination = backup.manifest, Destination(folder, path)
        _check_schema(backup)
        destination.check(sum(member.size for member in manifest.files.values()))
        backup.verify()
        # One transaction, migrations and all: however it ends, the database is whole or empty.
        with destination.filling([*manifest.files, installation.MARK]), transaction.atomic():
            _load_tables(backup)
            _check_file_names(backup)
            schema.migrate()
            restore_secrets(backup, folder)
            _resume_jobs()
            Backup.objects.all().delete()  # so that a copy never deletes the original's backups
            for name in manifest.files:
                destination.storage.store(name, backup.read(f"files/{name}"))
            installation.adopt_storage_and_key()
    return manifest


def _check_schema(backup: Reader) -> None:
    migrations = backup.manifest.migrations
    schema.check_migrations("This backup", migrations)
    listed = {name: table.columns for name, table in backup.manifest.tables.items()}
    if not (
        schema.is_complete(migrations)
        and listed == tables.columns_by_table(schema.models_after(*migrations))
    ):
        raise backup.damage("its tables are not those of its migrations")


def _load_tables(backup: Reader) -> None:
    tables.prepare_for_copying()
    schema.migrate(only=backup.manifest.migrations)
    try:
        with tables.refilling(backup.manifest.tables):
            for name, table in backup.manifest.tables.items():
                if tables.load(name, table.columns, backup.read(f"tables/{name}")) != table.rows:
                    raise backup.damage(f"{name} has not the rows that the manifest gives")
                tables.continue_ids(name, after=table.last_id)
    except (DataError, IntegrityError) as error:
        raise backup.damage(f"the database refuses its rows ({first_line(error)})") from error


def _check_file_names(backup: Reader) -> None:
    """No row may lead the server to a file that the backup has not brought."""
    manifest = backup.manifest
    apps = schema.models_after(*manifest.migrations)
    try:
        strays = named_files(apps) - manifest.files.keys() - set(manifest.missing)
    except (TypeError, ValueError):
        raise backup.damage("a row's list of files is not valid") from None
    models = apps.get_model("translation", "ModelVersion")._default_manager
    strays |= {name for name in models.values_list("folder", flat=True) if not is_plain_name(name)}
    if strays:
        name = min(map(str, strays))[:80]
        raise backup.damage(f"a row names the file {name!r}, which it does not hold")


def _resume_jobs() -> None:
    """No queue came along, so each open job counts as one whose message was lost."""
    Job.objects.filter(state__in=Job.OPEN).update(
        state=JobState.QUEUED, progress=0, message="", sent_at=LONG_AGO
    )
    forget_workers()
