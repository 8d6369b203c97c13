"""The rows of a table that are not records: totals, notes, footnotes and repeated headers."""

import re
from collections.abc import Collection
from decimal import Decimal

from planning.domain.errors import PlanningError
from planning.domain.names import fold, words
from planning.domain.text import gettext as _
from planning.importing.labels import looks_like_group
from planning.tables.cells import Cell, cell_text
from planning.tables.numbers import read_written
from planning.tables.table import Table

_TOTAL_LABELS = {
    fold(label) for label in ("total", "totals", "sum", "subtotal", "grand total", "average", "جمع", "جمع کل", "مجموع")
}
_MAY_BE_TOTAL = re.compile(r"total|sum|average|جمع|مجموع", re.IGNORECASE)
_FOOTNOTE_START = re.compile(r"[*†#]|(notes?|source|printed|generated|exported|page|توضیح|منبع)\b|.*:$", re.IGNORECASE)


def find_furniture(table: Table, record_headers: Collection[str], count_header: str) -> tuple[set[int], set[int]]:
    """The numbers of the total rows and of the note rows.

    A record fills `record_headers`. `count_header` is a column that a total row would add up.
    """
    needed = [table.headers.index(header) for header in record_headers]
    counted = table.headers.index(count_header)
    totals, notes = set(), set()
    count_so_far = Decimal(0)
    previous = table.header_row
    labels = {
        cell for cell in set().union(*table.rows.values()) if isinstance(cell, str) and _MAY_BE_TOTAL.search(cell)
    }
    for number, cells in table.rows.items():
        written = read_written(cells[counted])
        count = max(written.readings.values()) if written else None
        complete = count is not None and all(cells[index] != "" for index in needed)
        if count is None and cells[counted] != "":
            _refuse_shuffled_header(table, number, cells, needed)
        label = next(filter(labels.__contains__, cells), "") if not labels.isdisjoint(cells) else ""
        if label and _is_total(str(label), complete, adds_up=count == count_so_far and number > table.header_row + 2):
            totals.add(number)
        elif (
            not complete
            and not _has_count(cells, counted)
            and _is_note(table, cells, under_header=previous == table.header_row)
        ):
            notes.add(number)
        else:
            count_so_far += min(written.readings.values()) if written else 0
        previous = number
    return totals, notes


def _refuse_shuffled_header(table: Table, number: int, cells: list[Cell], needed: list[int]) -> None:
    """Two lists pasted together may have their columns in different orders."""
    headers = [fold(header) for header in table.headers]
    moved = [
        index
        for index in needed
        if (text := fold(cell_text(cells[index]))) and text in headers and text != headers[index]
    ]
    if len(moved) > 1:
        raise PlanningError(
            _("Row %(row)d repeats the headers in another order, so the rows below it would be misread. "
              "Put all rows in the order of row %(header)d.") % {"row": number, "header": table.header_row}
        )  # fmt: skip


def _has_count(cells: list[Cell], counted: int) -> bool:
    """“6 (1 audit)” is a count that cannot be read, and no sign of a note."""
    return cell_text(cells[counted])[:1].isdigit() and sum(cell != "" for cell in cells) > 1


def _is_total(label: str, complete: bool, *, adds_up: bool) -> bool:
    """“Total Quality Management” is a course, so a label alone is not enough."""
    if fold(label) in _TOTAL_LABELS:
        return adds_up or not complete
    return adds_up and not complete and bool(set(words(label)) & _TOTAL_LABELS)


def _is_note(table: Table, cells: list[Cell], *, under_header: bool) -> bool:
    texts = [cell_text(cell) for cell in cells]
    filled = [text for text in texts if text]
    if not filled or sum(text == header for text, header in zip(texts, table.headers, strict=False)) > len(filled) / 2:
        return True
    if len(filled) <= 3 and _FOOTNOTE_START.match(filled[0]) and not read_written(filled[0]):
        return True
    if any(read_written(text) or (looks_like_group(text) and len(text) < 8) for text in filled):
        return False
    return len(filled) <= 2 or under_header
