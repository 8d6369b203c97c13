"""CSV, TSV and pasted cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Meaning, count_known, filled, is_blank
from planning.tables.limits import MAX_COLUMNS, ReadLimits, check_shape
from planning.tables.sheet import Sheet

_DELIMITERS = ",;\t|"
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 100
_MOST_DELIMITERS = 200_000  # In one row, before it is split.
_LINE_END = re.compile(r"\r\n?|\n")
_FORCED_TEXT = re.compile(r'="([^"]*)"')  # Exports write ="007" so that Excel keeps the zeros.


def read_text(text: str, meaning: Meaning, budget: ReadLimits) -> Sheet:
    """The rows keep their empty cells at the end, since a wrong length shows that cells may have shifted."""
    sheet = Sheet("", budget)
    declared = re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        # An empty line stays, so that row numbers match the file's.
        sheet.delimiter, text = declared[1], text[declared.end() :]
    else:
        sheet.delimiter = max(_DELIMITERS, key=lambda candidate: _fit(text[:_SAMPLE_CHARACTERS], candidate, meaning))
    widest = number = 0
    has_forced_text = '="' in text
    try:
        for number, (row, lines) in enumerate(_rows(text, sheet.delimiter), start=1):
            if len(row) > widest and any(row[widest:]):
                widest = max([widest, *(index + 1 for index in filled(row[:MAX_COLUMNS]))])
            has_breaks = len(lines) > 1 or (row and row[-1].endswith("\n"))
            if has_breaks and _has_stray_quote(lines, sheet.delimiter, widest):
                raise _never_closed(number)
            for index in filled(row[MAX_COLUMNS:]) if len(row) > MAX_COLUMNS else ():
                sheet.add_stray(number, MAX_COLUMNS + index)
            if has_forced_text:
                row[:] = map(_as_shown, row)
            if any(row) and not all(map(is_blank, islice(row, MAX_COLUMNS))):
                width = MAX_COLUMNS if number <= _SAMPLE_ROWS else min(widest + 1, MAX_COLUMNS)
                sheet.add_row(number, sheet.share_all(row[:width]))
            if not number % 1000:
                budget.check()
    except csv.Error:
        raise _never_closed(number + 1) from None
    budget.check()
    return sheet


def _as_shown(cell: str) -> str:
    forced = _FORCED_TEXT.fullmatch(cell)
    return forced[1] if forced else cell


def _never_closed(number: int) -> PlanningError:
    message = _("Row %(row)d has a quotation mark that is never closed, or a cell that is far too long.")
    return PlanningError(message % {"row": number})


def _lines(text: str) -> Iterator[str]:
    """Piece by piece, since StringIO takes four bytes a character. The text then ends with just one line break."""
    start, end = 0, len(text.rstrip("\r\n"))
    while cut := _LINE_END.search(text, start + _SAMPLE_CHARACTERS, end):
        yield from io.StringIO(text[start : cut.end()], newline="")
        start = cut.end()
    yield from io.StringIO(text[start:end] + "\n", newline="")


def _rows(text: str, delimiter: str) -> Iterator[tuple[list[str], list[str]]]:
    """Each row's cells, and the lines that it was read from."""
    lines: list[str] = []

    def noted() -> Iterator[str]:
        delimiters = 0
        for line in _lines(text):
            delimiters = line.count(delimiter) + (delimiters if lines else 0)
            if delimiters > _MOST_DELIMITERS:
                check_shape(1, delimiters)
            lines.append(line)
            yield line

    for row in csv.reader(noted(), delimiter=delimiter, skipinitialspace=True):
        yield row, lines
        lines.clear()


def _has_stray_quote(lines: list[str], delimiter: str, width: int) -> bool:
    """A stray quotation mark makes the following rows part of one cell. A cell with line breaks closes properly."""
    padding = re.compile(rf'" +(?=[{re.escape(delimiter)}\r\n])')
    try:
        trimmed = [padding.sub('"', line) for line in lines]
        row = next(csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    # Two stray marks close each other. What lies between them then has a row's worth of cells, numbers among them.
    number = re.compile(rf"(?<={re.escape(delimiter)})\d[\d.]*(?=[{re.escape(delimiter)}\r\n])")
    return all(line.count(delimiter) >= width - 1 for line in lines) and any(
        len(cell.splitlines()) > 1 and cell.count(delimiter) >= width - 1 and number.search(cell) for cell in row
    )


def _fit(sample: str, delimiter: str, meaning: Meaning) -> tuple[int, int]:
    """The right delimiter yields known headers or, failing that, many rows of one width."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = [row for row in islice(reader, _SAMPLE_ROWS) if len(row) > 1]
    widths = Counter(map(len, rows))
    known = max((count_known(row, meaning) for row in rows), default=0)
    return (known if known > 1 else 0), max((count * width for width, count in widths.items()), default=0)
