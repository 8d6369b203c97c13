"""Writing formatted workbooks in which numbers are numbers and text is never a formula."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain, islice
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range

from planning.domain.common.money import display_places, exact
from planning.domain.common.translation import gettext as _
from planning.domain.common.typesetting import is_right_to_left, typeset
from planning.exporting import sheet_printing
from planning.exporting.sheet_columns import Column, ColumnTotal

__all__ = ["Book", "Column", "Value"]

Value = str | int | float | Decimal | Fraction | None

_DEEP = "#0D3B43"
_RULE = "#D5DDDF"
_LONGEST_SHEET_NAME = 31
# LibreOffice does not shrink a single column to the page, so this must fit in a wide font too.
_NOTES_WIDTH = 80
# A table of this many rows or more is written as it comes, and is never held whole.
_BATCH = 1000


def _batches(rows: Iterable[Sequence[Any]]) -> Iterator[list[Sequence[Any]]]:
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        yield batch


def _tall_rows(columns: Sequence[Column], by_column: Sequence[Sequence[Any]]) -> dict[int, float]:
    """The height of each row in which some text wraps."""
    heights: dict[int, float] = {}
    for column, values in zip(columns, by_column, strict=True):
        letters = column.text_letters
        for row, value in enumerate(values) if column.kind == "text" else ():
            if isinstance(value, str) and (len(value) > letters or "\n" in value):
                heights[row] = max(heights.get(row, 0), sheet_printing.height_of(value, letters))
    return heights


def _follows_number(columns: Sequence[Column], index: int) -> bool:
    """Such text is indented, or 1 beside 93689 would print as 193689."""
    return index > 0 and columns[index].kind == "text" and columns[index - 1].kind != "text"


def _turned(look: dict[str, Any]) -> dict[str, Any]:
    """Words run from the right even where they begin in Latin letters; a minus sign stays left of its number."""
    return {"align": "right", "reading_order": 1 if "num_format" in look else 2}


class Book:
    def __init__(self, currency: str, *, whole_amounts: bool = False) -> None:
        self._file = io.BytesIO()
        self._scratch = TemporaryDirectory(prefix="cvpweb-", ignore_cleanup_errors=True)
        self.workbook = Workbook(self._file, {"tmpdir": self._scratch.name})
        self._places = places = display_places(1 if whole_amounts else Fraction(1, 2), currency)
        money = "#,##0" + ("." + "0" * places if places else "")
        looks: dict[str, dict[str, Any]] = {
            "text": {},
            "number": {"num_format": "General"},
            "count": {"num_format": "#,##0"},
            "money": {"num_format": f"{money};[Red]-{money}"},
            "percent": {"num_format": "0.0%"},
            "decimal": {"num_format": "#,##0.000"},
            "statistic": {"num_format": "[>=1000000]0.000E+00;[<0.001]0.000E+00;0.0000"},
        }
        ruled = {"border": 1, "border_color": _RULE, "valign": "top"}
        heading = {**ruled, "bold": True, "font_color": "white", "bg_color": _DEEP, "text_wrap": True}
        cells = {f"cell {kind}": {**look, **ruled, "text_wrap": kind == "text"} for kind, look in looks.items()}
        looks |= {f"total {kind}": {**look, "bold": True, "top": 1} for kind, look in looks.items()}
        looks |= cells
        looks |= {
            "title": {"bold": True, "font_size": 15, "font_color": _DEEP, "text_wrap": True, "valign": "top"},
            "prose": {"text_wrap": True, "valign": "top"},
            "text heading": heading,
            "heading": {**heading, "align": "right"},
        }
        looks |= {
            f"{kind} apart": {**looks[kind], "align": "left", "indent": 1} for kind in ("cell text", "text heading")
        }
        if is_right_to_left():
            looks = {kind: look | _turned(look) for kind, look in looks.items()}
        self.formats = {kind: self.workbook.add_format(look) for kind, look in looks.items()}

    def sheet(self, name: str, *, streamed: bool = False) -> Any:
        """A streamed sheet must be written from the top down."""
        name = re.sub(r"[][:*?/\\]", " ", name)[:_LONGEST_SHEET_NAME]
        # Each sheet keeps the mode that it was made in.
        self.workbook.constant_memory = streamed
        sheet = self.workbook.add_worksheet(name)
        self.workbook.constant_memory = False
        sheet_printing.set_up_page(sheet)
        if is_right_to_left():
            sheet.right_to_left()
        return sheet

    def write(self, sheet: Any, row: int, column: int, value: Value, kind: str) -> None:
        if sheet.constant_memory and row < sheet.previous_row:
            raise ValueError(f"Row {row + 1} of {sheet.name} has already been written.")
        if isinstance(value, str):
            # Cells keep what users wrote, so that they can be looked up and imported again.
            text = typeset(value) if kind in ("title", "prose") else value
            sheet.write_string(row, column, text, self.formats[kind])
        elif value is not None:
            sheet.write_number(row, column, float(value), self.formats[kind])

    def paragraph(self, sheet: Any, row: int, text: str, widths: Sequence[float], kind: str = "prose") -> None:
        """Text that wraps within the first columns, which have these widths, and so stays on the page."""
        size = self.formats[kind].font_size / self.formats["prose"].font_size
        sheet.set_row(row, sheet_printing.height_of(text, sum(widths) / size, sheet_printing.LINE_HEIGHT * size))
        if len(widths) > 1:
            sheet.merge_range(row, 0, row, len(widths) - 1, "", self.formats[kind])
        self.write(sheet, row, 0, text, kind)

    def heading(self, sheet: Any, row: int, columns: Sequence[Column], *, lines: int = 2) -> None:
        sheet.set_row(row, lines * sheet_printing.LINE_HEIGHT + 2)
        for index, column in enumerate(columns):
            kind = "text heading" if column.kind == "text" else "heading"
            self.write(sheet, row, index, column.title, f"{kind} apart" if _follows_number(columns, index) else kind)

    @exact
    def table(self, name: str, columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> Any:
        """A sheet with a filter, a frozen heading, and a total under each summed column."""
        batches, tallies, count = _batches(rows), [ColumnTotal(column) for column in columns], 0
        first = next(batches, [])
        sheet = self.sheet(name, streamed=len(first) == _BATCH)
        # The spare line is for the filter's buttons.
        self.heading(sheet, 0, columns, lines=1 + max(column.heading_lines for column in columns))
        for batch in chain([first] if first else [], batches):
            by_column = [tally.take(values) for tally, values in zip(tallies, zip(*batch, strict=True), strict=True)]
            self._body(sheet, count + 1, columns, by_column)
            count += len(batch)
        if any(column.summed for column in columns):
            self._totals(sheet, count, tallies)
        widths = [tally.width(self._places) + _follows_number(columns, index) for index, tally in enumerate(tallies)]
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        sheet_printing.fit_table(sheet, widths)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, count, len(columns) - 1)
        return sheet

    def _body(self, sheet: Any, first_row: int, columns: Sequence[Column], by_column: Sequence[Sequence[Any]]) -> None:
        looks = [self.formats.get(f"cell {column.kind}") or self.formats[column.kind] for column in columns]
        apart = self.formats["cell text apart"]
        looks = [apart if _follows_number(columns, index) else look for index, look in enumerate(looks)]
        heights = _tall_rows(columns, by_column)
        # Row by row, since a streamed sheet cannot go back.
        for place, values in enumerate(zip(*by_column, strict=True)):
            if place in heights:
                sheet.set_row(first_row + place, heights[place])
            for index, (value, look) in enumerate(zip(values, looks, strict=True)):
                (sheet.write_string if isinstance(value, str) else sheet.write)(first_row + place, index, value, look)

    def _totals(self, sheet: Any, count: int, tallies: Sequence[ColumnTotal]) -> None:
        for index, tally in enumerate(tallies):
            look = self.formats["total text"]
            if tally.column.summed:
                formula = f"=SUBTOTAL(9,{xl_range(1, index, count, index)})" if count else "=0"
                look = self.formats[f"total {tally.column.kind}"]
                sheet.write_formula(count + 1, index, formula, look, float(tally.total))
            else:
                sheet.write_blank(count + 1, index, None, look)
        self.write(sheet, count + 1, 0, _("Total"), "total text")

    def notes(self, name: str, lines: Iterable[str]) -> None:
        sheet = self.sheet(name)
        sheet.set_portrait()
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, _NOTES_WIDTH)
        self.paragraph(sheet, 0, name, [_NOTES_WIDTH], "title")
        for row, line in enumerate(lines, start=2):
            self.paragraph(sheet, row, line, [_NOTES_WIDTH])

    def content(self) -> bytes:
        with self._scratch:
            self.workbook.close()
        return self._file.getvalue()
