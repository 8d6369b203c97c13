"""Row numbers that know their sheet, for a list that runs over several."""

import re

from planning.domain.errors import PlanningError
from planning.domain.text import gettext as _
from planning.tables.cells import row_text
from planning.tables.sheet import Sheet

_ROWS_IN_A_SHEET = 10**8
_REFERENCE = re.compile(r"(?:(?P<sheet>.*?)!)??(?P<row>\d{1,8})(?:=(?P<text>.*))?")


class SheetRow(int):
    """Unique in its workbook and ordered as the sheets are. As text it is the row's own number, with its sheet."""

    __slots__ = ()
    sheet = ""

    def __str__(self) -> str:
        return _("%(row)d (%(sheet)s)") % {"row": self % _ROWS_IN_A_SHEET, "sheet": self.sheet}


class Numbering:
    def __init__(self, sheet: str, position: int, *, several: bool) -> None:
        self._first = position * _ROWS_IN_A_SHEET
        # A class for each sheet, so that no row has to carry the name.
        self._kind = type("SheetRow", (SheetRow,), {"__slots__": (), "sheet": sheet}) if several else int

    def __call__(self, number: int) -> int:
        return self._kind(self._first + number)  # type: ignore[no-any-return]


def row_reference(row: int, text: str = "") -> str:
    """As a row is named in the options: “7” or “Arts!7”. With some of its text, it is still found in a later file."""
    place = f"{row.sheet}!{row % _ROWS_IN_A_SHEET}" if isinstance(row, SheetRow) else str(row)
    return f"{place}={text[:40].strip()}" if text else place


def referenced_rows(references: str, sheet: Sheet) -> set[int]:
    """Those of the references, one on a line, that are in this sheet. A bare number is in any."""
    found = set()
    for line in filter(None, map(str.strip, references.splitlines())):
        if not (match := _REFERENCE.fullmatch(line)):
            raise PlanningError(_("“%(text)s” names no row. Write its number, as in 7 or Arts!7.") % {"text": line})
        if match["sheet"] not in (None, sheet.name):
            continue
        number, text = int(match["row"]), match["text"] or ""
        if not text or text in row_text(sheet.rows.get(number, [])):
            found.add(number)
        elif len(moved := [other for other, cells in sheet.rows.items() if text in row_text(cells)]) == 1:
            found.update(moved)
        elif moved:
            message = _("Row %(row)s was kept by hand as “%(text)s”, but has changed, and several rows may be it.")
            raise PlanningError(message % {"row": number, "text": text})
        sheet.budget.check()
    return found & sheet.rows.keys()
