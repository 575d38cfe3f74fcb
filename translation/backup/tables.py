"""Tables as streams in COPY's text format, which every PostgreSQL reads as data and never runs."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.apps.registry import Apps
from django.db import connection
from psycopg import sql
from psycopg.abc import Buffer

from translation.backup.archive import CHUNK
from translation.backup.manifest import Member, Table

# A server's own settings must neither change how values are written nor end a long copy.
_SETTINGS = {
    "extra_float_digits": "3",
    "bytea_output": "hex",
    "statement_timeout": "0",
    "idle_in_transaction_session_timeout": "0",
    "transaction_timeout": "0",
}
_KEYS_AND_INDEXES = """
    SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),
           format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s',
                  conrelid::regclass, conname, pg_get_constraintdef(oid))
    FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY(%(tables)s::regclass[])
    UNION ALL
    SELECT format('DROP INDEX %%s', indexrelid::regclass), pg_get_indexdef(indexrelid)
    FROM pg_index WHERE NOT indisunique AND indrelid = ANY(%(tables)s::regclass[])
"""


def columns_by_table(apps: Apps) -> dict[str, list[str]]:
    options = (model._meta for model in apps.get_models(include_auto_created=True))
    return {
        each.db_table: sorted(str(field.column) for field in each.local_concrete_fields)
        for each in sorted(options, key=lambda each: each.db_table)
    }


def prepare_for_copying() -> None:
    """For the current transaction. A server that is too old for a setting goes without it."""
    query = "SELECT set_config(name, %s, true) FROM pg_settings WHERE name = %s"
    for name, value in _SETTINGS.items():
        _run(query, [value, name])


def hold(tables: Iterable[str]) -> None:
    """Keeps migrations away until the transaction ends. Reading and writing go on."""
    _run(sql.SQL("LOCK TABLE {} IN ACCESS SHARE MODE").format(_listed(tables)))


def dump(table: str, columns: list[str], store: Callable[[Iterable[bytes]], Member]) -> Table:
    query = sql.SQL("COPY {} TO STDOUT").format(_with_columns(table, columns))
    with connection.wrap_database_errors, connection.cursor() as cursor:
        with cursor.copy(query) as copy:
            member = store(_in_chunks(copy))
        rows = cursor.rowcount
    return Table(**dict(member), columns=columns, rows=rows, last_id=_last_id(table))


def load(table: str, columns: Iterable[str], chunks: Iterable[bytes]) -> int:
    """Returns the number of rows."""
    query = sql.SQL("COPY {} FROM STDIN").format(_with_columns(table, columns))
    with connection.wrap_database_errors, connection.cursor() as cursor:
        with cursor.copy(query) as copy:
            for chunk in chunks:
                copy.write(chunk)
        return cursor.rowcount


@contextmanager
def refilling(tables: Collection[str]) -> Iterator[None]:
    """Empties the tables. Indexes are built and references checked at the end, which is quicker."""
    names = _listed(tables)
    _run(sql.SQL("TRUNCATE {}").format(names))
    statements = _run(_KEYS_AND_INDEXES, {"tables": list(tables)})
    for drop, _ in statements:
        _run(drop)
    yield
    for _, create in statements:
        _run(create)
    _run(sql.SQL("ANALYZE {}").format(names))


def continue_ids(table: str, after: int) -> None:
    """The ids of deleted rows stay used: histories and links may still hold them."""
    if sequence := _sequence(table):
        query = sql.SQL("SELECT setval(%s, nullif(greatest(max({}), %s), 0)) FROM {}")
        names = sql.Identifier(sequence["column"]), sql.Identifier(table)
        _run(query.format(*names), [sequence["name"], after])


def _in_chunks(rows: Iterable[Buffer]) -> Iterator[bytes]:
    chunk = bytearray()
    for row in rows:
        chunk += row
        if len(chunk) >= CHUNK:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)


def _last_id(table: str) -> int:
    sequence = _sequence(table)
    query = "SELECT coalesce(pg_sequence_last_value(%s), 0)"
    return _run(query, [sequence["name"]])[0][0] if sequence else 0


def _sequence(table: str) -> Mapping[str, Any] | None:
    with connection.cursor() as cursor:
        sequences = connection.introspection.get_sequences(cursor, table)
    return sequences[0] if sequences else None


def _with_columns(table: str, columns: Iterable[str]) -> sql.Composed:
    return sql.SQL("{} ({})").format(sql.Identifier(table), _listed(columns))


def _listed(names: Iterable[str]) -> sql.Composed:
    return sql.SQL(", ").join(map(sql.Identifier, names))


def _run(query: str | sql.Composed, parameters: Any = None) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(query if isinstance(query, str) else query.as_string(), parameters)
        return cursor.fetchall() if cursor.description else []
