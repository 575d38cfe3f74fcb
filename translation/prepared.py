"""Queries that Django compiles once, and that PostgreSQL plans once for each connection.

For a look-up by index, those two steps cost five times as much as the look-up. That counts where
every open workbench asks every second; elsewhere, write a plain queryset.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, wraps
from inspect import signature
from typing import Any, ParamSpec, Self, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import Expression, Model, QuerySet
from django.db.models.query import get_related_populators
from psycopg import Cursor

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")

_SLOT = "%s /* slot */"


def prepared(build: Callable[Arguments, QuerySet[Any, Row]]) -> Callable[Arguments, list[Row]]:
    """Turns a function that returns a queryset into one that returns its rows.

    The function is called once, with stand-ins, so it may only hand its arguments to filters:
    each is a plain value, a model object, or a collection of those for `__in`. The rows are
    model objects without annotations, or the tuples of `values_list`.
    """
    slots: Any = [_Slot(number) for number in range(len(signature(build).parameters))]
    statement = cache(lambda: _Statement(build(*slots)))  # type: ignore[call-arg]

    @wraps(build)
    def run(*arguments: Arguments.args, **named: Arguments.kwargs) -> list[Row]:
        if named:
            raise TypeError("A prepared query takes its arguments by position.")
        return statement().rows([_value(argument) for argument in arguments])

    return run


def first(rows: Sequence[Row]) -> Row | None:
    return rows[0] if rows else None


class _Slot(Expression):
    def __init__(self, number: int) -> None:
        super().__init__()
        self.number = number

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return _SLOT, [self]


class _PreparingCursor(Cursor[tuple[Any, ...]]):
    def execute(self, query: Any, params: Any = None, **options: Any) -> Self:
        self.connection.prepare_threshold = 0  # Django switches it off; its cursors ignore it
        return super().execute(query, params, prepare=True)


class _Statement:
    def __init__(self, queryset: QuerySet[Any, Any]) -> None:
        self._compiler: Any = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, self._parameters = self._compiler.as_sql()
        self._sql = sql.replace(f"IN ({_SLOT})", "= ANY(%s)").replace(_SLOT, "%s")
        self._columns = [column for column, *_ in self._compiler.select]
        self._converters = self._compiler.get_converters(self._columns)
        self._gives_tuples = queryset.query.selected is not None
        self._locks = queryset.query.select_for_update
        if not self._gives_tuples:
            layout = self._compiler.klass_info
            self._model = layout["model"]
            self._names = [self._columns[n].target.attname for n in layout["select_fields"]]
            populators: Any = get_related_populators  # its stub is that of a later Django
            self._related = populators(layout, self._compiler.select, DEFAULT_DB_ALIAS)

    def rows(self, values: Sequence[object]) -> list[Any]:
        parameters = [values[p.number] if isinstance(p, _Slot) else p for p in self._parameters]
        rows = self._compiler.apply_converters(self._fetch(parameters), self._converters)
        if self._gives_tuples:
            return [tuple(row[: len(self._columns)]) for row in rows]
        return list(self._objects(rows))

    def _fetch(self, parameters: list[Any]) -> list[tuple[Any, ...]]:
        database = connections[DEFAULT_DB_ALIAS]
        if self._locks and not database.in_atomic_block:
            raise transaction.TransactionManagementError("Rows are locked only in a transaction.")
        with database.cursor() as wrapper:
            # Django's own cursors put the values into the text, so that each statement is new.
            wrapper.cursor = _PreparingCursor(database.connection)
            wrapper.execute(self._sql, parameters)
            return wrapper.cursor.fetchall()

    def _objects(self, rows: Iterator[list[Any]]) -> Iterator[Model]:
        for row in rows:
            made = self._model.from_db(DEFAULT_DB_ALIAS, self._names, row[: len(self._names)])
            for related in self._related:
                related.populate(row, made)
            yield made


def _value(argument: object) -> Any:
    if isinstance(argument, Model):
        return argument.pk
    if isinstance(argument, Collection) and not isinstance(argument, str):
        return [_value(each) for each in argument]
    return argument
