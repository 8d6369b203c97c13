"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from planning.domain.errors import PlanningError
from planning.domain.text import gettext as _
from planning.tables.cells import Cell
from planning.tables.limits import MAX_UNPACKED_BYTES, MEGABYTE, check_shape
from planning.tables.numbers import read_written

ZIP_START = b"PK\x03\x04"
OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)</v>')
_UNSAVED_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_ODS_ROW = re.compile(rb"<table:table-row\b([^>]*)(?<!/)>(.*?)</table:table-row>", re.DOTALL)
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b([^>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,12})"')


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _readable():
            self._archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(ZIP_START) else None
            if self._archive:
                _check_archive(self._archive)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        worksheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheet_names = [sheet.name for sheet in worksheets]
        self.with_merged_cells: set[str] = set()
        self.visible_names = [sheet.name for sheet in worksheets if sheet.visible == SheetVisibleEnum.Visible]

    def rows(self, name: str) -> list[list[Cell]]:
        with _readable():
            errors = self._scan_xlsx_sheet(name)
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end:
                check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
            rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
            merged = sheet.merged_cell_ranges or []
        for row, column, text in errors:
            rows += ([] for _missing in range(row + 1 - len(rows)))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        if _fill_merged_down(rows, merged):
            self.with_merged_cells.add(name)
        return rows

    def _scan_xlsx_sheet(self, name: str) -> list[tuple[int, int, str]]:
        """Check the sheet's extent, and find its error cells and its formulas without a saved result.

        Calamine reserves memory for the whole rectangle around the filled cells, so one stray cell far away
        would end the process. It also reads both kinds of cell as empty.
        """
        if not self._archive or "xl/workbook.xml" not in self._archive.namelist():
            return []
        xml = self._archive.read(_sheet_path(self._archive, name))
        letters, rows = set(), set()
        for match in _FILLED_CELL.finditer(xml):
            letters.add(match[1])
            rows.add(match[2])
        check_shape(max(map(int, rows), default=0), max(map(_column_number, letters), default=0))
        found = _ERROR_CELL.findall(xml) if b' t="e"' in xml else []
        if b"</f>" in xml:
            found += ((column, row, b"=" + formula) for column, row, formula in _UNSAVED_FORMULA.findall(xml))
        return [(int(row) - 1, _column_number(column) - 1, text.decode()) for column, row, text in found]


def _fill_merged_down(rows: list[list[Cell]], merged: list[tuple[tuple[int, int], tuple[int, int]]]) -> bool:
    """A value merged over several records is each one's. A row with no number of its own only continues a record."""
    copies = [
        (row, column, rows[top][column])
        for (top, column), (bottom, _right) in merged
        for row in range(top + 1, min(bottom + 1, len(rows)))
        if column < min(len(rows[top]), len(rows[row]))
        and rows[top][column] != ""
        and any(map(read_written, rows[row]))
    ]
    for row, column, value in copies:
        rows[row][column] = value
    return bool(copies)


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic inside calamine arrives as a BaseException of a class that cannot be imported.
        expected = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError)
        if isinstance(error, (*expected, LookupError, ValueError, RuntimeError, OSError, EOFError)) or (
            type(error).__name__ == "PanicException"
        ):
            raise PlanningError(
                _("This file cannot be opened as a workbook. It may be damaged, protected by a password, or another "
                  "kind of document. Save it again as .xlsx or CSV.")
            ) from error  # fmt: skip
        raise


def _check_archive(archive: zipfile.ZipFile) -> None:
    unpacked = 0
    for member in archive.infolist():
        unpacked += member.file_size
        if unpacked > MAX_UNPACKED_BYTES:
            raise PlanningError(
                _("The workbook unpacks to more than %(most)d MB. Save the sheet of courses alone, or as CSV.")
                % {"most": MAX_UNPACKED_BYTES // MEGABYTE}
            )
    # The sizes above are only claims; a false one fails its checksum here.
    if archive.testzip():
        raise zipfile.BadZipFile
    if "content.xml" in archive.namelist():
        for table in archive.read("content.xml").split(b"<table:table ")[1:]:
            _check_ods_table(table)


def _check_ods_table(xml: bytes) -> None:
    """OpenDocument can repeat one cell a billion times in a few bytes."""
    rows = widest = 0
    for match in _ODS_ROW.finditer(xml):
        rows += _repeats(match[1])
        if b"office:value-type" not in match[2]:
            continue
        if b"-repeated" in match[2] or not widest:
            columns = 0
            for attributes in _ODS_CELL.findall(match[2]):
                columns += _repeats(attributes)
                if b"office:value-type" in attributes:
                    widest = max(widest, columns)
        check_shape(rows, widest)


def _repeats(attributes: bytes) -> int:
    match = _ODS_REPEAT.search(attributes)
    return int(match[1]) if match else 1


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def _sheet_path(archive: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    attributes = {sheet.get("name"): sheet.attrib for sheet in sheets}[name]
    link = {key.rpartition("}")[2]: value for key, value in attributes.items()}["id"]
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {entry.get("Id"): entry.attrib["Target"] for entry in links}[link]
    return target.lstrip("/") if target.startswith(("/", "xl/")) else f"xl/{target}"
