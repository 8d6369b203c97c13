"""Writing formatted workbooks in which numbers are numbers and text is never a formula."""

import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range

from planning.domain.money import display_places, exact
from planning.domain.text import gettext as _

Value = str | int | float | Decimal | Fraction | None

_DEEP = "#0D3B43"
_LONGEST_SHEET_NAME = 31


class Column(NamedTuple):
    title: str
    kind: str = "number"  # A key of Book.formats.
    summed: bool = False
    width: int = 0


class Book:
    def __init__(self, currency: str, *, whole_amounts: bool = False) -> None:
        self._file = io.BytesIO()
        self.workbook = Workbook(self._file, {"in_memory": True})
        places = display_places(1 if whole_amounts else Fraction(1, 2), currency)
        money = "#,##0" + ("." + "0" * places if places else "")
        looks: dict[str, dict[str, Any]] = {
            "text": {},
            "number": {"num_format": "General"},
            "count": {"num_format": "#,##0"},
            "money": {"num_format": f"{money};[Red]-{money}"},
            "percent": {"num_format": "0.0%"},
            "decimal": {"num_format": "#,##0.000"},
        }
        heading = {"bold": True, "font_color": "white", "bg_color": _DEEP, "text_wrap": True, "valign": "vcenter"}
        looks |= {f"total {kind}": {**look, "bold": True, "top": 1} for kind, look in looks.items()}
        looks |= {
            "title": {"bold": True, "font_size": 15, "font_color": _DEEP},
            "prose": {"text_wrap": True, "valign": "top"},
            "text heading": heading,
            "heading": {**heading, "align": "right"},
        }
        self.formats = {kind: self.workbook.add_format(look) for kind, look in looks.items()}

    def sheet(self, name: str) -> Any:
        sheet = self.workbook.add_worksheet(re.sub(r"[][:*?/\\]", " ", name)[:_LONGEST_SHEET_NAME])
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def write(self, sheet: Any, row: int, column: int, value: Value, kind: str) -> None:
        if isinstance(value, str):
            sheet.write_string(row, column, value, self.formats[kind])
        elif value is not None:
            sheet.write_number(row, column, float(value), self.formats[kind])

    def heading(self, sheet: Any, row: int, columns: Sequence[Column]) -> None:
        sheet.set_row(row, 32)
        for index, column in enumerate(columns):
            self.write(sheet, row, index, column.title, "text heading" if column.kind == "text" else "heading")

    @exact
    def table(self, name: str, columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> Any:
        """A sheet with a filter, a frozen heading, and a total under each summed column."""
        sheet, listed = self.sheet(name), list(rows)
        self.heading(sheet, 0, columns)
        for row, values in enumerate(listed, start=1):
            for index, (value, column) in enumerate(zip(values, columns, strict=True)):
                self.write(sheet, row, index, value, column.kind)
        for index, column in enumerate(columns):
            sheet.set_column(index, index, column.width or {"text": 34, "money": 18}.get(column.kind, 13))
            if column.summed:
                total = float(sum(values[index] or 0 for values in listed))
                formula = f"=SUBTOTAL(9,{xl_range(1, index, len(listed), index)})"
                sheet.write_formula(len(listed) + 1, index, formula, self.formats[f"total {column.kind}"], total)
        if any(column.summed for column in columns):
            self.write(sheet, len(listed) + 1, 0, _("Total"), "total text")
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(listed), len(columns) - 1)
        return sheet

    def notes(self, name: str, lines: Iterable[str]) -> None:
        sheet = self.sheet(name)
        sheet.set_column(0, 0, 120)
        self.write(sheet, 0, 0, name, "title")
        for row, line in enumerate(lines, start=2):
            self.write(sheet, row, 0, line, "prose")

    def content(self) -> bytes:
        self.workbook.close()
        return self._file.getvalue()
