"""Which sheets of a workbook make up the list."""

import traceback
from collections.abc import Sequence

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Meaning, filled
from planning.tables.limits import SPARE_ROWS, ReadLimits, TooLargeError
from planning.tables.problems import AmbiguityError
from planning.tables.row_numbers import referenced_rows
from planning.tables.sheet import Sheet
from planning.tables.structure.headings import Heading, number_columns
from planning.tables.structure.layout import Block, Layout, is_like_record, lay_out, most_known
from planning.tables.table import ReadOptions
from planning.tables.workbook import read_sheets


def chosen_layouts(data: bytes, options: ReadOptions, meaning: Meaning) -> tuple[list[Layout], list[str], list[str]]:
    """The layouts of the sheets to read, the names of all sheets, and notices."""
    named, budget = options.sheet.splitlines(), ReadLimits()
    try:
        sheets, notices = read_sheets(
            data, options.encoding, lambda name, visible: name in named if named else visible, meaning, budget
        )
    except TooLargeError as error:
        # The traceback's frames keep every cell that was read in memory.
        traceback.clear_frames(error.__traceback__)
        if not named:
            _ask_for_a_smaller_part(data, options, budget)
        raise
    names = [sheet.name for sheet in sheets if sheet.name]
    if names and (unknown := [name for name in named if name not in names]):
        message = _("The workbook has no sheet called “%(sheet)s”. Which sheet should be read?")
        raise _ask(message % {"sheet": unknown[0]}, names)
    for sheet in sheets:
        sheet.merged.sort()
        if sheet.name in named and not sheet.rows:
            raise PlanningError(_("The sheet “%(sheet)s” is empty.") % {"sheet": sheet.name})
    read = [sheet for sheet in sheets if sheet.rows and (sheet.visible or sheet.name in named)]
    if not read:
        raise PlanningError(_("The file is empty."))
    headed = [sheet for sheet in read if len(read) == 1 or most_known(sheet, meaning) >= 2] or (
        read if not named else []
    )
    layouts: list[Layout] = []
    candidates = []
    for sheet in read:
        follows = _continuing(sheet, layouts[-1]) if layouts and sheet not in headed else None
        if follows:
            layouts.append(follows)
        elif named or sheet in headed:
            kept = referenced_rows(options.keep_rows, sheet)
            layouts.append(lay_out(sheet, options.header_row, meaning, kept))
        if follows or sheet in headed or (layouts and _is_as_wide(sheet, layouts[-1])):
            candidates.append(sheet.name)
    if not named and len(candidates) > 1 + sum(layout.continues for layout in layouts):
        message = _("The workbook has several sheets with tables. Which should be read? Several become one list.")
        raise _ask(message, candidates)
    if not named:
        notices += _others(sheets, layouts)
    return layouts, names, notices


def _ask(message: str, names: Sequence[str]) -> AmbiguityError:
    return AmbiguityError(message, "sheet", {name: name for name in names}, several=True)


def _ask_for_a_smaller_part(data: bytes, options: ReadOptions, budget: ReadLimits) -> None:
    """Ask which sheets to read, since one alone may be within the limits."""
    if not data.startswith((b"PK", b"\xd0\xcf")):
        return
    budget.rows = budget.cells = budget.characters = budget.held_bytes = 0
    sheets, _notices = read_sheets(data, options.encoding, lambda _name, _visible: False, lambda _text: "", budget)
    if len(names := [sheet.name for sheet in sheets if sheet.visible]) > 1:
        raise _ask(_("The workbook is too large to be read whole. Which sheets should be read?"), names) from None


def _last_block(layout: Layout) -> Block:
    return next((block for block in reversed(layout.blocks) if block.numbers), layout.blocks[-1])


def _continuing(sheet: Sheet, before: Layout) -> Layout | None:
    """A sheet without a header goes on with the list if its numbers stand in the same columns."""
    block, numbers = _last_block(before), sorted(sheet.rows)
    numeric = number_columns(before.sheet, block.numbers)
    own = number_columns(sheet, numbers)
    complete = {index for index in numeric if all(index in filled(before.sheet.rows[n]) for n in block.numbers[:3])}
    if not complete or not complete <= own <= numeric or not _is_as_wide(sheet, before):
        return None
    return Layout(sheet, [Block(Heading([], block.heading.names), numbers)], continues=True)


def _is_as_wide(sheet: Sheet, before: Layout) -> bool:
    """Whether some of its first rows look like the records of the sheet before."""
    block = _last_block(before)
    numeric = number_columns(before.sheet, block.numbers)
    width = sum(map(bool, block.heading.names))
    rows = (sheet.rows[number] for number in sorted(sheet.rows)[:SPARE_ROWS])
    return any(is_like_record(cells, numeric) and 0.6 * width < len(filled(cells)) <= width + 2 for cells in rows)


def _others(sheets: Sequence[Sheet], layouts: Sequence[Layout]) -> list[str]:
    read = [layout.sheet for layout in layouts]
    notices = []
    if any(sheet.visible and sheet.rows and sheet not in read for sheet in sheets):
        message = _("The sheet “%(sheet)s” was read; the others do not look like such a table.")
        notices.append(message % {"sheet": "”, “".join(sheet.name for sheet in read)})
    if hidden := [f"“{sheet.name}”" for sheet in sheets if not sheet.visible]:
        notices.append(_("Hidden sheets were not read: %(sheets)s.") % {"sheets": ", ".join(hidden[:10])})
    return notices
