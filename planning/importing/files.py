"""From a file's bytes to its table, whose header is found by the fields that it names."""

from planning.domain.fields import Field
from planning.importing.headers import meaning_of
from planning.tables.assembly import table_in
from planning.tables.cells import Cell
from planning.tables.delimited import read_text
from planning.tables.limits import Budget, check_shape
from planning.tables.table import ReadOptions, Table


def read_table(data: bytes, options: ReadOptions) -> Table:
    return table_in(data, options, meaning_of, Field.DEPARTMENT.header)


def read_delimited(text: str) -> tuple[list[list[Cell]], str]:
    """The rows, and the character that separates their cells."""
    sheet = read_text(text, meaning_of, Budget())
    check_shape(last := max(sheet.rows, default=0), 0)
    return [sheet.rows.get(number, []) for number in range(1, last + 1)], sheet.delimiter
