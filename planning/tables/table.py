"""From any accepted file to one table: its headers, and its rows under their numbers in the file."""

from collections import Counter
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_col_to_name

from planning.domain.errors import PlanningError
from planning.domain.text import gettext as _
from planning.tables.cells import Cell, CountHeaders, cell_text
from planning.tables.decoding import decode
from planning.tables.delimited import split_rows
from planning.tables.limits import SPARE_ROWS, check_bytes, check_shape
from planning.tables.problems import AmbiguityError
from planning.tables.workbook import OLD_OFFICE_START, ZIP_START, Workbook

_PICTURE_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF")
_WEB_PAGE_STARTS = (b"<!doctype", b"<html", b"<?xml", b"<table")


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers about a file. An empty one is worked out, or asked."""

    sheet: str = ""
    encoding: str = ""
    header_row: str = ""
    decimal: str = ""  # "point" or "comma"
    date_order: str = ""  # "dmy", "mdy" or "ymd"
    overhead_in: str = ""  # "share" or "percent"
    term: str = ""  # A value of the term column, or "all".
    seats: str = ""  # What 3 is in “3 / 20”: "free" or "taken".
    counts: str = ""  # What sections that are taught together count: "each" its own, or the "whole" class.


@dataclass
class Table:
    headers: list[str]  # Unique. A column without a header is named by its letter.
    rows: dict[int, list[Cell]]  # Blank rows are dropped; the others have a cell for every header.
    header_row: int
    delimiter: str = ""  # Empty for a workbook.
    sheet: str = ""
    sheet_names: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    # For a text file: the rows whose number of cells differs from the header's, with that number.
    uneven_rows: dict[int, int] = field(default_factory=dict)

    def column(self, header: str) -> list[Cell]:
        index = self.headers.index(header)
        return [cells[index] for cells in self.rows.values()]

    def value_counts(self, header: str) -> Counter[str]:
        counts: Counter[str] = Counter()
        for cell, count in Counter(self.column(header)).items():
            counts[cell_text(cell)] += count
        return counts

    def samples(self, header: str, count: int = 4) -> list[str]:
        index = self.headers.index(header)
        found: dict[Cell, None] = {}
        for cells in self.rows.values():
            if cells[index] != "":
                found[cells[index]] = None
                if len(found) == count:
                    break
        return [cell_text(cell) for cell in found]


def table_in(data: bytes, options: ReadOptions, count_headers: CountHeaders) -> Table:
    check_bytes(len(data))
    _refuse_other_documents(data)
    if data.startswith((ZIP_START, OLD_OFFICE_START)):
        return _read_workbook(Workbook(data), options, count_headers)
    text, notices = decode(data, options.encoding)
    rows, delimiter = split_rows(text, count_headers)
    table = _find_table(rows, options.header_row, delimiter, count_headers)
    table.notices = notices
    return table


def _refuse_other_documents(data: bytes) -> None:
    if data.startswith(b"%PDF"):
        kind = _("a PDF")
    elif data.startswith(_PICTURE_STARTS) or data[4:8] == b"ftyp":
        kind = _("a picture")
    elif data[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower().startswith(_WEB_PAGE_STARTS):
        kind = _("a web page or XML")
    else:
        return
    raise PlanningError(
        _("This file is %(kind)s, which cannot be read as a table. Use a CSV file or an Excel workbook.")
        % {"kind": kind}
    )


def _read_workbook(book: Workbook, options: ReadOptions, count_headers: CountHeaders) -> Table:
    if options.sheet and options.sheet not in book.sheet_names:
        message = _("The workbook has no sheet called “%(sheet)s”. Which sheet should be read?")
        raise AmbiguityError(message % {"sheet": options.sheet}, "sheet", {name: name for name in book.sheet_names})
    names = [options.sheet] if options.sheet else book.visible_names
    notices = []
    if len(names) > 1:
        names = _likely_sheets(book, names, count_headers)
        if len(names) > 1:
            message = _("The workbook has several sheets with tables. Which sheet should be read?")
            raise AmbiguityError(message, "sheet", {name: name for name in names})
        notices = [_("The sheet “%(sheet)s” was read; the others do not look like such a table.") % {"sheet": name}
                   for name in names]  # fmt: skip
    table = _find_table(book.rows(names[0]) if names else [], options.header_row, "", count_headers)
    if names[0] in book.with_merged_cells:
        notices.append(_("Cells that are merged over several rows were read as the value of each of those rows."))
    table.sheet, table.sheet_names, table.notices = names[0], book.sheet_names, notices
    return table


def _likely_sheets(book: Workbook, names: list[str], count_headers: CountHeaders) -> list[str]:
    known = {}
    for name in names:
        try:
            rows = book.rows(name)[:SPARE_ROWS]
        except PlanningError:
            # It may be the sheet that is wanted; if so, choosing it shows why it cannot be read.
            return names
        if rows:
            known[name] = max(map(count_headers, rows))
    return [name for name, count in known.items() if count >= 2] or list(known)


def _filled(cells: list[Cell]) -> list[int]:
    return [index for index, cell in enumerate(cells) if not isinstance(cell, str) or cell.strip()]


def _find_header(rows: list[list[Cell]], given: str, count_headers: CountHeaders) -> int:
    if given:
        if not (given.isdecimal() and 1 <= int(given) <= len(rows) and _filled(rows[int(given) - 1])):
            raise PlanningError(_("Row %(row)s cannot be the header: it is empty or missing.") % {"row": given})
        return int(given) - 1
    top = rows[:SPARE_ROWS]
    known = [count_headers(cells) for cells in top]
    widths = [len(_filled(cells)) for cells in top]
    if not any(widths):
        raise PlanningError(_("The file is empty."))
    if max(known) >= 2:
        return known.index(max(known))
    return next(index for index, width in enumerate(widths) if width >= 0.7 * max(widths))


def _find_table(rows: list[list[Cell]], header_row: str, delimiter: str, count_headers: CountHeaders) -> Table:
    start = _find_header(rows, header_row, count_headers)
    header = rows[start]
    labelled = _filled(header)[-1] + 1
    body = {
        number: cells
        for number, cells in enumerate(rows[start + 1 :], start=start + 2)
        if any(not isinstance(cell, str) or cell.strip() for cell in cells)
    }
    if not body:
        raise PlanningError(_("The file has no rows below its header."))
    width = len(header)
    check_shape(len(body), labelled, spare_rows=0)
    uneven = {}
    for number, cells in body.items():
        if len(cells) < labelled or (len(cells) > width and _filled(cells[width:])):
            uneven[number] = len(cells)
        cells.extend([""] * (width - len(cells)))
    used = [
        index
        for index in range(width)
        if cell_text(header[index]) or any(cells[index] != "" for cells in body.values())
    ]
    if len(used) < width:
        body = {number: [cells[index] for index in used] for number, cells in body.items()}
    headers: list[str] = []
    for index in used:
        letter = xl_col_to_name(index)
        name = cell_text(header[index]) or f"({letter})"
        headers.append(f"{name} [{letter}]" if name in headers else name)
    return Table(headers, body, start + 1, delimiter, uneven_rows=uneven)
