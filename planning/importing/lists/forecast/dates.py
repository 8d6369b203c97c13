"""The dates on which sections were counted."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime

from planning.domain.common.dates import read_day
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Cell, cell_text, latin_digits
from planning.tables.problems import AmbiguityError

_TIME = re.compile(r"[ T]\d\d?:\d\d.*$")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]((?:19|20)\d\d)")
_WRITTEN = ("%Y%m%d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")


def _text(cell: Cell) -> str:
    return _TIME.sub("", latin_digits(cell_text(cell)))


def settle_order(cells: Sequence[Cell], header: str, given: str) -> str:
    """Whether 3/4/2024 has its day or its month first. Asks, unless a date of the column tells."""
    if given in ("dmy", "mdy"):
        return given
    found = [match for cell in cells if (match := _YEAR_LAST.fullmatch(_text(cell)))]
    for order, part in (("dmy", 1), ("mdy", 2)):
        if any(int(match[part]) > 12 for match in found):
            return order
    if doubtful := next((match[0] for match in found if 0 < int(match[1]) != int(match[2]) > 0), None):
        raise AmbiguityError(
            _("Which day is “%(text)s” in column “%(column)s”?") % {"text": doubtful, "column": header},
            "date_order",
            {order: read_date(doubtful, order).isoformat() for order in ("dmy", "mdy")},
        )
    return "dmy"


def read_date(cell: Cell, order: str) -> date:
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    text = _text(cell)
    if match := _YEAR_LAST.fullmatch(text):
        day, month = (match[1], match[2]) if order == "dmy" else (match[2], match[1])
        return read_day(f"{match[3]}-{month}-{day}")
    if re.fullmatch(r"(19|20)\d{6}|.*[A-Za-z].*", text):
        for pattern in _WRITTEN:
            with suppress(ValueError):
                return datetime.strptime(re.sub(r"[-, ]+", " ", text), pattern).date()
    return read_day(text)
