"""Excel 2003's XML, which many student systems export under the name .xls."""

from typing import IO

from planning.tables.cells import Cell
from planning.tables.formats.formulas import without_result
from planning.tables.formats.number_formats import Shown, iso_moment, plain_number, shown_by
from planning.tables.formats.xml_stream import XmlReader
from planning.tables.limits import MAX_COLUMNS, MAX_SHEETS, ReadLimits
from planning.tables.sheet import Sheet, Wanted

# “Currency” has the sign of the viewer's locale, so it says nothing. A date has a type of its own.
_NAMED_FORMATS = {"Percent": "0%", "Euro Currency": '"€"0'} | dict.fromkeys(
    ("General Number", "General Date", "Long Date", "Medium Date", "Short Date", "Long Time", "Medium Time",
     "Short Time", "Currency", "Fixed", "Standard", "Scientific", "Yes/No", "True/False", "On/Off"), ""
)  # fmt: skip
_STYLE_BYTES = 150


def read_spreadsheet_ml(content: IO[bytes], wanted: Wanted, budget: ReadLimits) -> list[Sheet]:
    reader = _Workbook(wanted, budget)
    reader.parse(content, "utf-8")
    return reader.sheets


class _Workbook(XmlReader):
    def __init__(self, wanted: Wanted, budget: ReadLimits) -> None:
        super().__init__(budget)
        self.sheets: list[Sheet] = []
        self._wanted = wanted
        self._sheet: Sheet | None = None
        self._styles: dict[str, Shown] = {}
        self._column_styles: dict[int, str] = {}
        self._style = self._kind = self._table_style = ""
        self._number = self._column = 0
        self._row: dict[str, str] = {}
        self._cell: dict[str, str] = {}
        self._value: str | None = None
        self._in_comment = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "Cell":
            self._cell, self._value = attributes, None
            self._column = _position(attributes, self._column)
        elif name == "Data" and not self._in_comment:
            self._kind = attributes.get("Type", "")
            self.text.clear()
        elif name == "Row":
            self._row, self._number, self._column = attributes, _position(attributes, self._number), 0
        elif name == "Column" and self._sheet:
            first = _position(attributes, self._column)
            self._column = first + int(attributes.get("Span", 0))
            spanned = range(first, min(self._column, MAX_COLUMNS) + 1)
            self._column_styles |= dict.fromkeys(spanned, attributes.get("StyleID", ""))
            if attributes.get("Hidden") == "1":
                self._sheet.hide_columns(first - 1, self._column - 1)
        elif name == "Worksheet":
            if len(self.sheets) > MAX_SHEETS:
                raise ValueError
            # Whether it is hidden is only said after its cells.
            self.sheets.append(sheet := Sheet(attributes.get("Name", str(len(self.sheets) + 1)), self.budget))
            self._sheet = sheet if self._wanted(sheet.name, True) else None
            self._number, self._column, self._column_styles = 0, 0, {}
        elif name == "Style":
            self._style = attributes.get("ID", "")
            self._styles[self._style] = self._styles.get(attributes.get("Parent", "Default"), plain_number)
            self.budget.held_bytes += _STYLE_BYTES
        elif name == "Table":
            self._table_style = attributes.get("StyleID", "Default")
        elif name == "NumberFormat":
            code = attributes.get("Format", "")
            self._styles[self._style] = shown_by(_NAMED_FORMATS.get(code, code))
        elif name in ("Comment", "Visible"):
            self._in_comment = name == "Comment"
            self.text.clear()

    def end(self, name: str) -> None:
        if name == "Data" and not self._in_comment:
            self._value = self.take_text()
        elif name == "Cell" and self._sheet:
            across, down = (max(0, int(self._cell.get(way, 0))) for way in ("MergeAcross", "MergeDown"))
            column = self._column - 1
            self._sheet.put(self._number, column, self._read())
            self._sheet.merge(self._number, column, self._number + down, column + across)
            self._column += across
        elif name == "Row" and self._sheet:
            if self._row.get("Hidden") == "1":
                self._sheet.hide_row(self._number)
            self._number += int(self._row.get("Span", 0))
        elif name == "Comment":
            self._in_comment = False
        elif name == "Visible" and self.sheets:
            self.sheets[-1].visible = "Hidden" not in self.take_text()

    def _read(self) -> Cell:
        if "Formula" in self._cell and (self._value is None or (not self._value and self._kind != "String")):
            return without_result(self._cell["Formula"])
        value = self._value or ""
        if self._kind == "Number":
            style = self._cell.get("StyleID") or self._row.get("StyleID") or self._column_styles.get(self._column, "")
            try:
                return self._styles.get(style or self._table_style, plain_number)(float(value))
            except ValueError:
                return value
        if self._kind == "Boolean" and value:
            return str(value == "1")
        return iso_moment(value) if self._kind == "DateTime" else value


def _position(attributes: dict[str, str], previous: int) -> int:
    position = int(attributes.get("Index", previous + 1))
    if position < 1:
        raise ValueError
    return position
