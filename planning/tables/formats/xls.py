"""Excel's workbooks up to 2003."""

import struct
from typing import Any

import xlrd
from xlrd.book import open_workbook_xls
from xlrd.compdoc import CompDoc

from planning.tables.cells import Cell
from planning.tables.formats.formulas import Placeholders
from planning.tables.formats.number_formats import BUILT_IN, Shown, plain_number, shown_by
from planning.tables.limits import MAX_SHEETS, ReadLimits
from planning.tables.sheet import Sheet, Wanted

_FORMULA_RECORD = 0x06
_CELL_RECORDS = {_FORMULA_RECORD, 0xBD, 0xBE, 0xD6, 0xFD, 0x201, 0x203, 0x204, 0x205, 0x206, 0x27E, 0x406}
_LAST_COLUMN = 255
_NO_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")  # Zero, and an empty text.


class _NullLog:
    def write(self, text: str) -> None:
        pass


class _Container(CompDoc):  # type: ignore[misc]
    def _get_stream(self, memory: Any, base: int, chain: Any, size: int, sector: int, *rest: Any, **named: Any) -> Any:
        """xlrd would loop for ever on a circular chain of sectors."""
        following, seen = sector, set()
        while following >= 0:
            if following in seen:
                raise ValueError
            seen.add(following)
            following = chain[following]
        return super()._get_stream(memory, base, chain, size, sector, *rest, **named)


def read_xls(data: bytes, wanted: Wanted, budget: ReadLimits) -> list[Sheet]:
    container = _Container(data, logfile=_NullLog(), ignore_workbook_corruption=True)
    # Every spreadsheet program writes a summary. The libraries that cannot calculate write none.
    calculated = any(entry.name == "\x05SummaryInformation" for entry in container.dirlist)
    if not (stream := container.get_named_stream("Workbook") or container.get_named_stream("Book")):
        raise ValueError
    book = open_workbook_xls(
        file_contents=stream, logfile=_NullLog(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    if book.nsheets > MAX_SHEETS:
        raise ValueError
    codes = BUILT_IN | {key: entry.format_str or "" for key, entry in book.format_map.items() if key > 58}
    styles = [shown_by(codes.get(style.format_key, ""), bool(book.datemode)) for style in book.xf_list]
    sheets = []
    for position, name in enumerate(book.sheet_names()):
        sheets.append(sheet := Sheet(name, budget, visible=not book._sheet_visibility[position]))
        if wanted(name, sheet.visible):
            placeholders = Placeholders(sheet)
            _copy(_load(book, position, placeholders, budget), sheet, styles)
            book.unload_sheet(position)
            if not calculated:
                placeholders.replace()
    return sheets


def _load(book: Any, position: int, placeholders: Placeholders, budget: ReadLimits) -> Any:
    """xlrd gives a formula's result as any other value, so the formulas are noted as their records pass."""

    def next_record() -> tuple[int, int, bytes]:
        kind, length, content = xlrd.Book.get_record_parts(book)
        if kind in _CELL_RECORDS and struct.unpack("<H", content[2:4])[0] > _LAST_COLUMN:
            raise ValueError  # xlrd would fill the row up to there.
        if kind == _FORMULA_RECORD:
            row, column, _style, result = struct.unpack("<HHH8s", content[:14])
            placeholders.note(row + 1, column, "", has_result=result not in _NO_RESULTS)
        budget.check()
        return kind, length, content

    book.get_record_parts = next_record
    return book.sheet_by_index(position)


def _copy(source: Any, sheet: Sheet, styles: list[Shown]) -> None:
    for row in range(source.nrows):
        for column, kind in enumerate(source.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                style = source.cell_xf_index(row, column)
                shown = styles[style] if style < len(styles) else plain_number
                sheet.put(row + 1, column, _read(kind, source.cell_value(row, column), shown))
        if (info := source.rowinfo_map.get(row)) and info.hidden:
            sheet.hide_row(row + 1)
        sheet.budget.check()
    sheet.hidden_columns = {column for column, info in source.colinfo_map.items() if info.hidden or not info.width}
    for top, below, left, beyond in source.merged_cells:
        sheet.merge(top + 1, left, below, beyond - 1)


def _read(kind: int, value: Any, shown: Shown) -> Cell:
    if kind == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(value, "#N/A"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return str(bool(value))
    # A damaged text may hold half a character.
    return str(value).encode(errors="replace").decode() if kind == xlrd.XL_CELL_TEXT else shown(float(value))
