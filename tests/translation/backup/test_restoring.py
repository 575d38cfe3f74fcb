import pytest
from django.db import connection
from django.test import override_settings

from engine.errors import InputError
from tests.releases.places import FIRST, expected_of
from tests.translation.backup.altering import BACKUP, Altered
from translation.backup import schema
from translation.backup.destination import Destination
from translation.backup.restoring import restore_backup
from translation.deployment.preflight import is_migrated
from translation.engines.keys import decrypt_key
from translation.launcher.database import sole_use
from translation.models import Document, Job, JobState, Project, Worker
from translation.models.engine import OutsideEngine
from translation.services.system import installation
from translation.services.system.stored_files import named_files

SCRIPT = "x'); CREATE TABLE ran (); --"


def assert_refused(path, folder, cause):
    """And that nothing is left of the attempt."""
    before = set(folder.root.parent.parent.rglob("*"))
    tables = connection.introspection.table_names()
    with pytest.raises(InputError, match=cause) as caught:
        restore_backup(path, folder)
    assert "\n" not in str(caught.value)
    assert set(folder.root.parent.parent.rglob("*")) == before
    assert connection.introspection.table_names() == tables


def test_an_old_backup_is_made_ready_with_another_key_and_storage(place, tmp_path, monkeypatch):
    altered, storage = Altered(), tmp_path / "shared files"
    altered.go_back_to("translation.0002_queues")
    altered.set_cell("translation_job", "state", "running")
    altered.set_cell("translation_project", "name", SCRIPT)
    altered.put("secrets", "postgres/postgresql.auto.conf", b"never unpacked")
    altered.members["files/unlisted"] = b"never unpacked"
    monkeypatch.setenv("MANYWAYS_SECRET_KEY", "another key")
    with override_settings(MEDIA_ROOT=storage):
        manifest = restore_backup(altered.write(tmp_path / "backup"), place)
        installation.require_own_storage_and_key()

    stored = {str(path.relative_to(storage)) for path in storage.rglob("*") if path.is_file()}
    assert stored == named_files() | {installation.MARK}
    assert {path.name for path in place.root.iterdir()} == {"lock", "logs", "secret-key"}
    assert is_migrated()
    assert Project.objects.filter(name=SCRIPT).exists()
    key = decrypt_key(OutsideEngine.objects.get().encrypted_key, "another key")
    assert key == expected_of(FIRST)["secrets"]["engine"]
    assert not Worker.objects.exists()
    assert not Job.objects.filter(state=JobState.RUNNING).exists()
    assert not Job.objects.filter(state=JobState.QUEUED, sent_at__year__gt=2000).exists()
    last_id = manifest.tables["translation_document"].last_id
    document = Document.objects.latest("pk")
    assert document.pk < last_id  # the last one was deleted
    document.pk = None
    document.save()
    assert document.pk == last_id + 1


def test_no_code_is_run_from_a_backup(place, tmp_path):
    column, table, migration = Altered(), Altered(), Altered()
    column.manifest["tables"]["auth_group"]["columns"] = ["id\") FROM PROGRAM 'true' --", "name"]
    table.manifest["tables"][SCRIPT] = table.manifest["tables"]["auth_group"]
    table.put("tables", SCRIPT, b"")
    table.put("tables", "auth_group", b"")
    migration.manifest["migrations"].append("os.system")
    assert_refused(column.write(tmp_path / "backup"), place, "not those of its migrations")
    assert_refused(table.write(tmp_path / "backup"), place, "not those of its migrations")
    assert_refused(migration.write(tmp_path / "backup"), place, "does not know")


@pytest.mark.parametrize(
    ("table", "column", "value", "cause"),
    [
        ("translation_document", "original", "../secret-key", "names the file '../secret-key'"),
        (
            "auth_permission",
            "id",
            "\\.\nCREATE TABLE ran ();\n",
            "auth_permission|refuses its rows",
        ),
    ],
)
def test_rows_that_lead_astray_are_refused(place, tmp_path, table, column, value, cause):
    altered = Altered()
    altered.set_cell(table, column, value)
    assert_refused(altered.write(tmp_path / "backup"), place, cause)


def test_an_unknown_migration_is_refused_by_name(place, tmp_path):
    altered = Altered()
    altered.manifest["migrations"].append("translation.9999_later")
    cause = "This backup has had the migration translation.9999_later, which"
    assert_refused(altered.write(tmp_path / "backup"), place, cause)


def test_a_gap_in_the_migrations_is_refused(place, tmp_path):
    altered = Altered()
    altered.manifest["migrations"].remove("translation.0002_queues")
    assert_refused(altered.write(tmp_path / "backup"), place, "not those of its migrations")


def test_a_damaged_backup_leaves_nothing(place, tmp_path):
    whole = BACKUP.read_bytes()
    (path := tmp_path / "backup").write_bytes(whole[:5000] + bytes(8) + whole[5008:])
    assert_refused(path, place, "is damaged")
    assert_refused(tmp_path / "absent", place, "no such file")


def test_only_an_empty_and_idle_place_is_filled(place, tmp_path):
    place.root.mkdir(parents=True)
    (place.root / "notes.txt").touch()
    assert_refused(BACKUP, place, r"is not empty \(it holds notes.txt\)")
    with sole_use(place):
        assert_refused(BACKUP, place, "is in use")
    (place.root / "notes.txt").rename(tmp_path / "notes.txt")
    with override_settings(MEDIA_ROOT=tmp_path):
        assert_refused(BACKUP, place, "the folder for stored files, is not empty")
    with connection.cursor() as cursor:
        cursor.execute("CREATE TABLE theirs ()")
    assert_refused(BACKUP, place, "The database in DATABASE_URL is not empty")


def test_files_that_would_not_fit_are_refused_before_they_are_unpacked(place):
    with pytest.raises(InputError, match="too little room"):
        Destination(place, BACKUP).check(2**62)


def test_a_failure_at_the_last_step_takes_everything_back(place, tmp_path):
    altered = Altered()
    altered.put("files", "clash", b"a file")
    altered.put("files", "clash/inner", b"and a folder")
    assert_refused(altered.write(tmp_path / "backup"), place, "Nothing was restored: file exists")
    assert schema.applied_migrations() == []
