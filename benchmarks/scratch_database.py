"""Django on a PostgreSQL of its own. Import this before any model."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from translation.data_folder import DataFolder
from translation.launcher.postgres import Postgres

os.environ["DJANGO_SETTINGS_MODULE"] = "translation.settings"
settings.BROKER_URL = "memory://"
django.setup()


@contextmanager
def scratch_database() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as root:
        folder = DataFolder(Path(root))
        folder.create()
        server = Postgres(folder)
        settings.MEDIA_ROOT = folder.files
        connection.settings_dict.update(
            HOST=str(folder.socket), PORT="5432", USER="manyways", NAME="postgres", OPTIONS={}
        )
        try:
            server.start()
            call_command("migrate", verbosity=0)
            yield
        finally:
            connection.close()
            server.stop()
