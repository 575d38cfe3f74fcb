"""A real PostgreSQL for the session. The platform's other fixtures are in `station.py`."""

import pytest
from django.conf import settings

from translation.data_folder import DataFolder
from translation.launcher.postgres import Postgres

settings.SECRET_KEY = "for tests only"
settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Tests in this process run their jobs themselves; those of an Installation use real workers.
settings.BROKER_URL = "memory://"

pytest_plugins = ["tests.station"]


@pytest.fixture(scope="session")
def django_db_modify_db_settings(tmp_path_factory):
    folder = DataFolder(tmp_path_factory.mktemp("database").resolve())
    folder.create()
    server = Postgres(folder)
    server.start()
    settings.MEDIA_ROOT = folder.files
    settings.DATABASES["default"].update(
        HOST=str(folder.socket), PORT="5432", USER="manyways", NAME="manyways", OPTIONS={}
    )
    yield
    server.stop()
