"""The columns of a past term's file, with each distinct cell held once."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.importing.files import read_table
from planning.importing.lists.small_tables import only_records
from planning.importing.vocabulary.cancellations import says_cancelled
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.listing_columns import course_code_columns, named
from planning.importing.vocabulary.totals import Label, label_of
from planning.tables.cells import Cell, cell_text
from planning.tables.problems import CellProblem, ProblemsError, list_rows
from planning.tables.table import ReadOptions, Table

# The best header first. A listing's own “Date” may be that of a meeting.
_DATE_NAMES = "count date|snapshot date|snapshot|as of|as of date|report date|extract date|date|timestamp|day"
_DATE_HEADERS = [fold(header) for header in f"{_DATE_NAMES}|تاریخ شمارش|تاریخ گزارش|تاریخ".split("|")]
_SAMPLE_BYTES = 5000


class HistoryColumn(NamedTuple):
    header: str
    cells: list[Cell]
    positions: NDArray[np.integer]  # Of each row's cell in `cells`.


@dataclass(frozen=True)
class HistoryColumns:
    rows: NDArray[np.integer]  # Their numbers in the file.
    date: HistoryColumn
    students: HistoryColumn
    section: list[HistoryColumn]
    code: list[HistoryColumn]
    capacity: HistoryColumn | None
    notices: list[str]


class _Headers(NamedTuple):
    date: str
    students: str
    section: list[str]
    code: list[str]
    capacity: list[str]
    status: list[str]

    @property
    def all(self) -> list[str]:
        return list(dict.fromkeys([self.date, self.students, *self.section, *self.code, *self.capacity, *self.status]))

    def of(self, rows: NDArray[np.integer], columns: dict[str, HistoryColumn], notices: list[str]) -> HistoryColumns:
        totals = _rows_with(
            lambda cell: label_of(cell) is Label.BARE, [columns[one] for one in self.section], len(rows)
        )
        statuses = [columns[header] for header in self.status]
        cancelled = _rows_with(lambda cell: says_cancelled(cell_text(cell)), statuses, len(rows))
        for marked, notice in (
            (totals, _("Totals and notes were left out (%(rows)s).")),
            (cancelled, _("Cancelled sections count as having no students (%(rows)s).")),
        ):
            notices = [*notices, notice % {"rows": list_rows(rows[marked][:100].tolist())}] if marked.any() else notices
        if not (kept := ~(totals | cancelled)).all():
            rows = rows[kept]
            columns = {header: one._replace(positions=one.positions[kept]) for header, one in columns.items()}
        section, code = ([columns[header] for header in headers] for headers in (self.section, self.code))
        capacity = columns[self.capacity[0]] if self.capacity else None
        return HistoryColumns(rows, columns[self.date], columns[self.students], section, code, capacity, notices)


def _rows_with(fits: Callable[[Cell], bool], columns: list[HistoryColumn], count: int) -> NDArray[np.bool_]:
    found = np.zeros(count, bool)
    for column in columns:
        found |= np.array(list(map(fits, column.cells)), bool)[column.positions]
    return found


def _match(table: Table) -> _Headers:
    dates = sorted((one for one in table.headers if fold(one) in _DATE_HEADERS), key=_date_preference)
    students = named(table.headers, Field.STUDENTS)
    code, numbers = course_code_columns(table), with_clue(table.headers, "section_number")[:1]
    plain_ids = [header for header in table.headers if fold(header) == "id"]
    section = [*named(table.headers, Field.SECTION), *plain_ids][:1] or ([*code, *numbers] if numbers else [])
    needed = {"Date": dates, Field.SECTION.header: section, Field.STUDENTS.header: students}
    if missing := [name for name, found in needed.items() if not found]:
        quoted = ", ".join(f"“{header}”" for header in table.headers)
        raise PlanningError(
            _("A past term needs the columns Date, Section ID and Students, but this file lacks: %(missing)s. "
              "The headers in row %(row)s are: %(found)s.")
            % {"missing": ", ".join(missing), "row": table.header_row, "found": quoted}
        )  # fmt: skip
    capacity, status = (named(table.headers, field)[:1] for field in (Field.CAPACITY, Field.STATUS))
    return _Headers(dates[0], students[0], section, code, capacity, status)


def _date_preference(header: str) -> int:
    return _DATE_HEADERS.index(fold(header))


def read_columns(data: bytes, options: ReadOptions) -> HistoryColumns:
    """From any file that a listing may be."""
    table = read_table(data, options)
    headers = _match(table)
    table, notices = only_records(table, [headers.date, *headers.section, headers.students], headers.students)
    if slipped := [row for row, width in table.uneven_rows.items() if width > len(table.headers) and row in table.rows]:
        raise ProblemsError([CellProblem(row, "", "", _("The row has more cells than the header.")) for row in slipped])
    columns = {}
    for header in headers.all:
        distinct: dict[Cell, int] = {}
        positions = [distinct.setdefault(cell, len(distinct)) for cell in table.column(header)]
        columns[header] = HistoryColumn(header, list(distinct), np.array(positions, np.int32))
    return headers.of(np.array(list(table.rows), np.int64), columns, notices)


def read_plain_columns(data: bytes, options: ReadOptions) -> HistoryColumns | None:
    """From a CSV file in UTF-8 with one header row and nothing else but records. None for any other.

    A term of nightly counts has far more rows than a listing may. The usual reader looks at the first ones, and
    pandas splits the rest.
    """
    if len(data) <= _SAMPLE_BYTES or options != ReadOptions(date_order=options.date_order) or b'="' in data:
        return None
    try:
        sample = read_table(data[: data.rfind(b"\n", 0, _SAMPLE_BYTES) + 1], options)
    except PlanningError:
        return None
    if not sample.delimiter or sample.header_row != 1 or sample.outside or sample.uneven_rows or b"\0" in data:
        return None
    headers = _match(sample)
    import pandas as pd  # Only here, since the web server would otherwise load it at every start.

    try:
        frame = pd.read_csv(
            io.BytesIO(data),
            sep=sample.delimiter,
            dtype=object,  # As categories, the IDs 1.1 and 1.10 would be read as one number.
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except ValueError:
        return None
    # pandas makes an index of the first column where rows have more cells than the header.
    if [cell_text(header) for header in frame.columns] != sample.headers or not isinstance(frame.index, pd.RangeIndex):
        return None
    if (frame.iloc[:, 0] == "").any():
        frame = frame[(frame != "").any(axis=1)]
    columns = {}
    for header, name in zip(sample.headers, frame.columns, strict=True):
        positions, cells = pd.factorize(frame[name].to_numpy(), use_na_sentinel=False)
        # A stray quotation mark makes one cell of several rows.
        if b'"' in data and any("\n" in cell for cell in cells):
            return None
        columns[header] = HistoryColumn(header, cells.tolist(), positions.astype(np.int32))
    return headers.of(frame.index.to_numpy() + 2, columns, [])
