"""From a file's bytes to its table, whose header is found by the fields that it names."""

from planning.importing.headers import count_known_headers
from planning.tables.cells import Cell
from planning.tables.delimited import split_rows
from planning.tables.table import ReadOptions, Table, table_in


def read_table(data: bytes, options: ReadOptions) -> Table:
    return table_in(data, options, count_known_headers)


def read_delimited(text: str) -> tuple[list[list[Cell]], str]:
    """The rows, and the character that separates their cells."""
    return split_rows(text, count_known_headers)
