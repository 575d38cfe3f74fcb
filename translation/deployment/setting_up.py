"""Bringing a database up to this release, which any number of machines may try at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import ProgrammingError, connection, transaction
from django.db.migrations.exceptions import MigrationSchemaMissing
from psycopg.errors import InsufficientPrivilege

from engine.errors import InputError
from translation.demo.seed import seed_demo
from translation.deployment.preflight import is_migrated, require_services
from translation.services.people.accounts import create_user
from translation.services.system import installation, locks
from translation.services.system.locks import Lock


@contextmanager
def setting_up(*, adopt: bool) -> Iterator[None]:
    """Migrates, and marks the storage and the key. No other set-up runs until the body has ended.

    Without `adopt`, a storage or a key other than those marked before is refused.
    """
    require_services()
    try:
        locks.hold_until_closed(Lock.SETUP)
        if not is_migrated():
            _migrate()
        if not adopt:
            installation.require_own_storage_and_key()
        installation.adopt_storage_and_key()
        yield
    finally:
        connection.close()  # and with it the lock


@transaction.atomic
def create_first_account(password: str, *, demo: bool) -> None:
    admin = create_user("admin", password, is_admin=True)
    if demo:
        seed_demo(admin)


def _migrate() -> None:
    try:
        call_command("migrate", verbosity=0, skip_checks=True)
    except (MigrationSchemaMissing, ProgrammingError) as error:
        if isinstance(error, MigrationSchemaMissing) or isinstance(
            error.__cause__, InsufficientPrivilege
        ):
            raise InputError(
                "The role in DATABASE_URL may not create tables; make it the owner of its database."
            ) from error
        raise
