"""A sheet as every format gives it: only the rows that hold something, with what is hidden or merged."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from planning.domain.common.translation import gettext as _
from planning.tables.cells import Cell, is_blank
from planning.tables.limits import MAX_COLUMNS, ReadLimits, TooLargeError

# Whether to read the cells of a sheet, given its name and whether it is visible.
Wanted = Callable[[str, bool], bool]
LAST_ROW = 30_000_000  # No format, and no text within the size limit, has more.
_MOST_STRAYS = 20
_MOST_SHARED = 100_000
# Estimated bytes for a row and for a merged range.
_ROW_BYTES, _RANGE_BYTES = 170, 200


class Range(NamedTuple):
    """Rows count from 1 and columns from 0. Both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int


class Sheet:
    def __init__(self, name: str, budget: ReadLimits, *, visible: bool = True) -> None:
        self.name, self.visible, self.budget = name, visible, budget
        self.rows: dict[int, list[Cell]] = {}  # They differ in length.
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.merged: list[Range] = []
        self.strays: list[tuple[int, str]] = []  # The row and name of each cell beyond the last column that is read.
        self.delimiter = ""
        self._shared: dict[Cell, Cell] = {}

    def put(self, number: int, column: int, cell: Cell) -> None:
        if cell.__class__ is str:
            if is_blank(cell):
                return
            self.budget.characters += len(cell)
        if column >= MAX_COLUMNS:
            self.add_stray(number, column)
            return
        cells = self.rows.get(number)
        if cells is None:
            cells = self.add_row(number, [])
        # Most cells repeat; sharing them keeps a large file small in memory.
        kept = self._shared.get(cell)
        if kept is None:
            kept = self.share(cell)
        gap = column - len(cells)
        if gap < 0:
            cells[column] = kept
            return
        if gap:
            cells += [""] * gap
        cells.append(kept)
        self.budget.cells += gap + 1

    def share(self, cell: Cell) -> Cell:
        if (kept := self._shared.get(cell)) is not None:
            return kept
        if len(self._shared) > _MOST_SHARED:
            self._shared.clear()
        self._shared[cell] = cell
        self.budget.held_bytes += cell.__sizeof__() + 8
        return cell

    def share_all(self, texts: list[str]) -> list[Cell]:
        known = self._shared.get
        return [text and (known(text) or self.share(text)) for text in texts]

    def add_row(self, number: int, cells: list[Cell]) -> list[Cell]:
        if not 0 < number < LAST_ROW:
            raise ValueError(number)
        self.rows[number] = cells
        self.budget.rows += 1
        self.budget.cells += len(cells)
        self.budget.held_bytes += _ROW_BYTES
        return cells

    def add_stray(self, number: int, column: int) -> None:
        self.strays.append((number, xl_rowcol_to_cell(max(number, 1) - 1, column)))
        if len(self.strays) > _MOST_STRAYS:
            raise self.too_wide()

    def too_wide(self) -> TooLargeError:
        message = _("The table has more than %(most)d columns, as in cell %(cell)s. Remove those that are not needed.")
        return TooLargeError(message % {"most": MAX_COLUMNS, "cell": self.strays[0][1]})

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        if 0 <= left <= right and left < MAX_COLUMNS and top <= bottom and (top, left) != (bottom, right):
            self.merged.append(Range(top, left, bottom, min(right, MAX_COLUMNS - 1)))
            self.budget.held_bytes += _RANGE_BYTES

    def hide_row(self, number: int) -> None:
        """Call this after adding the row's cells. Empty rows are not recorded, since millions may be hidden."""
        if number in self.rows:
            self.hidden_rows.add(number)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last + 1, MAX_COLUMNS)))

    def merged_between(self, first: int, last: int) -> list[Range]:
        """The ranges that start in these rows, once `merged` is sorted."""
        return self.merged[bisect_left(self.merged, (first,)) : bisect_left(self.merged, (last + 1,))]
