"""A list of teachers."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from planning.domain.common.checks import check_amount, check_units
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import tidy, words
from planning.domain.common.limits import MAX_NAME_LENGTH
from planning.domain.common.money import currency_name
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Teacher, is_named, name_key
from planning.importing.lists.small_tables import opening_notices, parsed_rows
from planning.importing.vocabulary.amounts import scaled, settle_scales
from planning.importing.vocabulary.labels import read_contract, read_position, recognise
from planning.importing.vocabulary.totals import Label, label_of
from planning.tables.cells import Cell, Marked, cell_text, unguard_text
from planning.tables.currencies import currency_of, may_be_same, may_mean
from planning.tables.field_numbers import read_number, settle_styles
from planning.tables.measures import measure_of
from planning.tables.numbers import read_written
from planning.tables.problems import AmbiguityError, CellProblem, ProblemsError, list_rows
from planning.tables.structure.headings import STACKED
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
    Field.CONTRACT: _keys("contract|contract type|type of contract|قرارداد|نوع قرارداد"),
}
_NAME_PARTS = (
    _keys("first name|given name|forename|first|نام"),
    _keys("last name|surname|family name|last|نام خانوادگی"),
)
_OTHER_NAMES = _keys("other names|نام های دیگر")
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
        Field.CONTRACT: lambda cell: read_contract(cell_text(cell)),
        **{field: partial(_read_amount, field, style, scales.get(field, 1)) for field, style in styles.items()},
    }

    problems: list[CellProblem] = []
    if currency := _wage_currency(table, problems):
        notices.append(
            _("The wages are marked as %(currency)s. Nothing is converted.")
            % {"currency": currency_name(currency_of(currency))}
        )
    other_names = _other_names(table)
    people: dict[str, dict[Teacher, tuple[int, Teacher]]] = {}
    for number, found in parsed_rows(table, columns, parsers, problems):
        teacher = Teacher(
            found[Field.TEACHER],
            found.get(Field.DEGREE, ""),
            found.get(Field.WAGE),
            found.get(Field.LEAST_UNITS),
            other_names.get(number, ()),
            contract=found.get(Field.CONTRACT, ""),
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


def _other_names(table: Table) -> dict[int, tuple[str, ...]]:
    header = _find(table, _OTHER_NAMES)
    texts = zip(table.rows, map(cell_text, table.column(header)), strict=True) if header else ()
    names = {number: {tidy(name)[:MAX_NAME_LENGTH] for name in unguard_text(text).split("|")} for number, text in texts}
    return {number: tuple(sorted(filter(is_named, own))) for number, own in names.items()}


def _wage_currency(table: Table, problems: list[CellProblem]) -> str:
    """The sign in the header, or else in most cells. Cells in another currency are added to `problems`."""
    if not (header := _match(table).get(Field.WAGE)):
        return ""
    cells = dict(zip(table.rows, table.column(header), strict=True))
    signs = {
        number: written.sign
        for number, cell in cells.items()
        if isinstance(cell, str | Marked) and (written := read_written(cell)) and written.sign
    }
    usual = measure_of(header).sign or next((sign for sign, _count in Counter(signs.values()).most_common(1)), "")
    message = _("This is in %(currency)s, but the other amounts are in %(usual)s.")
    for number, sign in signs.items():
        if not may_be_same(sign, usual):
            signed = {"currency": currency_of(sign), "usual": currency_of(usual)}
            problems.append(CellProblem(number, header, cell_text(cells[number]), message % signed))
    return usual


def take_wages(table: Table, currency: str, answer: str) -> bool:
    """Raises AmbiguityError if they are marked as another currency than this, until `answer` is one of its choices."""
    sign = _wage_currency(_with_whole_names(table), [])
    if not (sign and currency) or may_mean(sign, currency):
        return True
    named = {"marked": currency_name(currency_of(sign)), "own": currency_name(currency)}
    choices = {
        "skip": _("Leave the wages out, and take the rest"),
        "take": _("The numbers are really in %(own)s, so take them as they are") % named,
    }
    if answer in choices:
        return answer == "take"
    message = _(
        "The file's wages are marked as %(marked)s, but the semester's currency is %(own)s. What should be done?"
    )
    raise AmbiguityError(message % named, "wages", choices)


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
            _("A teachers' list needs the column Teacher, and one or more of Degree, Wage, Least units and Contract. "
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
    if unread := [
        f"“{other}”" for other in table.headers if other not in (*columns.values(), _find(table, _OTHER_NAMES))
    ]:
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
