"""Recovering seats such as 4/20 that Excel turned into dates."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date

from planning.domain.common.translation import gettext as _
from planning.tables.cells import Cell, cell_text
from planning.tables.problems import AmbiguityError
from planning.tables.table import Table

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = "|".join(_MONTHS)
# As Excel writes such dates into a CSV file: 20-Apr, Apr-35, or in full.
_NAMED = re.compile(rf"(?P<day>\d\d?)-(?P<month>{_MONTH})|(?P<first>{_MONTH})-(?P<second>\d\d)")
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?: 00:00:00)?")
_SLASHED = re.compile(r"(\d\d?)/(\d\d?)/(\d{4})")


def _date_in(cell: Cell) -> tuple[int, int, int] | None:
    """Month, day and year, with 0 for a year that is not shown."""
    if isinstance(cell, date):
        return cell.month, cell.day, cell.year
    text = cell_text(cell).lower()
    if named := _NAMED.fullmatch(text):
        month = _MONTHS.index(named["month"] or named["first"]) + 1
        return (month, int(named["day"]), 0) if named["day"] else (month, 1, 1900 + int(named["second"]))
    if iso := _ISO.fullmatch(text):
        return int(iso[2]), int(iso[3]), int(iso[1])
    slashed = _SLASHED.fullmatch(text)
    return (int(slashed[1]), int(slashed[2]), int(slashed[3])) if slashed else None


def is_date(cell: Cell) -> bool:
    return _date_in(cell) is not None


def with_seat_pairs(table: Table, header: str, order: str) -> Table:
    """The table with the dates in this column as the pairs that were typed, and a notice. `order` may be empty."""
    dates = {cell: found for cell in dict.fromkeys(table.column(header)) if (found := _date_in(cell))}
    # A lone date among plain numbers is a mistake in that row.
    if not dates or 2 * sum(cell in dates or "/" in str(cell) for cell in table.column(header)) <= len(table.rows):
        return table
    years = Counter(year for _month, day, year in dates.values() if day > 1)
    this_year = max(years, key=years.__getitem__, default=None)

    def pairs(way: str) -> dict[Cell, tuple[int, int]]:
        # 4/35 cannot be a day, so Excel made it the first of April 1935.
        return {
            cell: (month, year % 100) if day == 1 and year not in (0, this_year)
            else (month, day) if way == "mdy" else (day, month)
            for cell, (month, day, year) in dates.items()
        }  # fmt: skip

    readings = {way: pairs(way) for way in ("mdy", "dmy")}
    # Seats are seldom overfilled, so the first number is the smaller.
    differing = [cell for cell in dates if readings["mdy"][cell] != readings["dmy"][cell]]
    fitting = {way: sum(found[cell][0] <= found[cell][1] for cell in differing) for way, found in readings.items()}
    example = next(iter(differing), None)
    if order not in readings and example is not None and 3 * min(fitting.values()) > max(fitting.values()):
        question = _("Excel turned the seats in column “%(column)s” into dates. What was “%(text)s”?")
        choices = {way: "{}/{}".format(*found[example]) for way, found in readings.items()}
        raise AmbiguityError(question % {"column": header, "text": cell_text(example)}, "date_order", choices)
    chosen = readings.get(order) or readings[max(fitting, key=fitting.__getitem__)]
    texts = {cell: "{}/{}".format(*pair) for cell, pair in chosen.items()}
    index, first = table.headers.index(header), next(iter(texts))
    rows = {
        number: [*cells[:index], texts[cells[index]], *cells[index + 1 :]] if cells[index] in texts else cells
        for number, cells in table.rows.items()
    }
    notice = _("Excel turned the seats in column “%(column)s” into dates. “%(text)s” was read as %(seats)s.")
    words = {"column": header, "text": cell_text(first), "seats": texts[first]}
    return replace(table, rows=rows, notices=[*table.notices, notice % words])
