"""Installs pgmq, the queue tables behind Celery's default broker. It needs no extension."""

from typing import Any

import pgmq
from django.db import migrations


def install(apps: Any, schema_editor: Any) -> None:
    with schema_editor.connection.cursor() as cursor:
        cursor.execute("SELECT to_regclass('pgmq.meta')")
        if cursor.fetchone()[0] is None:
            cursor.execute(pgmq.get_embedded_install_sql())


class Migration(migrations.Migration):
    dependencies = [("translation", "0001_initial")]
    operations = [migrations.RunPython(install, migrations.RunPython.noop)]
