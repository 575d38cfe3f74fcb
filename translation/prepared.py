"""Queries that Django compiles once, and that PostgreSQL plans once for each connection.

For a look-up by index, those two steps cost five times as much as the look-up. That counts where
every request of the workbench asks; elsewhere, write a plain queryset.

Only documented interfaces are used: an `Expression` stands in for each argument, an
`execute_wrapper` sees the SQL of the first call, and `Model.from_db` makes objects of rows.
"""

import json
import re
import threading
from collections.abc import Callable, Collection, Sequence
from functools import cache, wraps
from inspect import signature
from typing import Any, ParamSpec, Self, TypeVar

from django.db import connection, transaction
from django.db.models import Expression, Model, QuerySet, prefetch_related_objects
from psycopg import Cursor
from psycopg.types.json import set_json_loads

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")
Values = TypeVar("Values", bound=tuple[Any, ...])
Made = TypeVar("Made", bound=Model)

_SLOT = "%s /* slot */"
_LOCKING = re.compile(r" FOR (NO KEY )?UPDATE")


def prepared(
    build: Callable[Arguments, QuerySet[Any, Values]],
) -> Callable[Arguments, list[Values]]:
    """Turns a function that returns a `values_list` into one that returns its rows.

    The function is called once, with stand-ins, so it may only hand its arguments to filters:
    each is a plain value, a model object, or a collection of those for `__in`.
    """
    statement = cache(lambda: _Statement(_built(build)))

    @wraps(build)
    def run(*arguments: Arguments.args, **named: Arguments.kwargs) -> list[Values]:
        return statement().rows(arguments, named)

    return run


def prepared_objects(
    *related: str, defer: Collection[str] = ()
) -> Callable[[Callable[Arguments, QuerySet[Made]]], Callable[Arguments, list[Made]]]:
    """Like `prepared`, for model objects. The arguments stand for `select_related` and `defer`."""

    def decorate(build: Callable[Arguments, QuerySet[Made]]) -> Callable[Arguments, list[Made]]:
        @cache
        def compiled() -> tuple[_Layout, _Statement]:
            queryset, columns = _built(build), list[str]()
            layout = _Layout(queryset.model, "", related, defer, columns)
            return layout, _Statement(queryset.values_list(*columns))

        @wraps(build)
        def run(*arguments: Arguments.args, **named: Arguments.kwargs) -> list[Made]:
            layout, statement = compiled()
            return layout.objects(statement.rows(arguments, named))

        return run

    return decorate


def first(rows: Sequence[Row]) -> Row | None:
    return rows[0] if rows else None


class _Slot(Expression):
    """Stands for the argument of that number."""

    def __init__(self, number: int) -> None:
        super().__init__()
        self.number = number

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return _SLOT, [self]


class _PreparingCursor(Cursor[tuple[Any, ...]]):
    """Django's own cursors put the values into the text, so that each statement is new."""

    def execute(self, query: Any, params: Any = None, **options: Any) -> Self:
        return super().execute(query, params, prepare=True)


class _Statement:
    """A `values_list` with slots. Django runs it the first time, and its SQL runs after that."""

    def __init__(self, queryset: QuerySet[Any, Any]) -> None:
        self._queryset = queryset
        self._compiled: tuple[str, Sequence[Any]] | None = None
        self._locks = False

    def rows(self, arguments: Sequence[object], named: dict[str, Any]) -> list[Any]:
        if named:
            raise TypeError("A prepared query takes its arguments by position.")
        values = [_value(argument) for argument in arguments]
        if self._compiled is None:
            return self._compile_and_run(values)
        sql, parameters = self._compiled
        if self._locks and transaction.get_autocommit():
            raise transaction.TransactionManagementError("Rows are locked only in a transaction.")
        cursor = _cursors.for_statement(self)
        cursor.execute(sql, _filled(parameters, values))
        return cursor.fetchall()

    def _compile_and_run(self, values: Sequence[object]) -> list[Any]:
        def keep(execute: Callable[..., Any], sql: str, parameters: Any, *rest: Any) -> Any:
            sql = sql.replace(f"IN ({_SLOT})", "= ANY(%s)").replace(_SLOT, "%s")
            self._locks = bool(_LOCKING.search(sql))
            self._compiled = sql, parameters
            return execute(sql, _filled(parameters, values), *rest)

        connection.ensure_connection()  # or `keep` would see the statements that set it up
        with connection.execute_wrapper(keep):
            return list(self._queryset.all())


class _Cursors(threading.local):
    """A cursor for each statement, on this thread's connection.

    A cursor keeps what it has worked out about its statement's types, which is half the cost.
    They are Django's wrapped cursors, so that its logs, wrappers and exceptions all apply.
    """

    def __init__(self) -> None:
        self._made_for: tuple[Any, type] | None = None
        self._kept: dict[_Statement, Any] = {}

    def for_statement(self, statement: _Statement) -> Any:
        with connection.cursor() as plain:  # which checks the connection, or opens another
            driver: Any = plain.connection
        if self._made_for != (driver, type(plain)):
            self._made_for, self._kept = (driver, type(plain)), {}
        if statement not in self._kept:
            self._kept[statement] = _preparing_cursor(driver)
        return self._kept[statement]


_cursors = _Cursors()


class _Layout:
    """Which columns of a row make one model's object, and the objects that hang from it."""

    def __init__(
        self,
        model: Any,
        prefix: str,
        related: Collection[str],
        defer: Collection[str],
        columns: list[str],
    ) -> None:
        """Appends its own columns, and then those of its relations, to `columns`."""
        fields = [f for f in model._meta.get_fields() if f.concrete and not f.many_to_many]
        self._model = model
        self._names = [field.attname for field in fields if prefix + field.name not in defer]
        self._columns = slice(len(columns), len(columns) + len(self._names))
        self._key = len(columns) + self._names.index(model._meta.pk.attname)
        columns += [prefix + name for name in self._names]
        self._relations = {}
        for name in dict.fromkeys(path.partition("__")[0] for path in related):
            field, step = model._meta.get_field(name), f"{name}__"
            further = [path.removeprefix(step) for path in related if path.startswith(step)]
            layout = _Layout(field.related_model, prefix + step, further, defer, columns)
            self._relations[name] = layout, field.concrete

    def objects(self, rows: Sequence[tuple[Any, ...]]) -> list[Any]:
        """One for each row: None where an outer join found nothing."""
        make, alias = self._model.from_db, connection.alias
        made = [
            None if row[self._key] is None else make(alias, self._names, row[self._columns])
            for row in rows
        ]
        for name, (layout, is_forward) in self._relations.items():
            lacking = []
            for own, other in zip(made, layout.objects(rows), strict=True):
                if own and (other or is_forward):
                    setattr(own, name, other)
                elif own:
                    lacking.append(own)
            # Only a query can tell an object that nothing points to it; one does for all.
            prefetch_related_objects(lacking, name)
        return made


def _built(build: Callable[..., QuerySet[Any, Any]]) -> QuerySet[Any, Any]:
    return build(*(_Slot(number) for number in range(len(signature(build).parameters))))


def _preparing_cursor(driver: Any) -> Any:
    driver.prepare_threshold = 0  # Django switches it off; its cursors ignore it
    usual, driver.cursor_factory = driver.cursor_factory, _PreparingCursor
    try:
        cursor: Any = connection.cursor()
    finally:
        driver.cursor_factory = usual
    set_json_loads(json.loads, cursor)  # Django leaves that to its fields
    return cursor


def _filled(parameters: Sequence[Any], values: Sequence[object]) -> list[Any]:
    return [values[each.number] if isinstance(each, _Slot) else each for each in parameters]


def _value(argument: object) -> Any:
    if isinstance(argument, Model):
        return argument.pk
    if isinstance(argument, Collection) and not isinstance(argument, str):
        return [_value(each) for each in argument]
    return argument
