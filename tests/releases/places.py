"""Other databases in the session's PostgreSQL, to restore into and to back up from."""

import gzip
import json
import uuid
import zipfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest
from django.conf import settings
from django.db import connection
from django.test import override_settings

from translation.data_folder import DataFolder

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
FIRST = Path(__file__).parent / "0.1.0"


def expected_of(release):
    return json.loads((release / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def new_place(django_db_modify_db_settings, django_db_blocker, tmp_path, monkeypatch):
    """Within `with new_place() as folder`, this process is an installation that has nothing yet."""
    monkeypatch.delenv("MANYWAYS_SECRET_KEY", raising=False)

    @contextmanager
    def enter():
        name = f"place_{uuid.uuid4().hex}"
        folder = DataFolder(tmp_path.resolve() / name / "data folder")
        own = {"DATA": folder, "MEDIA_ROOT": folder.files, "DATABASE_URL": f"dbname={name}"}
        with django_db_blocker.unblock(), override_settings(**own), _database(name):
            yield folder

    return enter


@pytest.fixture
def place(new_place):
    with new_place() as folder:
        yield folder


def connect(database=None):
    own = settings.DATABASES["default"]
    name = database or connection.settings_dict["NAME"]
    return psycopg.connect(host=own["HOST"], user=own["USER"], dbname=name, autocommit=True)


def load_dump(release):
    with connect() as other:
        other.execute(gzip.decompress((release / "database.sql.gz").read_bytes()))


def load_data_folder(release, folder):
    """The release's database, not yet migrated, and its stored files where it kept them."""
    load_dump(release)
    folder.create()
    with zipfile.ZipFile(release / "backup.zip") as backup:
        files = [name for name in backup.namelist() if name.startswith("files/")]
        backup.extractall(folder.files.parent, files)


@contextmanager
def _database(name):
    with connect("postgres") as server:
        server.execute(f"CREATE DATABASE {name}")
        earlier = connection.settings_dict["NAME"]
        connection.close()
        connection.settings_dict["NAME"] = name
        try:
            yield
        finally:
            connection.close()
            connection.settings_dict["NAME"] = earlier
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
