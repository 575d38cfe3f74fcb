"""What a web process or a worker needs before it serves. Each lack ends in one plain sentence."""

from contextlib import closing

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db import Error as DatabaseError
from django.db.migrations.executor import MigrationExecutor

from engine.errors import InputError
from translation.backup.schema import check_release
from translation.broker import app
from translation.environment import secret_key
from translation.services.system import installation, storage


def require_installation() -> None:
    require_services()
    require_current_schema()
    installation.require_own_storage_and_key()
    # Shows now, and not at the first upload, that the storage is read-only.
    default_storage.delete(default_storage.save(storage.new_name("uploads"), ContentFile(b"")))
    connection.close()  # processes forked from this one must not share it


def require_services() -> None:
    require_database()
    _require_own_sessions()
    if not secret_key(settings.DATA):
        raise InputError(
            "There is no secret key; give every process the same MANYWAYS_SECRET_KEY, "
            "such as the output of `openssl rand -hex 32`."
        )
    if problem := broker_problem():
        raise InputError(f"The broker in CELERY_BROKER_URL does not answer: {problem}.")
    if settings.BUCKET:
        storage.bucket_storage().require_bucket()


def require_current_schema() -> None:
    if not is_migrated():
        upgrade = "manyways setup" if settings.DATABASE_URL else "manyways up"
        raise InputError(f"The database is not set up for this release; run `{upgrade}` first.")


def is_migrated() -> bool:
    check_release()
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def broker_problem() -> str:
    """Empty if the broker answers, or if the queues are in the database."""
    if not settings.BROKER_URL:
        return ""
    try:
        with app.connection_for_write() as broker:
            broker.connect()
    except Exception as error:  # each broker's client has errors of its own
        return _first_line(error)
    return ""


def require_database() -> None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SHOW server_encoding")
            (encoding,) = cursor.fetchone()
    except DatabaseError as error:
        if settings.DATABASE_URL:
            raise InputError(f"The database does not answer: {_first_line(error)}.") from error
        raise InputError(
            f"DATABASE_URL is not set, and Manyways is not running on {settings.DATA.root}."
        ) from error
    if encoding != "UTF8":
        raise InputError(
            f"The database's encoding is {encoding}; create it with "
            "`createdb --encoding=UTF8 --locale=C.UTF-8 --template=template0`."
        )


def _require_own_sessions() -> None:
    """Refuses a pooler that lets clients share a session, whose locks they would share too."""
    other = connections.create_connection(DEFAULT_DB_ALIAS)
    with closing(other), other.cursor() as theirs, connection.cursor() as ours:
        sessions = set()
        for cursor in (ours, theirs, ours, theirs):
            cursor.execute("SELECT pg_backend_pid()")
            sessions.add((cursor is ours, *cursor.fetchone()))
    if not len(sessions) == len({pid for _, pid in sessions}) == 2:
        raise InputError(
            "The pooler in DATABASE_URL shares sessions between clients; set pool_mode = session."
        )


def _first_line(error: Exception) -> str:
    return " ".join(str(error).partition("\n")[0].split()).rstrip(".") or type(error).__name__
