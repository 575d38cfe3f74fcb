import errno
import fcntl
import os
import stat
from zipfile import ZipFile

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from engine.errors import InputError
from tests.releases.places import FIRST, connect, expected_of, load_dump
from tests.translation.backup.altering import Altered
from translation.backup import schema, tables
from translation.backup.archive import Writer, reading
from translation.backup.restoring import restore_backup
from translation.backup.taking import take_backup
from translation.models import Document, Target, User
from translation.services.system.installation import adopt_storage_and_key
from translation.whole_file import PREFIX, whole_file

SCHEMA = """
    SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' UNION ALL
    SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = 'public'::regnamespace AND contype = 'f' ORDER BY 1
"""


@pytest.fixture
def team(place):
    """An installation at work, set up without the code under test."""
    load_dump(FIRST)
    schema.migrate()
    place.create()
    place.write_secret("secret-key", expected_of(FIRST)["secrets"]["key"])
    for name, content in Altered().members.items():
        if name.startswith("files/"):
            (place.root / name).parent.mkdir(parents=True, exist_ok=True)
            (place.root / name).write_bytes(content)
    adopt_storage_and_key()
    return place


@pytest.fixture
def path(tmp_path):
    (tmp_path / "my backups").mkdir()
    return tmp_path / "my backups" / "today"


def everything():
    """Every value of every row, and the indexes and references, but for what a restore renews."""
    renewed = {f"translation_{name}" for name in ("job", "worker", "installation")}
    with connect() as other:
        names = set(connection.introspection.table_names()) - renewed - {"django_migrations"}
        rows = {name: sorted(other.execute(f"SELECT t::text FROM {name} t")) for name in names}
        return rows, other.execute(SCHEMA).fetchall()


def before_first(monkeypatch, owner, method, act):
    original, waiting = getattr(owner, method), [act]

    def interrupted(*arguments, **options):
        while waiting:
            waiting.pop()()
        return original(*arguments, **options)

    monkeypatch.setattr(owner, method, interrupted)


def test_every_value_and_file_comes_back_whatever_the_server_s_settings(team, path, new_place):
    Target.objects.update(doubt=0.1 + 0.2)
    team.write_secret("first-password", "not yet used")
    with connection.cursor() as cursor:
        cursor.execute("SET bytea_output = escape; SET extra_float_digits = -9")
    manifest, before = take_backup(path, team), everything()
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert list(path.parent.iterdir()) == [path]
    with new_place() as folder:
        restore_backup(path, folder)
        assert everything() == before
        assert folder.read_secret("first-password") == "not yet used"
    stored = {each.relative_to(team.files) for each in team.files.rglob("*/*") if each.is_file()}
    assert set(map(str, stored)) == manifest.files.keys()
    for name in stored:
        assert (folder.files / name).read_bytes() == (team.files / name).read_bytes()


def test_a_file_that_goes_meanwhile_leads_to_a_new_snapshot(team, path, monkeypatch):
    document = Document.objects.latest("pk")

    def replace_original():
        (team.files / "documents/second").write_bytes(b"The second version.")
        with connect() as other:
            change = "UPDATE translation_document SET original = 'documents/second' WHERE id = %s"
            other.execute(change, [document.pk])
        default_storage.delete(document.original.name)

    def rename_everyone():
        with connect() as other:
            other.execute("UPDATE translation_user SET first_name = 'Too late'")

    before_first(monkeypatch, Writer, "add", replace_original)
    before_first(monkeypatch, tables, "dump", rename_everyone)
    manifest = take_backup(path, team)
    assert "documents/second" in manifest.files
    assert document.original.name not in [*manifest.files, *manifest.missing]
    with ZipFile(path) as archive:
        assert b"documents/second" in archive.read("tables/translation_document")
        assert b"Too late" not in archive.read("tables/translation_user")


def test_a_backup_that_fails_keeps_the_earlier_one(team, path, monkeypatch):
    def assert_fails(cause):
        with pytest.raises(InputError, match=cause):
            take_backup(path, team)
        assert list(path.parent.iterdir()) == [path]
        assert path.read_bytes() == b"earlier"

    def fill_up_within_a_table(archive, name, chunks):
        if name == "tables/translation_target":
            next(iter(chunks))
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return add(archive, name, chunks)

    path.write_bytes(b"earlier")
    with monkeypatch.context() as patch:
        add = Writer.add
        patch.setattr(tables, "CHUNK", 1)
        patch.setattr(Writer, "add", fill_up_within_a_table)
        assert_fails("No backup was written to .*: no space left on device.")
    with monkeypatch.context() as patch:
        patch.setenv("MANYWAYS_SECRET_KEY", "not the server's")
        assert_fails("The secret key is not the one")
    lost = Document.objects.latest("pk").original.name
    default_storage.delete(lost)
    assert_fails(f"lacks the stored file {lost}; .* --skip-missing")
    assert take_backup(path, team, skip_missing=True).missing == [lost]
    with reading(path) as backup:
        backup.verify()


def test_a_first_password_that_has_been_used_is_left_out(team, path):
    team.write_secret("first-password", "used")
    User.objects.update(last_login="2027-01-01T00:00Z")
    assert list(take_backup(path, team).secrets) == ["secret-key"]


def test_a_database_that_is_empty_or_newer_is_refused(place, path):
    with pytest.raises(InputError, match="holds no Manyways installation"):
        take_backup(path, place)
    with connection.cursor() as cursor:
        cursor.execute(
            "CREATE TABLE django_migrations AS "
            "SELECT 1 AS id, 'translation' AS app, '9999_later' AS name, now() AS applied"
        )
    with pytest.raises(InputError, match=r"has had the migration translation\.9999_later, which"):
        take_backup(path, place)


def test_what_a_killed_backup_left_goes_but_not_what_another_is_writing(path):
    abandoned, busy = (path.with_name(PREFIX + name) for name in ("abandoned", "busy"))
    abandoned.write_bytes(b"half")
    busy.write_bytes(b"half")
    with busy.open("rb") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        with whole_file(path) as file:
            file.write(b"whole")
    assert set(path.parent.iterdir()) == {path, busy}


def test_only_a_plain_file_is_replaced(path):
    os.mkfifo(path)
    for other in (path, path.parent):
        with pytest.raises(InputError, match="is a folder or a device"), whole_file(other):
            pass
