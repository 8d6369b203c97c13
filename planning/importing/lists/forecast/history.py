"""From a file of dated counts to a past term."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from planning.domain.common.errors import PlanningError
from planning.domain.common.limits import MAX_NAME_LENGTH, MAX_STUDENTS
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.forecast.terms import ABSENT, MOST_COUNTED, PastTerm, Sizes
from planning.importing.lists.forecast.columns import HistoryColumn, HistoryColumns, read_columns, read_plain_columns
from planning.importing.lists.forecast.dates import read_date, settle_order
from planning.importing.vocabulary.shapes import whole_number
from planning.tables.cells import Cell, cell_text, latin_digits, unguard_text
from planning.tables.limits import MAX_BYTES, MAX_ROWS, MEGABYTE
from planning.tables.problems import CellProblem, ProblemsError, list_rows
from planning.tables.table import ReadOptions

MAX_HISTORY_BYTES = 100 * MEGABYTE
_LONGEST_TERM_DAYS = 365
_MOST_CELLS = 30_000_000
_MOST_PROBLEMS = 1000
_PLAIN_LABEL = re.compile(r"\w{1,30}(?:[- ]\w{1,30}){0,3}", re.ASCII).fullmatch


def read_past_term(name: str, data: bytes, options: ReadOptions, today: date) -> tuple[PastTerm, list[str]]:
    """The term, and notices."""
    if len(data) > MAX_HISTORY_BYTES:
        message = _("The file is larger than %(most)d MB. One count a week is enough.")
        raise PlanningError(message % {"most": MAX_HISTORY_BYTES // MEGABYTE})
    if columns := read_plain_columns(data, options):
        try:
            return _term(name, columns, options, today)
        except ProblemsError:
            # The rows may be totals or notes, which the usual reader knows.
            if len(columns.rows) > MAX_ROWS or len(data) > MAX_BYTES:
                raise
    return _term(name, read_columns(data, options), options, today)


class _Rows(NamedTuple):
    numbers: Sizes
    days: Sizes  # Positions among the term's days.
    sections: Sizes
    students: Sizes
    capacities: Sizes


def _term(name: str, columns: HistoryColumns, options: ReadOptions, today: date) -> tuple[PastTerm, list[str]]:
    if not len(columns.rows):
        raise PlanningError(_("The file has no rows below its header."))
    problems: list[CellProblem] = []
    parsed = partial(_parsed, columns, problems)
    order = settle_order(columns.date.cells, columns.date.header, options.date_order)
    ordinals = parsed(columns.date, partial(_read_past_day, order, today))
    students = parsed(columns.students, _read_students)
    capacities = parsed(columns.capacity, _read_capacity) if columns.capacity else np.full(len(students), ABSENT)
    (ids, id_of), (codes, code_of) = _joined(columns.section, len(students)), _joined(columns.code, len(students))
    if "" in ids:
        empty = columns.rows[id_of == ids.index("")][:_MOST_PROBLEMS].tolist()
        problems += (CellProblem(row, columns.section[0].header, "", _("This is empty.")) for row in empty)
    if problems:
        raise ProblemsError(sorted(problems, key=lambda problem: problem.row))
    distinct, day_of = np.unique(ordinals, return_inverse=True)
    days = tuple(map(date.fromordinal, distinct.tolist()))
    _check_days(days)
    keys = id_of * len(codes) + code_of if _needs_code(day_of, id_of, code_of, len(ids)) else id_of
    _keys, first, section_of = np.unique(keys, return_index=True, return_inverse=True)
    rows = _Rows(columns.rows.astype(np.int64), day_of, section_of, students, capacities)
    notices = [*columns.notices, *_repeated(rows, columns.students.header)]
    if len(days) * len(first) > _MOST_CELLS:
        raise PlanningError(_("The file has too many dates for so many sections. One count a week is enough."))
    tables = np.full((2, len(days), len(first)), ABSENT, np.int16)
    tables[0, day_of, section_of] = students
    np.maximum.at(tables[1], (day_of, section_of), capacities.astype(np.int16))
    term = PastTerm(name, days, np.array(ids, "T")[id_of[first]], np.array(codes, "T")[code_of[first]], *tables)
    return _with_usable_days(term, notices), notices


def _parsed(
    columns: HistoryColumns, problems: list[CellProblem], column: HistoryColumn, read: Callable[[Cell], int]
) -> Sizes:
    values: Sizes = np.zeros(len(column.cells), np.int64)
    for position, cell in enumerate(column.cells):
        try:
            values[position] = read(cell)
        except PlanningError as error:
            if len(problems) < _MOST_PROBLEMS:
                rows = columns.rows[column.positions == position][:_MOST_PROBLEMS].tolist()
                problems += (CellProblem(row, column.header, cell_text(cell), str(error)) for row in rows)
    return values.take(column.positions)


def _read_past_day(order: str, today: date, cell: Cell) -> int:
    day = read_date(cell, order)
    if day > today:
        raise PlanningError(_("This date is in the future."))
    return day.toordinal()


def _read_students(cell: Cell) -> int:
    count = whole_number(cell)
    if count is None or not 0 <= count <= MAX_STUDENTS or cell_text(cell).endswith("%"):
        raise PlanningError(_("A whole number from 0 to %(most)s is needed.") % {"most": format_number(MAX_STUDENTS)})
    return count


def _read_capacity(cell: Cell) -> int:
    """Registrars write “n/a”, “unlimited” or -1 for none."""
    seats = whole_number(cell)
    return ABSENT if seats is None or seats < 0 else min(seats, MOST_COUNTED)


def _label(cell: Cell) -> str:
    """Excel drops a number's leading zeros, perhaps on some dates only."""
    is_plain = isinstance(cell, str) and _PLAIN_LABEL(cell)
    text = str(cell) if is_plain else latin_digits(unguard_text(cell_text(cell)))[:MAX_NAME_LENGTH]
    return text.lstrip("0") or "0" if text.isdecimal() else text


def _joined(columns: Sequence[HistoryColumn], row_count: int) -> tuple[list[str], Sizes]:
    """The distinct texts of these columns together, and each row's position among them."""
    if not columns:
        return [""], np.zeros(row_count, np.int64)
    texts, positions = list(map(_label, columns[0].cells)), columns[0].positions.astype(np.int64)
    for column in columns[1:]:
        labels = list(map(_label, column.cells))
        pairs, positions = np.unique(positions * len(labels) + column.positions, return_inverse=True)
        texts = [f"{texts[pair // len(labels)]} {labels[pair % len(labels)]}".strip() for pair in pairs.tolist()]
    distinct: dict[str, int] = {}
    places = np.array([distinct.setdefault(text, len(distinct)) for text in texts])
    return list(distinct), places[positions]


def _needs_code(day_of: Sizes, id_of: Sizes, code_of: Sizes, id_count: int) -> bool:
    """A bare section number, such as 01, stands for several courses on one day."""
    counted = day_of * id_count + id_of
    order = np.argsort(counted, kind="stable")
    return bool(((np.diff(counted[order]) == 0) & (np.diff(code_of[order]) != 0)).any())


def _check_days(days: Sequence[date]) -> None:
    span = {"first": days[0].isoformat(), "last": days[-1].isoformat()}
    if len(days) == 1:
        message = _("The file has only one date, %(first)s, so it does not show how enrolment changed. "
                    "A past term needs its final counts, and those of at least one earlier date.")  # fmt: skip
        raise PlanningError(message % span)
    if (days[-1] - days[0]).days > _LONGEST_TERM_DAYS:
        message = _("The dates run from %(first)s to %(last)s, which is more than a year. Give each term its own file.")
        raise PlanningError(message % span)


def _repeated(rows: _Rows, header: str) -> list[str]:
    """A section has a row for each meeting in many listings. Those rows must agree."""
    counted = rows.sections * (rows.days.max() + 1) + rows.days
    order = np.argsort(counted, kind="stable")
    again = np.flatnonzero(np.diff(counted[order]) == 0)
    earlier, later = order[again], order[again + 1]
    differing = np.flatnonzero(rows.students[earlier] != rows.students[later])[:_MOST_PROBLEMS]
    message = _("Row %(row)s gives this section %(students)s students on the same date.")
    problems = [
        CellProblem(
            int(rows.numbers[second]),
            header,
            str(rows.students[second]),
            message % {"row": rows.numbers[first], "students": rows.students[first]},
        )
        for first, second in zip(earlier[differing], later[differing], strict=True)
    ]
    if problems:
        raise ProblemsError(sorted(problems, key=lambda problem: problem.row))
    notice = _("Repeated rows are counted once (%(rows)s).")
    return [notice % {"rows": list_rows(np.sort(rows.numbers[later])[:100].tolist())}] if len(later) else []


def _with_usable_days(term: PastTerm, notices: list[str]) -> PastTerm:
    last = {"last": term.final_day.isoformat()}
    if not term.final_total:
        raise PlanningError(_("No section has students on the last date, %(last)s, so the term is empty.") % last)
    if not term.totals[:-1].any():
        raise PlanningError(_("No section has students before the last date, %(last)s.") % last)
    usable = term.comparable_days()
    if len(usable) < 2:
        message = _("Most section IDs of the earlier dates are missing on the last date, %(last)s. "
                    "A section must keep its ID through the term, "
                    "and the last date must list every section.")  # fmt: skip
        raise PlanningError(message % last)
    if dropped := [day.isoformat() for at, day in enumerate(term.days) if at not in usable]:
        notice = ngettext(
            "%(count)d date was left out, since it has no students or other section IDs than the last date: %(dates)s.",
            "%(count)d dates were left out, since they have no students or other section IDs than the last date: "
            "%(dates)s.",
            len(dropped),
        )
        notices.append(notice % {"count": len(dropped), "dates": ", ".join(dropped[:8]) + ", …" * (len(dropped) > 8)})
    return term.on_days(usable).thinned()
