"""One grid of cells, with merges, hidden rows and number formats, written in every format that is read."""

import csv
import io
import zipfile
from dataclasses import dataclass, field
from html import escape

import xlsxwriter
import xlwt


@dataclass(frozen=True)
class Percent:
    share: float

    def __str__(self):
        return f"{self.share * 100:g}%"


@dataclass(frozen=True)
class Money:
    amount: float
    sign: str

    def __str__(self):
        return f"{self.sign}{self.amount:,.2f}"


class NotAvailable:
    def __str__(self):
        return "#N/A"


class Uncalculated:
    """The formula =1+1, as a program that cannot calculate writes it."""


@dataclass
class Grid:
    rows: list = field(default_factory=list)
    merged: list = field(default_factory=list)  # Top, left, bottom and right, counted from 0.
    hidden_rows: set = field(default_factory=set)
    hidden_columns: set = field(default_factory=set)

    def cells(self):
        for top, row in enumerate(self.rows):
            yield from ((top, left, cell) for left, cell in enumerate(row) if cell != "")

    def spans(self, top):
        """For each cell of a row: its column, itself, and how far it reaches down and across, or None if covered."""
        for left, cell in enumerate(self.rows[top]):
            over = [span for span in self.merged if span[0] <= top <= span[2] and span[1] <= left <= span[3]]
            if over and over[0][:2] != (top, left):
                yield left, cell, None
            else:
                yield left, cell, (over[0][2] - top, over[0][3] - left) if over else (0, 0)

    @property
    def width(self):
        return max(map(len, self.rows))


def _number(cell):
    """A cell's number and format, if it has both."""
    if isinstance(cell, Percent):
        return cell.share, "0%"
    return (cell.amount, f'"{cell.sign}"#,##0.00') if isinstance(cell, Money) else None


def as_text(grid, delimiter=",", encoding="utf-8", *, padded=True):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [*row, *[""] * padded * (grid.width - len(row))] for row in grid.rows
    )
    return text.getvalue().encode(encoding)


def as_xlsx(grid):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for span in grid.merged:
            sheet.merge_range(*span, "")
        for top, left, cell in grid.cells():
            if number := _number(cell):
                sheet.write(top, left, number[0], book.add_format({"num_format": number[1]}))
            elif isinstance(cell, NotAvailable):
                sheet.write_formula(top, left, "=NA()", None, "#N/A")
            else:
                sheet.write(top, left, "=1+1" if isinstance(cell, Uncalculated) else cell)
        for top in grid.hidden_rows:
            sheet.set_row(top, options={"hidden": True})
        for left in grid.hidden_columns:
            sheet.set_column(left, left, options={"hidden": True})
    return file.getvalue()


def as_xls(grid):
    book, file = xlwt.Workbook(style_compression=2), io.BytesIO()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    for top, left, bottom, right in grid.merged:
        sheet.merge(top, bottom, left, right)
    for top, left, cell in grid.cells():
        if number := _number(cell):
            sheet.write(top, left, number[0], xlwt.easyxf(num_format_str=number[1]))
        elif isinstance(cell, NotAvailable):
            sheet.row(top).set_cell_error(left, "#N/A!")
        else:
            sheet.write(top, left, xlwt.Formula("1+1") if isinstance(cell, Uncalculated) else cell)
    for top in grid.hidden_rows:
        sheet.row(top).hidden = True
    for left in grid.hidden_columns:
        sheet.col(left).hidden = True
    book.save(file)
    return file.getvalue()


def _ods_cell(cell, span):
    if span is None:
        return "<table:covered-table-cell/>"
    if isinstance(cell, Uncalculated):
        return '<table:table-cell table:formula="of:=1+1"/>'
    if isinstance(cell, str | NotAvailable):
        kind = 'office:value-type="string"' + ' table:formula="of:=NA()"' * isinstance(cell, NotAvailable)
    else:
        name = {Percent: "percentage", Money: "currency"}.get(type(cell), "float")
        kind = f'office:value-type="{name}" office:value="{(_number(cell) or [cell])[0]}"'
    reach = f'table:number-rows-spanned="{span[0] + 1}" table:number-columns-spanned="{span[1] + 1}"'
    return f"<table:table-cell {kind} {reach}><text:p>{escape(str(cell))}</text:p></table:table-cell>"


def as_flat_ods(grid):
    hide = ' table:visibility="collapse"'
    columns = (f"<table:table-column{hide * (left in grid.hidden_columns)}/>" for left in range(grid.width))
    rows = (
        f"<table:table-row{hide * (top in grid.hidden_rows)}>"
        + "".join(_ods_cell(cell, span) for _left, cell, span in grid.spans(top))
        + "</table:table-row>"
        for top in range(len(grid.rows))
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    return (
        f'<?xml version="1.0"?><office:document {spaces}><office:body><office:spreadsheet>'
        f'<table:table table:name="Sheet1">{"".join([*columns, *rows])}</table:table>'
        "</office:spreadsheet></office:body></office:document>"
    ).encode()


def as_ods(grid):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", as_flat_ods(grid))
    return file.getvalue()


def as_web_page(grid):
    hide = ' style="display: none"'
    rows = (
        f"<tr{hide * (top in grid.hidden_rows)}>"
        + "".join(
            f"<td rowspan={span[0] + 1} colspan={span[1] + 1}{hide * (left in grid.hidden_columns)}>{escape(str(cell))}"
            for left, cell, span in grid.spans(top)
            if span
        )
        for top in range(len(grid.rows))
    )
    return f"<html><body><table>{''.join(rows)}</table>".encode()


def as_spreadsheet_ml(grid):
    formats = sorted({number[1] for *_place, cell in grid.cells() if (number := _number(cell))})

    def written(left, cell, span):
        place = f'ss:Index="{left + 1}" ss:MergeDown="{span[0]}" ss:MergeAcross="{span[1]}"'
        if isinstance(cell, Uncalculated):
            return f'<Cell {place} ss:Formula="=1+1"/>'
        if number := _number(cell):
            cell, place = number[0], f'{place} ss:StyleID="s{formats.index(number[1])}"'
        kind = {str: "String", NotAvailable: "Error"}.get(type(cell), "Number")
        return f'<Cell {place}><Data ss:Type="{kind}">{escape(str(cell))}</Data></Cell>'

    styles = (
        f'<Style ss:ID="s{n}"><NumberFormat ss:Format="{escape(code)}"/></Style>' for n, code in enumerate(formats)
    )
    columns = (f'<Column ss:Hidden="{left in grid.hidden_columns:d}"/>' for left in range(grid.width))
    rows = (
        f'<Row ss:Hidden="{top in grid.hidden_rows:d}">'
        + "".join(written(left, cell, span) for left, cell, span in grid.spans(top) if span)
        + "</Row>"
        for top in range(len(grid.rows))
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>{"".join(styles)}</Styles>'
        f'<Worksheet ss:Name="Sheet1"><Table>{"".join([*columns, *rows])}</Table></Worksheet></Workbook>'
    ).encode()


WORKBOOKS = [as_xlsx, as_xls, as_ods, as_flat_ods, as_spreadsheet_ml]
