"""Row numbers that know their sheet, for a list that runs over several."""

import re
from collections.abc import Callable
from functools import lru_cache

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.tables.cells import BETWEEN_CELLS, Cell, cell_text
from planning.tables.sheet import Sheet

_ROWS_IN_A_SHEET = 10**8
_QUOTED_CHARACTERS = 80
_REFERENCE = re.compile(r"(?:(?P<sheet>.*?)!)??(?P<row>\d{1,8})(?:=(?P<text>.*))?")


class SheetRow(int):
    """Unique in its workbook and ordered as the sheets are. As text it is the row's own number, with its sheet."""

    __slots__ = ()
    sheet = ""

    def __str__(self) -> str:
        return _("%(row)d (%(sheet)s)") % {"row": self % _ROWS_IN_A_SHEET, "sheet": self.sheet}

    def __reduce__(self) -> tuple[Callable[[str, int], int], tuple[str, int]]:
        return _row_of, (self.sheet, int(self))


@lru_cache(maxsize=256)
def _rows_of(sheet: str) -> type[SheetRow]:
    """A class for each sheet, so that no row has to carry the name."""
    return type("SheetRow", (SheetRow,), {"__slots__": (), "sheet": sheet})


def _row_of(sheet: str, number: int) -> int:
    return _rows_of(sheet)(number)


class Numbering:
    def __init__(self, sheet: str, position: int, *, several: bool) -> None:
        self._first = position * _ROWS_IN_A_SHEET
        self._kind = _rows_of(sheet) if several else int

    def __call__(self, number: int) -> int:
        return self._kind(self._first + number)


def row_reference(row: int, text: str = "") -> str:
    """As a row is named in the options: “7” or “Arts!7”. With its first cell, it is still found in a later file."""
    place = f"{row.sheet}!{row % _ROWS_IN_A_SHEET}" if isinstance(row, SheetRow) else str(row)
    return f"{place}={_quoted(text)}" if text else place


def without_row(references: str, row: int) -> str:
    place = row_reference(row)
    return "\n".join(line for line in references.splitlines() if not f"{line}=".startswith(f"{place}="))


def referenced_rows(references: str, sheet: Sheet) -> set[int]:
    """Those of the references, one on a line, that are in this sheet. A bare number is in any."""
    found = set()
    for line in filter(None, map(str.strip, references.splitlines())):
        if not (match := _REFERENCE.fullmatch(line)):
            raise PlanningError(_("“%(text)s” names no row. Write its number, as in 7 or Arts!7.") % {"text": line})
        if match["sheet"] not in (None, sheet.name):
            continue
        number, text = int(match["row"]), match["text"] or ""
        if not text or _says(sheet.rows.get(number, []), text):
            found.add(number)
        elif len(moved := [other for other, cells in sheet.rows.items() if _says(cells, text)]) == 1:
            found.update(moved)
        elif moved:
            message = _("Row %(row)s was kept by hand as “%(text)s”, but has changed, and several rows may be it.")
            raise PlanningError(message % {"row": number, "text": text})
        sheet.budget.check()
    return found & sheet.rows.keys()


def _quoted(text: str) -> str:
    return text.partition(BETWEEN_CELLS)[0][:_QUOTED_CHARACTERS].strip()


def _says(cells: list[Cell], text: str) -> bool:
    return any(_quoted(cell_text(cell)) == text for cell in cells if cell != "")
