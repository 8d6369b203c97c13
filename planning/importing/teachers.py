"""A list of teachers."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from planning.domain.classes.teachers import Teacher, is_named, name_key
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.limits import MAX_NAME_LENGTH
from planning.domain.names import words
from planning.domain.scheme import Scheme
from planning.domain.text import gettext as _
from planning.domain.values import check_amount, check_units
from planning.importing.amounts import scaled, settle_scales
from planning.importing.labels import read_position, recognise
from planning.importing.numbers import read_number, settle_styles
from planning.importing.small_tables import opening_notices, parsed_rows
from planning.importing.totals import Label, label_of
from planning.tables.cells import Cell, cell_text, unguard_text
from planning.tables.headings import STACKED
from planning.tables.measures import measure_of
from planning.tables.problems import CellProblem, ProblemsError, list_rows
from planning.tables.table import ReadOptions, Table

_FILLERS = set(words("the of in به"))


def _keys(headers: str) -> list[str]:
    return [_key(header) for header in headers.split("|")]


def _key(header: str) -> str:
    return "".join(word for word in words(measure_of(header.rpartition(STACKED)[2]).rest) if word not in _FILLERS)


# The best header first. A wage is per unit and session, so “Salary” and “Hourly rate” are none.
_HEADERS = {
    Field.TEACHER: _keys(
        "teacher|teacher name|instructor|instructor name|lecturer|professor|full name|faculty member|name"
        "|استاد|نام استاد|مدرس|نام مدرس|نام و نام خانوادگی|نام خانوادگی و نام|نام"
    ),
    Field.DEGREE: _keys(
        "degree|td|teacher degree|teachers degree|instructor degree|highest degree|qualification|education"
        "|مدرک|مدرک استاد|مدرک مدرس|مدرک تحصیلی|آخرین مدرک|آخرین مدرک تحصیلی|تحصیلات"
    ),
    Field.WAGE: _keys(
        "wage|wages|teacher wage|teachers wage|wage per unit per session|wage per unit and session|pay|pay rate"
        "|حق التدریس|نرخ حق التدریس|دستمزد|حق الزحمه"
    ),
    Field.LEAST_UNITS: _keys(
        "least units|minimum units|min units|required units|minimum credits|min credits|minimum load|min load"
        "|required load|موظفی|واحد موظف|واحد موظفی|حداقل واحد|حداقل واحد موظف"
    ),
}
_NAME_PARTS = (
    _keys("first name|given name|forename|first|نام"),
    _keys("last name|surname|family name|last|نام خانوادگی"),
)
_CHECKS = {Field.WAGE: check_amount, Field.LEAST_UNITS: check_units}


def read_teachers(
    table: Table, scheme: Scheme, options: ReadOptions, meanings: Mapping[str, str] | None = None
) -> tuple[list[Teacher], list[str]]:
    """The teachers in the file's order, and notices. `meanings` gives the degree that a text stands for."""
    table = _with_whole_names(table)
    columns = _match(table)
    table, notices = _only_people(table, columns)
    numbers = {field: table.column(columns[field]) for field in _CHECKS if field in columns}
    styles, assumed = settle_styles(numbers, columns, given=options.decimal, delimiter=table.delimiter)
    scales, multiplied = settle_scales(columns)
    parsers: dict[Field, Callable[[Cell], Any]] = {
        Field.TEACHER: _read_name,
        Field.DEGREE: partial(_read_degree, scheme, meanings or {}),
        **{field: partial(_read_amount, field, style, scales.get(field, 1)) for field, style in styles.items()},
    }

    problems: list[CellProblem] = []
    people: dict[str, dict[Teacher, tuple[int, Teacher]]] = {}
    for number, found in parsed_rows(table, columns, parsers, problems):
        teacher = Teacher(
            found[Field.TEACHER], found.get(Field.DEGREE, ""), found.get(Field.WAGE), found.get(Field.LEAST_UNITS)
        )
        people.setdefault(name_key(teacher.name), {}).setdefault(replace(teacher, name=""), (number, teacher))
    if problems:
        raise ProblemsError(problems)
    if not people:
        raise PlanningError(_("The file names no teacher."))
    if repeated := sorted(row for entries in people.values() if len(entries) > 1 for row, _one in entries.values()):
        message = _("Some names stand more than once with different values (%(rows)s), so they fill in nothing.")
        notices.append(message % {"rows": list_rows(repeated)})
    in_order = sorted(entry for entries in people.values() for entry in entries.values())
    return [teacher for _row, teacher in in_order], notices + assumed + multiplied


def teacher_columns(table: Table) -> dict[Field, str]:
    return _match(_with_whole_names(table))


def unknown_degrees(table: Table, scheme: Scheme) -> list[str]:
    """The texts among the degrees that stand for none of the scheme's, the most frequent first."""
    table = _with_whole_names(table)
    columns = _match(table)
    if Field.DEGREE not in columns:
        return []
    counts = _only_people(table, columns)[0].value_counts(columns[Field.DEGREE])
    texts = (unguard_text(text) for text, _count in counts.most_common())
    return [text for text in texts if text and not recognise(text, scheme.degrees)]


def _find(table: Table, keys: list[str]) -> str | None:
    by_key = {_key(header): header for header in reversed(table.headers)}
    return next((by_key[key] for key in keys if key in by_key), None)


def _with_whole_names(table: Table) -> Table:
    """First and last names in two columns become one."""
    first, last = (_find(table, keys) for keys in _NAME_PARTS)
    whole = _find(table, _HEADERS[Field.TEACHER])
    if not last or (whole and _key(whole) not in _keys("name|نام")) or not (first := first or whole):
        return table
    parts = [table.headers.index(header) for header in (first, last)]
    others = [index for index in range(len(table.headers)) if index not in parts]

    def joined(cells: list[Cell]) -> list[Cell]:
        return [" ".join(cell_text(cells[index]) for index in parts).strip(), *(cells[index] for index in others)]

    return replace(
        table,
        headers=[Field.TEACHER.header, *(table.headers[index] for index in others)],
        rows={number: joined(cells) for number, cells in table.rows.items() if cells != list(table.headers)},
        uneven_rows={number: count - 1 for number, count in table.uneven_rows.items()},
    )


def _match(table: Table) -> dict[Field, str]:
    columns = {field: header for field, keys in _HEADERS.items() if (header := _find(table, keys))}
    if Field.TEACHER not in columns or len(columns) < 2:
        raise PlanningError(
            _("A teachers' list needs the column Teacher, and one or more of Degree, Wage and Least units. "
              "The headers in row %(row)s are: %(found)s.")
            % {"row": table.header_row, "found": ", ".join(f"“{header}”" for header in table.headers)}
        )  # fmt: skip
    return columns


def _only_people(table: Table, columns: dict[Field, str]) -> tuple[Table, list[str]]:
    """Without totals, repeated headers and “Staff”. A row with a name alone is a teacher."""
    header, notices = columns[Field.TEACHER], opening_notices(table)
    names = dict(zip(table.rows, map(cell_text, table.column(header)), strict=True))
    nobody = {
        number
        for number, name in names.items()
        if name and (name == header or label_of(name) >= Label.CLEAR or not is_named(name))
    }
    if nobody:
        notices.append(_("Rows that name no person were left out (%(rows)s).") % {"rows": list_rows(sorted(nobody))})
    if unread := [f"“{other}”" for other in table.headers if other not in columns.values()]:
        notices.append(
            _("These columns of the teachers' list were not read: %(columns)s.") % {"columns": ", ".join(unread)}
        )
    return replace(table, rows={number: cells for number, cells in table.rows.items() if number not in nobody}), notices


def _read_name(cell: Cell) -> str:
    name = unguard_text(cell_text(cell))
    if not name:
        raise PlanningError(_("This is empty, but a name is needed."))
    if len(name) > MAX_NAME_LENGTH:
        raise PlanningError(_("A name has at most %(most)d characters.") % {"most": MAX_NAME_LENGTH})
    return name


def _read_degree(scheme: Scheme, meanings: Mapping[str, str], cell: Cell) -> str:
    text = unguard_text(cell_text(cell))
    if not text or text in scheme.degrees:
        return text
    if text in meanings:
        return meanings[text]
    return scheme.degrees[read_position(text, scheme.degrees) - 1]


def _read_amount(field: Field, style: str, scale: int, cell: Cell) -> Decimal | None:
    return _CHECKS[field](scaled(read_number(cell, style, field), cell, scale)) if cell_text(cell) else None
