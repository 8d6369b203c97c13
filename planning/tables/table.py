"""A table: its headers, its rows under their numbers in the file, and the rows that stand outside it."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum

from planning.tables.cells import Cell, cell_text


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers about a file. An empty one is worked out, or asked."""

    sheet: str = ""  # Several names stand on a line each.
    encoding: str = ""
    header_row: str = ""
    decimal: str = ""  # "point" or "comma"
    date_order: str = ""  # "dmy", "mdy" or "ymd"
    overhead_in: str = ""  # "share" or "percent"
    term: str = ""  # A value of the term column, or "all".
    seats: str = ""  # What 3 is in “3 / 20”: "free" or "taken".
    counts: str = ""  # What sections that are taught together count: "each" its own, or the "whole" class.
    hidden_rows: str = ""  # "read" or "skip"
    hidden_columns: str = ""  # "read" or "skip"
    rows_above: str = ""  # "read" or "skip", for rows above the header that look like records.
    keep_rows: str = ""  # Rows that are records, whatever they look like: “7” or “Arts!7”, on a line each.


class Outside(StrEnum):
    """Why a row is not among a table's rows."""

    TITLE = "title"
    HEADER = "header"
    HIDDEN = "hidden"


@dataclass(frozen=True, slots=True)
class OutsideRow:
    why: Outside
    text: str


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
    # With `rows` and the header's own row, these are all the rows of the file that hold anything.
    outside: dict[int, OutsideRow] = field(default_factory=dict)
    kept: frozenset[int] = frozenset()  # The rows that the user has called records.
    copied: dict[int, frozenset[int]] = field(default_factory=dict)  # A row's cells that are another's, by merging.
    sheet_column: str = ""  # The header of the column that takes the sheets' names.
    held_bytes: int = field(default=0, compare=False)  # The memory that it takes, about.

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
