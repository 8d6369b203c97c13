"""OpenDocument spreadsheets, packed or flat."""

import re
from datetime import time
from typing import IO

from planning.tables.cells import PERCENT, Cell
from planning.tables.currencies import currencies_of
from planning.tables.formats.formulas import without_result
from planning.tables.formats.number_formats import iso_moment, marked, plain_number
from planning.tables.formats.xml_stream import XmlReader
from planning.tables.limits import MAX_SHEETS, ReadLimits
from planning.tables.sheet import Sheet, Wanted

_CELLS = ("table-cell", "covered-table-cell")
_ERROR = re.compile(r"#[A-Z]|Err:\d")


def read_ods(content: IO[bytes], wanted: Wanted, budget: ReadLimits, encoding: str | None = None) -> list[Sheet]:
    reader = _Content(wanted, budget)
    reader.parse(content, encoding)
    if not reader.is_spreadsheet:
        raise ValueError
    return reader.sheets


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


class _Content(XmlReader):
    def __init__(self, wanted: Wanted, budget: ReadLimits) -> None:
        super().__init__(budget)
        self.sheets: list[Sheet] = []
        self.is_spreadsheet = self._in_links = False
        self._table_depth = 0
        self._wanted = wanted
        self._sheet: Sheet | None = None
        self._style, self._hidden_styles = "", set[str]()
        self._number = self._column = self._described_columns = 0
        self._row: dict[str, str] = {}
        self._cell: dict[str, str] = {}
        self._in_row: list[tuple[int, Cell]] = []
        self._paragraphs: list[str] = []
        self._cell_depth = 0  # Deeper paragraphs are those of comments and drawings.

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._cell_depth:
            if self.depth == self._cell_depth + 1:
                self.text.clear()
            elif name in ("s", "tab", "line-break"):
                self.text.append("\n" if name == "line-break" else " ")
        elif name in _CELLS:
            self._cell, self._cell_depth, self._paragraphs = attributes, self.depth, []
        elif name == "table-row":
            self._row, self._column, self._in_row = attributes, 0, []
        elif name == "table-column" and self._sheet:
            first = self._described_columns
            self._described_columns += _count(attributes, "number-columns-repeated")
            if attributes.get("visibility", "visible") != "visible":
                self._sheet.hide_columns(first, self._described_columns - 1)
        elif name == "table" and not self._table_depth and self.is_spreadsheet and not self._in_links:
            self._table_depth, title = self.depth, attributes.get("name") or str(len(self.sheets) + 1)
            sheet = Sheet(title, self.budget, visible=attributes.get("style-name") not in self._hidden_styles)
            self.sheets.append(sheet)
            self._sheet = sheet if self._wanted(sheet.name, sheet.visible) else None
            self._number, self._described_columns = 1, 0
        elif name == "style":
            self._style = attributes.get("name", "")
        elif name == "table-properties" and attributes.get("display") == "false":
            self._hidden_styles.add(self._style)
        elif name == "dde-links":
            self._in_links = True  # Its tables are copies of other documents' cells.
        elif name == "spreadsheet":
            self.is_spreadsheet = True
        if len(self.sheets) + len(self._hidden_styles) > 2 * MAX_SHEETS:
            raise ValueError

    def end(self, name: str) -> None:
        if self._cell_depth:
            if self.depth == self._cell_depth and name in ("p", "h") and len(self._paragraphs) < 50:
                self._paragraphs.append(self.take_text())
            elif self.depth < self._cell_depth:
                self._cell_depth = 0
                self._end_cell(covered=name != "table-cell")
        elif name == "table-row" and self._sheet:
            self._end_row(self._sheet)
        elif name == "table" and self.depth < self._table_depth:
            self._sheet, self._table_depth = None, 0

    def _end_cell(self, *, covered: bool) -> None:
        first, sheet = self._column, self._sheet
        self._column += _count(self._cell, "number-columns-repeated")
        # A covered cell may keep a value from before the merge, which nobody sees.
        if not sheet or covered or (cell := self._read()) == "":
            return
        for column in range(first, self._column):
            sheet.put(self._number, column, cell)
            self._in_row.append((column, cell))
        down, across = (_count(self._cell, f"number-{way}-spanned") - 1 for way in ("rows", "columns"))
        sheet.merge(self._number, first, self._number + down, first + across)

    def _end_row(self, sheet: Sheet) -> None:
        first = self._number
        self._number += _count(self._row, "number-rows-repeated")
        for number in range(first, self._number if self._in_row else first):
            if number > first:
                for column, cell in self._in_row:
                    sheet.put(number, column, cell)
                self.budget.check()
            if self._row.get("visibility", "visible") != "visible":
                sheet.hide_row(number)

    def _read(self) -> Cell:
        cell, shown = self._cell, "\n".join(self._paragraphs)
        kind = cell.get("value-type")
        if kind == "error" or ("formula" in cell and _ERROR.match(shown)):
            return shown if shown.startswith("#") else f"#{shown or 'N/A'}"
        if "value" in cell and kind != "string":
            value = float(cell["value"])
            if kind == "percentage":
                return marked(PERCENT, value)
            if shown.endswith("%"):
                return marked(PERCENT, value / 100)
            sign = re.sub(r"[-−+()\d.,\s]", "", shown)
            sign = sign if currencies_of(sign) else cell.get("currency", "")
            return marked(sign, value) if currencies_of(sign) else plain_number(value)
        if "date-value" in cell:
            return iso_moment(cell["date-value"])
        if clock := re.fullmatch(r"PT([01]?\d|2[0-3])H([0-5]?\d)M([0-5]?\d)S", cell.get("time-value", "")):
            return time(int(clock[1]), int(clock[2]), int(clock[3]))
        if "boolean-value" in cell:
            return str(cell["boolean-value"] == "true")
        if "formula" in cell and not (self._paragraphs or "string-value" in cell):
            return without_result(cell["formula"])
        return cell.get("string-value") or shown
