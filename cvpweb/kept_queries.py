"""Queries whose SQL is written once. Their rows are read afresh every time.

For the small queries that most pages make, Django takes longer to write the SQL than the database takes to answer.
"""

from collections.abc import Callable, Sequence
from copy import copy
from datetime import datetime, timedelta
from typing import Any, Generic, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BigIntegerField, BooleanField, Expression, ExpressionWrapper, Q, QuerySet, Value
from django.db.models.sql.compiler import SQLCompiler
from django.utils.functional import cached_property

Row = TypeVar("Row")
Argument = int | str | UUID | datetime | timedelta | None


class _Blank(Expression):
    """Stands for an argument, and turns up among the statement's parameters wherever that is used."""

    def __init__(self, position: int) -> None:
        super().__init__()
        self.position = position

    def as_sql(self, compiler: SQLCompiler, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)


class KeptQuery(Generic[Row]):
    """Decorates a function that makes a queryset. Calling it gives the rows.

    The function runs once, on stand-ins. It may only compare columns with its arguments: it cannot branch on them or
    read the clock. As in SQL, None equals nothing.
    """

    def __init__(self, make: Callable[..., QuerySet[Any, Row]]) -> None:
        self._make = make
        _every_query.append(self)

    @cached_property
    def _written(self) -> tuple[QuerySet[Any, Row], SQLCompiler, str, Sequence[Any]]:
        rows = self._make(*map(_Blank, range(self._make.__code__.co_argcount)))
        compiler = rows.all().query.get_compiler(DEFAULT_DB_ALIAS)
        sql, parameters = compiler.as_sql()
        return rows, compiler, sql, parameters

    def __call__(self, *arguments: Argument) -> list[Row]:
        # An address can hold any number, and SQLite refuses one that no column could.
        if any(isinstance(one, int) and abs(one) > BigIntegerField.MAX_BIGINT for one in arguments):
            return []
        pattern, first_compiler, sql, parameters = self._written
        # Copies, since threads share what was written and each has its own connection.
        rows, compiler = pattern.all(), copy(first_compiler)
        compiler.connection = connections[DEFAULT_DB_ALIAS]
        values = [_as_parameter(one, compiler) for one in arguments]
        filled = tuple(values[one.position] if isinstance(one, _Blank) else one for one in parameters)
        vars(compiler)["as_sql"] = lambda: (sql, filled)
        vars(rows.query)["get_compiler"] = lambda using: compiler
        return list(rows)

    def first(self, *arguments: Argument) -> Row | None:
        """It adds no order and no limit, so give the queryset those if several rows may match."""
        return next(iter(self(*arguments)), None)


_every_query: list[KeptQuery[Any]] = []


def write_kept_queries() -> None:
    for query in _every_query:
        query._written  # noqa: B018 - looking is enough


def _as_parameter(argument: Argument, compiler: SQLCompiler) -> object:
    if argument is None or type(argument) in (int, str):
        return argument
    return Value(argument).output_field.get_db_prep_value(argument, compiler.connection)


def whether(condition: Q) -> Expression:
    """A condition as a column, to select or to order by."""
    return ExpressionWrapper(condition, BooleanField())
