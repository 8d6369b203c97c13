"""From any file's bytes to its sheets. The content tells the format, whatever the file is called."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Cell, Meaning
from planning.tables.formats.decoding import declared_encoding, decode
from planning.tables.formats.delimited import read_text
from planning.tables.formats.json_records import JSON_START, read_json_records
from planning.tables.formats.ods import read_ods
from planning.tables.formats.spreadsheet_ml import read_spreadsheet_ml
from planning.tables.formats.web_page import read_web_page
from planning.tables.formats.xls import read_xls
from planning.tables.formats.xlsx import read_xlsx
from planning.tables.limits import MAX_UNPACKED_BYTES, MEGABYTE, ReadLimits, TooLargeError, check_bytes, check_shape
from planning.tables.sheet import Sheet, Wanted
from planning.tables.structure.merged_cells import fill_merged

ZIP_START = b"PK\x03\x04"
OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"
_PICTURE_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|[a-z][\w:]*(\s[^<>]*)?/?>)", re.IGNORECASE)
_TABLE_START = re.compile(r"<table[^<>]*>\s*<(tr|thead|tbody|col|caption)", re.IGNORECASE)
_MOST_PARTS = 20_000


def read_sheets(
    data: bytes, encoding: str, wanted: Wanted, meaning: Meaning, budget: ReadLimits
) -> tuple[list[Sheet], list[str]]:
    """Every sheet, with cells in those that are wanted, and notices. A text file is one sheet without a name."""
    check_bytes(len(data))
    _refuse_other_documents(data)
    if data.startswith(OLD_OFFICE_START):
        with _readable():
            return read_xls(data, wanted, budget), []
    if data.startswith(ZIP_START):
        with _readable():
            return _read_archive(data, wanted, budget), []
    text, notices = decode(data, encoding or declared_encoding(data), meaning)
    # One rare character makes Python hold the whole text at four bytes a character.
    budget.held_bytes += text.__sizeof__()
    sheets = _read_decoded(text, wanted, meaning, budget)
    budget.held_bytes -= text.__sizeof__()
    return sheets, notices


def _read_decoded(text: str, wanted: Wanted, meaning: Meaning, budget: ReadLimits) -> list[Sheet]:
    top = text[:20_000]
    if JSON_START.match(top):
        return [read_json_records(text, budget)]
    if not (_MARKUP.match(top) or _TABLE_START.search(top[: top.find("\n") + 200])):
        return [read_text(text, meaning, budget)]
    with _readable():
        if re.search(r"<(\w+:)?Workbook\b", top):
            return read_spreadsheet_ml(io.BytesIO(text.lstrip().encode()), wanted, budget)
        if "<office:document" in top:
            return read_ods(io.BytesIO(text.lstrip().encode()), wanted, budget, "utf-8")
        sheet = read_web_page(text, budget)
    if not sheet.rows:
        raise PlanningError(
            _("This file is a web page or XML without a table in it. If Excel opens it, save it from there as .xlsx.")
        )
    return [sheet]


def _refuse_other_documents(data: bytes) -> None:
    if data.startswith(b"%PDF"):
        raise PlanningError(
            _("This file is a PDF, which cannot be read as a table. Use a CSV file or an Excel workbook.")
        )
    if data.startswith(_PICTURE_STARTS) or data[4:8] == b"ftyp":
        raise PlanningError(
            _("This file is a picture, which cannot be read as a table. Use a CSV file or an Excel workbook.")
        )
    if re.search(rb"(?im)^\W{0,3}MIME-Version:", data[:2000]) and b"multipart/" in data[:2000].lower():
        raise PlanningError(
            _("This file is a single-file web page (MHTML). Open it in Excel and save it as .xlsx or “CSV UTF-8”.")
        )


def _read_archive(data: bytes, wanted: Wanted, budget: ReadLimits) -> list[Sheet]:
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise ValueError
    archive = zipfile.ZipFile(io.BytesIO(data))
    # Only these two methods unpack piece by piece, and stop at the size that is claimed.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in archive.infolist()):
        raise ValueError
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise TooLargeError(
            _("The workbook unpacks to more than %(most)d MB. Save the sheet of courses alone, or as CSV.")
            % {"most": MAX_UNPACKED_BYTES // MEGABYTE}
        )
    if "xl/workbook.bin" in archive.namelist():
        raise PlanningError(_("This is a binary workbook (.xlsb). Open it in Excel and save it as .xlsx."))
    if "content.xml" in archive.namelist():
        with archive.open("content.xml") as content:
            return read_ods(content, wanted, budget)
    return read_xlsx(archive, wanted, budget)


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except PlanningError:
        raise
    except Exception as error:
        # On a damaged file the parsers raise almost anything, from an assertion to an overflow.
        raise PlanningError(
            _("This file cannot be opened as a workbook. It may be damaged, protected by a password, or another "
              "kind of document. Save it again as .xlsx or CSV.")
        ) from error  # fmt: skip


class Workbook:
    """A workbook's sheets as plain rectangles of cells."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        sheets = self._sheets("")
        self.sheet_names = [sheet.name for sheet in sheets]
        self.visible_names = [sheet.name for sheet in sheets if sheet.visible]
        self.with_merged_cells: set[str] = set()

    def _sheets(self, name: str) -> list[Sheet]:
        return read_sheets(self._data, "", lambda found, _visible: found == name, lambda _text: "", ReadLimits())[0]

    def rows(self, name: str) -> list[list[Cell]]:
        sheet = next((sheet for sheet in self._sheets(name) if sheet.name == name), None)
        if sheet is None:
            raise PlanningError(_("The workbook has no sheet called “%(sheet)s”.") % {"sheet": name})
        sheet.merged.sort()
        height, width = max(sheet.rows, default=0), max(map(len, sheet.rows.values()), default=0)
        check_shape(height, width)
        if fill_merged(sheet, sorted(sheet.rows), ()):
            self.with_merged_cells.add(name)
        return [[*sheet.rows.get(number, ()), *[""] * width][:width] for number in range(1, height + 1)]
