"""Writing sections in SQL, because the ORM takes several seconds to build the statements for 100,000 rows."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, islice
from typing import Any

from django.db import connection

from planning.domain.classes.sections import Section
from planning.domain.common.money import plain
from planning.models import SectionRecord, Semester
from planning.models.stored import SECTION_COLUMNS, row_of_section

_BATCH = 2000
_AMOUNTS = [SECTION_COLUMNS.index(name) for name in ("units", "fee", "wage", "overhead")]
_MEETINGS = SECTION_COLUMNS.index("meetings")


@dataclass
class SectionChanges:
    added: list[Section] = field(default_factory=list)
    changed: dict[int, Section] = field(default_factory=dict)  # By record id.
    removed: list[int] = field(default_factory=list)


def write_sections(semester: Semester, changes: SectionChanges) -> None:
    """Call inside a transaction, and follow with `after_edit`."""
    for start in range(0, len(changes.removed), _BATCH):
        batch = changes.removed[start : start + _BATCH]
        semester.corrections.filter(section__in=batch).delete()
        semester.sections.filter(pk__in=batch).delete()
    update_rows(SECTION_COLUMNS, zip(changes.changed, _rows(changes.changed.values()), strict=True))
    names = (*SECTION_COLUMNS, "semester_id", "standing")
    columns = ", ".join(map(connection.ops.quote_name, names))
    rest = [semester.pk, SectionRecord().standing]
    table, rows = f"{SectionRecord._meta.db_table} ({columns})", (row + rest for row in _rows(changes.added))
    if changes.added and connection.vendor == "postgresql":
        _copy(table, rows)
    else:
        _insert(table, len(names), rows)


def update_rows(names: Sequence[str], rows: Iterable[tuple[int, Sequence[Any]]]) -> None:
    settings = ", ".join(f"{connection.ops.quote_name(name)} = %s" for name in names)
    _execute(
        f"UPDATE {SectionRecord._meta.db_table} SET {settings} WHERE id = %s", ([*values, pk] for pk, values in rows)
    )


def _execute(statement: str, rows: Iterator[list[Any]]) -> None:
    with connection.cursor() as cursor:
        # In batches, because Django keeps every row that one call sends to SQLite.
        while batch := list(islice(rows, _BATCH)):
            cursor.executemany(statement, batch)


def _insert(table: str, width: int, rows: Iterator[list[Any]]) -> None:
    """Many rows to a statement: after each, other threads get a turn while this one holds SQLite's only write lock."""
    places = f"({', '.join(['%s'] * width)})"
    at_once = (connection.features.max_query_params or _BATCH) // width
    with connection.cursor() as cursor:
        while batch := list(islice(rows, at_once)):
            cursor.execute(f"INSERT INTO {table} VALUES {', '.join([places] * len(batch))}", list(chain(*batch)))


def _copy(table: str, rows: Iterator[list[Any]]) -> None:
    """One statement for all rows, which spares PostgreSQL parsing and planning each."""
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {table} FROM STDIN") as stream,
    ):
        for row in rows:
            stream.write_row(row)


def _rows(sections: Iterable[Section]) -> Iterator[list[Any]]:
    as_text = lru_cache(_BATCH)(plain)
    for row in map(row_of_section, sections):
        for index in _AMOUNTS:
            if row[index] is not None:
                row[index] = as_text(row[index])
        row[_MEETINGS] = row[_MEETINGS] and json.dumps(row[_MEETINGS])
        yield row
