"""CSV, TSV and pasted cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from planning.domain.errors import PlanningError
from planning.domain.text import gettext as _
from planning.tables.cells import Cell, CountHeaders
from planning.tables.limits import check_shape

_DELIMITERS = ",;\t|"
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 100


def split_rows(text: str, count_headers: CountHeaders) -> tuple[list[list[Cell]], str]:
    """The rows, and the character that separates their cells."""
    declared = re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        # An empty line stays, so that row numbers match the file's.
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(text[:_SAMPLE_CHARACTERS], candidate, count_headers))
    rows: list[list[Cell]] = []
    widest = 0
    # Most cells repeat; sharing them keeps a large file small in memory.
    shared: dict[str, Cell] = {}
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and _swallowed_rows(row, delimiter, widest):
                raise csv.Error
            line = reader.line_num
            widest = max(widest, _filled_width(row) if len(row) > widest else 0)
            rows.append([shared.setdefault(cell, cell) for cell in row[: widest + 1]])
            if any(row):
                check_shape(len(rows), widest)
            elif len(rows) > _SAMPLE_ROWS:
                rows[-1] = _BLANK
    except csv.Error:
        raise PlanningError(
            _("Row %(row)d has a quotation mark that is never closed, or a cell that is far too long.")
            % {"row": len(rows) + 1}
        ) from None
    return rows, delimiter


_BLANK: list[Cell] = []


def _filled_width(row: list[str]) -> int:
    return next((len(row) - index for index, cell in enumerate(reversed(row)) if cell.strip()), 0)


def _swallowed_rows(row: list[str], delimiter: str, width: int) -> bool:
    """A stray quotation mark makes the following rows part of one cell."""
    return any(
        line.count(delimiter) >= max(2, width - 1)
        for cell in row
        if len(lines := cell.splitlines(keepends=True)) > 1 or cell.endswith(("\n", "\r"))
        for line in lines
    ) or (len(row) < width and any(cell.count(delimiter) >= width - len(row) and "\n" in cell for cell in row))


def _sample_rows(sample: str, delimiter: str) -> Iterator[list[str]]:
    return islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True), _SAMPLE_ROWS)


def _fit(sample: str, delimiter: str, count_headers: CountHeaders) -> tuple[int, int]:
    """The right delimiter yields known headers or, failing that, many rows of one width."""
    rows = [row for row in _sample_rows(sample, delimiter) if len(row) > 1]
    widths = Counter(map(len, rows))
    known = max(map(count_headers, rows), default=0)
    return (known if known > 1 else 0), max((count * width for width, count in widths.items()), default=0)
