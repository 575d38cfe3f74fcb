"""What is done as each connection to the database opens."""

from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.db.backends.signals import connection_created

from translation.environment import KEEPALIVES


class TranslationConfig(AppConfig):
    name = "translation"

    def ready(self) -> None:
        if settings.DATABASE_URL:
            connection_created.connect(_set_keepalives)


def _set_keepalives(connection: Any, **_: object) -> None:
    """Sets the server's end by statements, since PgBouncer refuses them among libpq's `options`."""
    options = connection.settings_dict["OPTIONS"]
    if "options" not in options:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT set_config('tcp_' || name, value, false) "
                "FROM unnest(%s::text[], %s::text[]) given(name, value)",
                [list(KEEPALIVES), [str(options[name]) for name in KEEPALIVES]],
            )
