"""One description of a table's columns, for both its CSV file and its sheet."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from planning.exporting import sheet_printing
from planning.exporting.csv_files import Value, write_csv
from planning.exporting.workbook_writer import Book, Column

Row = TypeVar("Row")
Columns = dict[Column, Callable[[Row], Value]]


def rows_csv(columns: Columns[Row], rows: Sequence[Row]) -> bytes:
    """Always with the same columns, so that another system can read it."""
    values = ([value_of(row) for value_of in columns.values()] for row in rows)
    return write_csv([[column.title for column in columns], *values])


def add_sheet(book: Book, name: str, columns: Columns[Row], rows: Sequence[Row], heading: str) -> None:
    """Without the columns that would stay empty."""
    shown = {
        column: value_of
        for column, value_of in columns.items()
        if not rows or any(value_of(row) not in ("", None) for row in rows)
    }
    values = ([value_of(row) for value_of in shown.values()] for row in rows)
    sheet_printing.head_pages(book.table(name, list(shown), values), heading)
