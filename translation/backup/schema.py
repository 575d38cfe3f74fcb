"""Which migrations a database has had, and bringing an empty one to that same state."""

from collections.abc import Collection
from typing import Any

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from engine.format_versions import NewerFormat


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


def models_after(migrations: Collection[str]) -> Apps:
    """The models as they were then, which need not be as they are in this release."""
    return MigrationLoader(None).project_state([_key(name) for name in migrations]).apps


def migrate_to(migrations: Collection[str]) -> None:
    """Applies these and no later ones. It may be called inside a transaction."""
    executor = MigrationExecutor(connection, _settle)
    executor.migrate([key for key in map(_key, migrations) if _is_last(key, migrations, executor)])


def migrate_forward() -> None:
    executor = MigrationExecutor(connection, _settle)
    executor.migrate(executor.loader.graph.leaf_nodes())


def _is_last(key: tuple[str, str], among: Collection[str], executor: MigrationExecutor) -> bool:
    later = executor.loader.graph.node_map[key].children
    return not any(".".join(node.key) in among for node in later)


def _settle(*progress: Any) -> None:
    """A table cannot be altered while checks on rows that a migration has changed are pending."""
    connection.check_constraints()


def _key(migration: str) -> tuple[str, str]:
    app, _, name = migration.partition(".")
    return app, name
