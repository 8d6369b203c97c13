"""Released helpers for reading a listing."""

from collections.abc import Iterable

from planning.importing.vocabulary.headers import meaning_of
from planning.tables.cells import Cell, count_known
from planning.tables.currencies import currency_of
from planning.tables.formats.delimited import read_text
from planning.tables.limits import ReadLimits, check_shape
from planning.tables.measures import measure_of


def read_delimited(text: str) -> tuple[list[list[Cell]], str]:
    """The rows, and the character that separates their cells."""
    sheet = read_text(text, meaning_of, ReadLimits())
    check_shape(last := max(sheet.rows, default=0), 0)
    return [sheet.rows.get(number, []) for number in range(1, last + 1)], sheet.delimiter


def count_known_headers(row: Iterable[Cell]) -> int:
    return count_known(row, meaning_of)


def currency_in_header(header: str) -> str:
    return currency_of(measure_of(header).sign)
