"""From any accepted file to one table, in which every row that holds anything has its place."""

from dataclasses import replace

from xlsxwriter.utility import xl_col_to_name

from planning.domain.common.errors import PlanningError
from planning.domain.common.gc_pause import collector_paused
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.tables.cells import Cell, Meaning, cell_text, filled, is_blank, row_text
from planning.tables.limits import check_shape
from planning.tables.problems import AmbiguityError, list_rows, shorten
from planning.tables.row_numbers import Numbering, referenced_rows
from planning.tables.sheet import Sheet
from planning.tables.structure.columns import Columns
from planning.tables.structure.layout import Block, Layout
from planning.tables.structure.merged_cells import fill_merged
from planning.tables.structure.sheet_choice import chosen_layouts
from planning.tables.table import Outside, OutsideRow, ReadOptions, Table

READ, SKIP = "read", "skip"


@collector_paused()
def table_in(data: bytes, options: ReadOptions, meaning: Meaning, sheet_header: str = "Sheet") -> Table:
    """Where several sheets have headers, their names go into the column that `sheet_header` stands for."""
    layouts, names, notices = chosen_layouts(data, options, meaning)
    read = [layout.sheet.name for layout in layouts]
    assembly = _Assembly(
        options, meaning, Table([], {}, 0, layouts[0].sheet.delimiter, "\n".join(read), names, notices)
    )
    for position, layout in enumerate(layouts):
        assembly.add(layout, Numbering(layout.sheet.name, position, several=len(layouts) > 1))
    assembly.ask()
    if sum(not layout.continues for layout in layouts) > 1:
        assembly.name_the_sheets(sheet_header)
    table = assembly.finish()
    table.held_bytes = layouts[0].sheet.budget.memory
    check_accounts(sum(len(layout.sheet.rows) for layout in layouts), 1 + len(table.rows) + len(table.outside))
    return table


def check_accounts(rows: int, accounted: int) -> None:
    if rows != accounted:
        message = _("The file has %(rows)d rows, but %(accounted)d were accounted for, so nothing was read. "
                    "This is a fault of cvpweb; please report it.")  # fmt: skip
        raise PlanningError(message % {"rows": rows, "accounted": accounted})


class _Assembly:
    def __init__(self, options: ReadOptions, meaning: Meaning, table: Table) -> None:
        self.options, self.meaning, self.table = options, meaning, table
        self._columns = Columns(meaning)
        self._above: dict[int, str] = {}
        self._hidden_rows: list[int] = []
        self._hidden_columns: dict[str, None] = {}
        self._about_strays: list[str] = []
        self._excess: dict[int, int] = {}
        self._placed: dict[tuple[object, ...], dict[int, int]] = {}
        self._sheet_rows: list[tuple[str, list[int]]] = []

    def add(self, layout: Layout, numbered: Numbering) -> None:
        sheet, table = layout.sheet, self.table
        kept = referenced_rows(self.options.keep_rows, sheet)
        table.kept |= frozenset(map(numbered, kept))
        self._above |= {numbered(number): row_text(sheet.rows[number]) for number in layout.doubtful}
        if self.options.rows_above == READ:
            layout.blocks[0].numbers = sorted([*layout.doubtful, *layout.blocks[0].numbers])
        self._set_outside(sheet, layout.titles + layout.doubtful * (self.options.rows_above != READ), numbered)
        if layout.continues:
            message = _("The sheet “%(sheet)s” has no header, and was read as the rest of the list before it.")
            table.notices.append(message % {"sheet": sheet.name})
        else:
            self._sheet_rows.append((sheet.name, []))
        before: dict[int, int] = {}
        for block in layout.blocks:
            self._add_heading(sheet, block, numbered)
            places = self._add_block(sheet, block, kept, numbered)
            _refuse_shuffled(before, places, numbered(block.heading.rows[0]) if before else 0, table.header_row)
            before = places
            sheet.budget.check()
        if strays := [name for _number, name in sheet.strays]:
            message = ngettext(
                "Cell %(cells)s lies far outside the table, and was not read.",
                "Cells %(cells)s lie far outside the table, and were not read.",
                len(strays),
            )
            notice = message % {"cells": ", ".join(f"{sheet.name}!{name}".lstrip("!") for name in strays)}
            table.notices.append(notice)
            self._about_strays.append(notice)

    def _set_outside(self, sheet: Sheet, rows: list[int], numbered: Numbering, why: Outside = Outside.TITLE) -> None:
        self.table.outside |= {numbered(number): OutsideRow(why, row_text(sheet.rows[number])) for number in rows}

    def _add_heading(self, sheet: Sheet, block: Block, numbered: Numbering) -> None:
        rows = block.heading.rows
        if any(number in rows for number, _name in sheet.strays):
            raise sheet.too_wide()
        if not self.table.header_row:
            self.table.header_row = numbered(rows[0])
            if len(rows) > 1:
                message = _("The header takes several rows (%(rows)s), which were joined.")
                self.table.notices.append(message % {"rows": list_rows(list(map(numbered, rows)))})
            rows = rows[1:]
        self._set_outside(sheet, rows, numbered, Outside.HEADER)

    def _add_block(self, sheet: Sheet, block: Block, kept: set[int], numbered: Numbering) -> dict[int, int]:
        """Returns the table's column for each of the block's."""
        table, names, numbers = self.table, block.heading.names, block.numbers
        headed = {index for index, name in enumerate(names) if name}
        copied = fill_merged(sheet, numbers, headed)
        if hidden := [number for number in numbers if number in sheet.hidden_rows and number not in kept]:
            self._hidden_rows += map(numbered, hidden)
            if self.options.hidden_rows != READ:
                self._set_outside(sheet, hidden, numbered, Outside.HIDDEN)
                numbers = [number for number in numbers if number not in sheet.hidden_rows or number in kept]
        rows = [sheet.rows[number] for number in numbers]
        width = len(names) if sheet.delimiter else max([len(names), *map(len, rows)])
        check_shape(len(table.rows) + len(rows), max(len(headed), len(self._columns.headers)), spare_rows=0)
        names = [*names, *[""] * width]
        used = self._used(sheet, names[:width], rows)
        if (key := (*names[:width], *used)) not in self._placed:
            self._placed[key] = self._columns.place(names, used, numbered((block.heading.rows or numbers or [0])[0]))
        places = self._placed[key]
        size, labelled = len(self._columns.headers), max(headed, default=0) + 1
        check_shape(len(table.rows) + len(rows), size, spare_rows=0)
        in_place = all(position == index for position, index in places.items()) and len(places) == width
        for number, cells in zip(numbers, rows, strict=True):
            row = numbered(number)
            if sheet.delimiter and len(cells) < labelled:
                table.uneven_rows[row] = len(cells)
            elif len(cells) > width and (beyond := filled(cells[width:])):
                self._excess[row] = beyond[-1] + 1
            if in_place:
                del cells[width:]
                table.rows[row] = cells
            else:
                table.rows[row] = sheet.rows[number] = _rearranged(cells, places, size)
            if number in copied:
                table.copied[row] = frozenset(places[index] for index in copied[number] if index in places)
            self._sheet_rows[-1][1].append(row)
        return {position: index for position, index in places.items() if names[position]}

    def _used(self, sheet: Sheet, names: list[str], rows: list[list[Cell]]) -> list[int]:
        """The positions with a header or a value, but for the hidden ones that the user leaves out."""
        used = []
        for index, name in enumerate(names):
            hidden = index in sheet.hidden_columns
            holds = (hidden or not name) and any(index < len(cells) and not is_blank(cells[index]) for cells in rows)
            if hidden and holds:
                self._hidden_columns[f"“{name}”" if name else xl_col_to_name(index)] = None
            if (holds and self.options.hidden_columns != SKIP) if hidden else (name or holds):
                used.append(index)
        return used

    def ask(self) -> None:
        rows, columns = self._hidden_rows, list(self._hidden_columns)
        if self._above and not self.options.rows_above:
            words = {"rows": list_rows(list(self._above)), "text": shorten(next(iter(self._above.values())))}
            question = _("Above the header stands what looks like part of the list (%(rows)s): “%(text)s”. Is it?")
            choices = {READ: _("Yes: read it under the same header"), SKIP: _("No: leave it out")}
            raise AmbiguityError(question % words, "rows_above", choices)
        if rows and not self.options.hidden_rows:
            question = ngettext(
                "%(count)d row is hidden or filtered out (%(rows)s). Should it be read?",
                "%(count)d rows are hidden or filtered out (%(rows)s). Should they be read?",
                len(rows),
            )
            choices = {SKIP: _("No: only the rows that are shown"), READ: _("Yes: every row")}
            raise AmbiguityError(question % {"count": len(rows), "rows": list_rows(rows)}, "hidden_rows", choices)
        if columns and not self.options.hidden_columns:
            question = ngettext(
                "Column %(columns)s is hidden. Should it be read?",
                "Columns %(columns)s are hidden. Should they be read?",
                len(columns),
            )
            choices = {SKIP: _("No: only the columns that are shown"), READ: _("Yes: every column")}
            raise AmbiguityError(question % {"columns": ", ".join(columns[:12])}, "hidden_columns", choices)
        if columns and self.options.hidden_columns == SKIP:
            self.table.notices.append(_("Hidden columns were not read: %(columns)s.") % {"columns": ", ".join(columns)})

    def name_the_sheets(self, header: str) -> None:
        headers = self._columns.headers
        same = [index for index, name in enumerate(headers) if self.meaning(name) == self.meaning(header) != ""]
        index = same[0] if same else self._columns.add(header, self.table.header_row, len(headers))
        self.table.sheet_column = self._columns.headers[index]
        for name, numbers in self._sheet_rows:
            for cells in map(self.table.rows.__getitem__, numbers):
                cells.extend([""] * (index + 1 - len(cells)))
                cells[index] = cells[index] if cell_text(cells[index]) else name
        message = _("Several sheets were read as one list, with their names in column “%(column)s”.")
        self.table.notices.append(message % {"column": self.table.sheet_column})

    def finish(self) -> Table:
        table, headers = self.table, self._columns.headers
        if not table.rows or not headers:
            raise PlanningError(" ".join([_("The file has no rows below its header."), *self._about_strays]))
        for cells in table.rows.values():
            cells.extend([""] * (len(headers) - len(cells)))
        table.uneven_rows |= {row: len(headers) + excess for row, excess in self._excess.items()}
        if table.copied:
            table.notices.append(
                _("Cells that are merged over several rows were read as the value of each of those rows.")
            )
        return replace(table, headers=headers, outside=dict(sorted(table.outside.items())))


def _rearranged(cells: list[Cell], places: dict[int, int], size: int) -> list[Cell]:
    arranged: list[Cell] = [""] * size
    for position, index in places.items():
        if position < len(cells):
            arranged[index] = cells[position]
    return arranged


def _refuse_shuffled(before: dict[int, int], places: dict[int, int], row: int, header_row: int) -> None:
    """Refuse the same headers in another order within a sheet: the rows below may or may not follow them."""
    if before != places and sorted(before.values()) == sorted(places.values()) and before.keys() == places.keys():
        raise PlanningError(
            _("Row %(row)s repeats the headers in another order, so the rows below it would be misread. "
              "Put all rows in the order of row %(header)s.") % {"row": row, "header": header_row}
        )  # fmt: skip
