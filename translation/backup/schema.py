"""Which migrations a database has had, and bringing an empty one to that same state."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from engine.format_versions import NewerFormat

_FIRST = ("translation", "0001_initial")


def applied_migrations() -> list[str]:
    """Each as `app.name`."""
    return sorted(".".join(key) for key in MigrationRecorder(connection).applied_migrations())


def check_release() -> None:
    """Refuses a database that a later release has migrated."""
    check_migrations("This database", applied_migrations())


def check_migrations(what: str, migrations: Collection[str]) -> None:
    known = MigrationLoader(None).disk_migrations
    if unknown := [name for name in migrations if _key(name) not in known]:
        raise NewerFormat(
            f"{what} has had the migration {unknown[0]}, which this Manyways does not know; "
            "upgrade Manyways."
        )


@lru_cache(maxsize=1)
def models_after(*migrations: str) -> Apps:
    """The models as they were then, which need not be as they are in this release."""
    return MigrationLoader(None).project_state([_key(name) for name in migrations]).apps


def is_complete(migrations: Collection[str]) -> bool:
    """Whether they include our first, and each has all those that come before it."""
    graph, keys = MigrationLoader(None).graph, set(map(_key, migrations))
    return _FIRST in keys and all(keys.issuperset(graph.forwards_plan(key)) for key in keys)


def migrate(only: Collection[str] | None = None) -> None:
    """Unlike the command, it works inside a transaction and adds no rows of its own."""
    executor = MigrationExecutor(connection, _settle)
    latest = executor.loader.graph.leaf_nodes()
    plan = executor.migration_plan(latest)
    executor.migrate(latest, [step for step in plan if only is None or str(step[0]) in only])


def _settle(*progress: Any) -> None:
    """A table cannot be altered while checks on rows that a migration has changed are pending."""
    connection.check_constraints()


def _key(migration: str) -> tuple[str, str]:
    app, _, name = migration.partition(".")
    return app, name
