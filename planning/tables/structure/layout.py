"""How one sheet is laid out: its titles, and its blocks of rows, each under a header."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Cell, Meaning, cell_text, count_known, filled
from planning.tables.limits import SPARE_ROWS
from planning.tables.numbers import is_numeric, read_written
from planning.tables.sheet import Sheet
from planning.tables.structure.headings import Heading, is_label, number_columns, read_heading

_MOST_SEEN_NUMBERS = 1000


@dataclass
class Block:
    heading: Heading
    numbers: list[int]


@dataclass
class Layout:
    sheet: Sheet
    blocks: list[Block]
    titles: list[int] = field(default_factory=list)
    doubtful: list[int] = field(default_factory=list)  # Above the first header, but like records.
    continues: bool = False  # The sheet has no header, and takes that of the sheet before.


def most_known(sheet: Sheet, meaning: Meaning) -> int:
    return max((count_known(sheet.rows[number], meaning) for number in sorted(sheet.rows)[:SPARE_ROWS]), default=0)


def lay_out(sheet: Sheet, given: str, meaning: Meaning, kept: Collection[int]) -> Layout:
    """`given` is the header's row, if the user has named it. The rows in `kept` are records."""
    numbers = sorted(sheet.rows)
    main = _find_header(sheet, numbers, given, meaning, kept)
    barred = {*kept, *(numbers[:main] if given else ())}
    headings = {main: read_heading(sheet, numbers, main, meaning, barred)}
    barred.update(headings[main].rows)
    first_row = sheet.rows[numbers[main]]
    seen_numbers: set[Cell] = set()
    for position, number in enumerate(numbers):
        if number not in barred and _is_like_header(sheet.rows[number], first_row, meaning, seen_numbers):
            headings[position] = _repeated_heading(
                sheet, number, numbers[main], headings[main], barred
            ) or read_heading(sheet, numbers, position, meaning, barred)
            barred.update(headings[position].rows)
        if not position % 100:
            sheet.budget.check()
    starts = {heading.rows[0]: heading for heading in headings.values()}
    in_headings = {number for heading in headings.values() for number in heading.rows}
    above: list[int] = []
    blocks: list[Block] = []
    for number in numbers:
        if number in starts:
            blocks.append(Block(starts[number], []))
        elif number not in in_headings:
            (blocks[-1].numbers if blocks else above).append(number)
    layout = Layout(sheet, blocks)
    numeric = number_columns(sheet, next((block.numbers for block in blocks if block.numbers), []))
    for number in above:
        if number not in kept:
            like_record = not given and is_like_record(sheet.rows[number], numeric)
            (layout.doubtful if like_record else layout.titles).append(number)
    _find_page_titles(layout, numeric, kept)
    blocks[0].numbers[:0] = [number for number in above if number in kept]
    return layout


def is_like_record(cells: list[Cell], numeric: Collection[int]) -> bool:
    """`numeric` are the table's columns of numbers."""
    own = {index for index in filled(cells) if is_numeric(cells[index])}
    return len(own) > 3 or (len(filled(cells)) > 1 and 2 * len(own.intersection(numeric)) > len(numeric) > 0)


def _find_header(sheet: Sheet, numbers: list[int], given: str, meaning: Meaning, kept: Collection[int]) -> int:
    if given:
        if not (given.isdecimal() and len(given) < 9 and int(given) in sheet.rows):
            raise PlanningError(_("Row %(row)s cannot be the header: it is empty or missing.") % {"row": given})
        return numbers.index(int(given))
    top = [[] if number in kept else sheet.rows[number] for number in numbers[:SPARE_ROWS]]
    known = [count_known(cells, meaning) for cells in top]
    widths = [len(filled(cells)) for cells in top]
    # Under unknown headers, a record with “Instructor 1” and “TD” would seem to name more fields than they do.
    labelled = (at for at, cells in enumerate(top) if widths[at] >= 0.7 * max(widths) and all(map(is_label, cells)))
    for at in range(next(labelled, len(top)) + 1, len(top)):
        if sum(read_written(cell) is not None and not is_label(cell) for cell in top[at]) >= 2:
            known[at] = 0
    if max(known) >= 2:
        return known.index(max(known))
    return next(index for index, width in enumerate(widths) if width >= 0.7 * max(widths))


def _is_like_header(cells: list[Cell], header: list[Cell], meaning: Meaning, seen_numbers: set[Cell]) -> bool:
    """Whether a row names the columns that the header names, more or less.

    `seen_numbers` caches numbers seen in records. A row that has one is no header, which settles most rows quickly.
    """
    if not seen_numbers.isdisjoint(cells):
        return False
    for cell in reversed(cells):  # Numbers tend to stand at the end.
        if cell != "" and not is_label(cell) and cell not in header:
            if len(seen_numbers) < _MOST_SEEN_NUMBERS:
                seen_numbers.add(cell)
            return False
    own, theirs = (_keys(row, meaning) for row in (cells, header))
    shared = len(own & theirs)
    return shared >= 2 and 2 * shared >= min(len(own), len(theirs)) and (shared > 2 or 2 * shared >= len(own | theirs))


def _keys(cells: list[Cell], meaning: Meaning) -> set[str]:
    return {meaning(text) or text.casefold() for text in map(cell_text, filter(None, cells)) if text}


def _repeated_heading(
    sheet: Sheet, number: int, main: int, heading: Heading, barred: Collection[int]
) -> Heading | None:
    """The main header, where it is simply repeated."""
    rows = [row - main + number for row in heading.rows]
    pairs = zip(rows, heading.rows, strict=True)
    if not all(row not in barred and sheet.rows.get(row) == sheet.rows[first] for row, first in pairs):
        return None
    following = sheet.rows.get(rows[-1] + 1, [])
    return Heading(rows, heading.names) if not following or not all(map(is_label, following)) else None


def _find_page_titles(layout: Layout, numeric: set[int], kept: Collection[int]) -> None:
    """A title that returns further down, as it was or with another page number, date or department."""
    rows = layout.sheet.rows
    titles = [_title_key(rows[number]) for number in layout.titles]
    sizes = {len(title) for title in titles}
    for block in layout.blocks if titles else ():
        last = block.numbers[-len(titles) :] if block is not layout.blocks[-1] else []
        found = {
            number
            for number in block.numbers
            if len(rows[number]) - rows[number].count("") in sizes
            and number not in kept
            and not is_like_record(rows[number], numeric)
            and _is_title(_title_key(rows[number]), titles, before_header=number in last)
        }
        block.numbers = [number for number in block.numbers if number not in found]
        layout.titles += found
        layout.sheet.budget.check()


def _title_key(cells: list[Cell]) -> dict[int, str]:
    return {index: re.sub(r"\d+", "", fold(cell_text(cells[index]))) for index in filled(cells)}


def _is_title(key: dict[int, str], titles: Sequence[dict[int, str]], *, before_header: bool) -> bool:
    return any(
        key.keys() == title.keys()
        and (key == title or before_header)
        and any(text for _index, text in key.items() & title.items())
        for title in titles
    )
