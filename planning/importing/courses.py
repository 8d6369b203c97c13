"""A table of courses, read whole: the upload page and `manage.py plan` both come through here."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial

from planning.domain.classes.sections import section_of
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.inputs import FULL_TERM_SESSIONS
from planning.domain.money import exact
from planning.domain.names import fold
from planning.domain.scheme import Group, Scheme
from planning.domain.text import gettext as _
from planning.importing.course_rows import Conventions, RowReader
from planning.importing.furniture import find_furniture
from planning.importing.labels import settle_date_order
from planning.importing.mapping import NUMBER_FIELDS, ColumnMapping
from planning.importing.numbers import MONEY_FIELDS, settle_styles
from planning.importing.outcome import CourseReading, LeftOut, PlannedRow, Reason
from planning.importing.plausibility import find_warnings
from planning.tables.cells import Cell, cell_text
from planning.tables.numbers import POINT, currency_in_header, read_written
from planning.tables.problems import AmbiguityError, CellProblem
from planning.tables.table import Table

_PERSIAN_ONLY = re.compile("[پچژگکی]")


@dataclass(frozen=True)
class RowEdits:
    """What the user did to single rows in the review."""

    mended: Mapping[int, Mapping[str, str]] = field(default_factory=dict)  # Row, then header.
    left_out: Collection[int] = frozenset()

    def applied_to(self, table: Table) -> Table:
        rows, uneven = dict(table.rows), dict(table.uneven_rows)
        for number, texts in self.mended.items():
            if number in rows:
                rows[number] = [
                    texts.get(header, cell) for header, cell in zip(table.headers, rows[number], strict=False)
                ]
                uneven.pop(number, None)
        return replace(table, rows=rows, uneven_rows=uneven)


def check_mapping(table: Table, mapping: ColumnMapping) -> None:
    found = ", ".join(f"“{header}”" for header in table.headers)
    if absent := [header for header in mapping.headers if header not in table.headers]:
        raise PlanningError(
            _("The file has no column “%(column)s”. Its columns are: %(found)s.")
            % {"column": absent[0], "found": found}
        )
    if missing := mapping.missing() or [field for field in [Field.STUDENTS] if field not in mapping.columns]:
        names = [field.label if field.header.lower() in field.label.lower() else f"{field.label} ({field.header})"
                 for field in missing]  # fmt: skip
        raise MissingColumnsError(
            _("No column was found for: %(missing)s. The headers in row %(row)d are: %(found)s.")
            % {"missing": ", ".join(names), "row": table.header_row, "found": found}
        )


class MissingColumnsError(PlanningError):
    pass


@exact
def read_courses(
    table: Table,
    mapping: ColumnMapping,
    scheme: Scheme,
    *,
    full_term_sessions: int = FULL_TERM_SESSIONS,
    edits: RowEdits | None = None,
) -> CourseReading:
    check_mapping(table, mapping)
    edits = edits or RowEdits()
    table = edits.applied_to(table)
    reading = CourseReading(notices=list(table.notices))
    reading.notices += _unmatched_overhead(table, mapping)
    set_aside = _rows_set_aside(table, mapping, edits, reading)
    uneven = _uneven_rows(table, mapping)
    records = replace(
        table,
        rows={
            number: cells for number, cells in table.rows.items() if number not in set_aside and number not in uneven
        },
    )
    reader = RowReader(
        table.headers, mapping, _settle_conventions(records, mapping, scheme, reading), scheme, full_term_sessions
    )
    for number, cells in table.rows.items():
        if number in uneven and number not in set_aside:
            reader.problems.append(uneven[number])
            continue
        outcome = set_aside.get(number) or reader.read(number, cells)
        if isinstance(outcome, PlannedRow):
            reading.planned[number] = outcome
        elif outcome:
            reading.left_out[number] = outcome
    reading.problems, reading.roundings = reader.problems, reader.roundings
    _check_currencies(table, mapping, reading)
    reading.sections = {number: section_of(row.course, row.from_rates) for number, row in reading.planned.items()}
    reading.warnings = find_warnings(table, mapping, reading)
    return reading


def _unmatched_overhead(table: Table, mapping: ColumnMapping) -> list[str]:
    """Overhead is the only amount that may be absent, so a header that was not recognised could pass unseen."""
    unread = [f"“{header}”" for header in table.headers if header not in mapping.headers]
    if Field.OVERHEAD in mapping.columns or Field.OVERHEAD in mapping.defaults or not unread:
        return []
    message = _("No column is read as overhead, so the default is used. These columns are not read: %(columns)s.")
    return [message % {"columns": ", ".join(unread)}]


def _rows_set_aside(
    table: Table, mapping: ColumnMapping, edits: RowEdits, reading: CourseReading
) -> dict[int, LeftOut]:
    """The rows that are left out whatever their numbers say."""
    needed = [header for field, header in mapping.columns.items() if field not in (Field.OVERHEAD, Field.TEACHER)]
    totals, notes = find_furniture(table, needed, mapping.columns[Field.STUDENTS])
    aside = dict.fromkeys(totals, LeftOut(Reason.TOTAL)) | dict.fromkeys(notes, LeftOut(Reason.NOTE))
    for header, texts in mapping.leave_out.items():
        reasons = {fold(text) or text: LeftOut(Reason.BY_VALUE, header, text) for text in texts}
        cells = table.column(header)
        by_cell = {cell: reasons.get(fold(cell_text(cell)) or cell_text(cell)) for cell in set(cells)}
        for number, cell in zip(table.rows, cells, strict=True):
            if why := by_cell[cell]:
                aside.setdefault(number, why)
    # Without names, two different courses can rightly have equal rows.
    if mapping.name_columns:
        named = [table.headers.index(header) for header in mapping.name_columns]
        first_rows: dict[tuple[Cell, ...], int] = {}
        reading.repeats = [
            number
            for number, cells in table.rows.items()
            if number not in aside
            and any(cells[index] != "" for index in named)
            and first_rows.setdefault(tuple(cells), number) != number
        ]
    if mapping.leave_out_repeats:
        aside |= dict.fromkeys(reading.repeats, LeftOut(Reason.REPEAT))
    return aside | dict.fromkeys(edits.left_out, LeftOut(Reason.BY_HAND))


def _uneven_rows(table: Table, mapping: ColumnMapping) -> dict[int, CellProblem]:
    """Rows whose cells may have slipped into the wrong columns. Some programs only omit trailing empty cells."""
    last_used = max(table.headers.index(header) for header in mapping.columns.values())
    message = _(
        "The row has %(count)d cells, but the header has %(width)d. "
        "A cell may be missing, or a value with “%(delimiter)s” in it may lack quotation marks."
    )
    return {
        number: CellProblem(
            number, "", "", message % {"count": count, "width": len(table.headers), "delimiter": table.delimiter}
        )
        for number, count in table.uneven_rows.items()
        if count > len(table.headers) or count <= last_used
    }


def _settle_conventions(records: Table, mapping: ColumnMapping, scheme: Scheme, reading: CourseReading) -> Conventions:
    numbers = {field: records.column(header) for field, header in mapping.columns.items() if field in NUMBER_FIELDS}
    styles, notices = settle_styles(
        numbers, mapping.columns, given=mapping.options.decimal, delimiter=records.delimiter
    )
    reading.notices += notices
    date_order = "dmy"
    if Field.ID in mapping.columns:
        header = mapping.columns[Field.ID]
        scorer = cache(partial(_scorer, scheme, styles[Field.STUDENTS]))
        pairs = Counter(zip(records.column(header), numbers[Field.STUDENTS], strict=True))
        date_order, notices = settle_date_order(
            ((cell, scorer(students)) for cell, students in pairs), header, mapping.options.date_order
        )
        reading.notices += notices
    texts = [*records.headers]
    for header in [*mapping.name_columns, *filter(None, [mapping.columns.get(Field.TEACHER)])]:
        texts += (cell for cell in records.column(header) if isinstance(cell, str))
    in_percent = _overhead_in_percent(numbers.get(Field.OVERHEAD, []), styles.get(Field.OVERHEAD, POINT), mapping)
    return Conventions(styles, date_order, in_percent, persian=any(map(_PERSIAN_ONLY.search, texts)))


def _scorer(scheme: Scheme, style: str, students: Cell) -> Callable[[Group], int]:
    """An ID starts with the size band, which the row's students settle."""
    written = read_written(students)
    count = written and written.readings.get(style)
    band = scheme.band_of(int(count)) if count and count.is_finite() else None
    return lambda group: 2 * (group.band == band) + (group in scheme)


def _overhead_in_percent(cells: list[Cell], style: str, mapping: ColumnMapping) -> bool:
    """Whether numbers without a percent sign are percentages. A lone large one is a mistake, not a format."""
    if mapping.options.overhead_in:
        return mapping.options.overhead_in == "percent"
    bare = [
        written.readings[style]
        for written in map(read_written, cells)
        if written and not written.percent and not written.currency and written.readings.get(style)
    ]
    above_one = [number for number in bare if number > 1]
    if len(above_one) * 2 <= len(bare) or max(above_one) > 100:
        return False
    header = mapping.columns[Field.OVERHEAD]
    if re.search("%|٪|percent|pct|درصد", header, re.IGNORECASE):
        return True
    words = {"column": header, "number": f"{above_one[0].normalize():f}"}
    raise AmbiguityError(
        _("Column “%(column)s” has numbers above 1, such as %(number)s. Overhead is a share of income, such as 0.75. "
          "Are these percentages?") % words,
        "overhead_in",
        {"percent": _("Yes: %(number)s is %(number)s%% of income") % words, "share": _("No: list them as problems")},
    )  # fmt: skip


def _check_currencies(table: Table, mapping: ColumnMapping, reading: CourseReading) -> None:
    """Amounts in two currencies cannot be added up."""
    marked = [
        (number, header, cell, written.currency)
        for header in filter(None, map(mapping.columns.get, MONEY_FIELDS))
        for number, cell in zip(table.rows, table.column(header), strict=True)
        if isinstance(cell, str) and number in reading.planned and (written := read_written(cell)) and written.currency
    ]
    headers = filter(None, map(mapping.columns.get, MONEY_FIELDS))
    stated = {currency: header for header in headers if (currency := currency_in_header(header))}
    if len(stated) > 1:
        message = _("Columns “%(first)s” and “%(second)s” are in different currencies. Give both in the same one.")
        raise PlanningError(message % dict(zip(("first", "second"), stated.values(), strict=True)))
    if not marked and not stated:
        return
    usual = Counter(list(stated) or [currency for *_place, currency in marked])
    reading.currency = usual.most_common(1)[0][0]
    for number, header, cell, currency in marked:
        if currency != reading.currency:
            message = _("This is in %(currency)s, but the other amounts are in %(usual)s.")
            reading.problems.append(
                CellProblem(
                    number, header, cell_text(cell), message % {"currency": currency, "usual": reading.currency}
                )
            )
            reading.planned.pop(number, None)
    reading.problems.sort(key=lambda problem: problem.row)
