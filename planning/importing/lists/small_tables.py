"""Reading a small table whose columns are known, such as bounds or fronts."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.importing.vocabulary.non_data_rows import find_non_data_rows
from planning.tables.cells import Cell, cell_text
from planning.tables.problems import CellProblem, list_rows
from planning.tables.table import Outside, Table

Name = TypeVar("Name")


def opening_notices(table: Table) -> list[str]:
    messages = {
        Outside.TITLE: _("Titles were left out (%(rows)s)."),
        Outside.HIDDEN: _("Hidden rows were left out (%(rows)s)."),
    }
    rows = {why: [number for number, row in table.outside.items() if row.why is why] for why in messages}
    return [*table.notices, *(messages[why] % {"rows": list_rows(found)} for why, found in rows.items() if found)]


def only_records(table: Table, record_headers: Collection[str], count_header: str) -> tuple[Table, list[str]]:
    """The table without its totals and notes, and the notices so far."""
    totals, notes = find_non_data_rows(table, record_headers, count_header)
    skipped, notices = totals | notes, opening_notices(table)
    if skipped:
        notices.append(_("Totals and notes were left out (%(rows)s).") % {"rows": list_rows(sorted(skipped))})
    return replace(
        table, rows={number: cells for number, cells in table.rows.items() if number not in skipped}
    ), notices


def parsed_rows(
    table: Table,
    columns: Mapping[Name, str],
    parsers: Mapping[Name, Callable[[Cell], Any]],
    problems: list[CellProblem],
) -> Iterator[tuple[int, dict[Name, Any]]]:
    """Each sound row's number and values. The faults of the others are added to `problems`."""
    for number, cells in table.rows.items():
        found, known_problems = {}, len(problems)
        for name, header in columns.items():
            cell = cells[table.headers.index(header)]
            try:
                found[name] = parsers[name](cell)
            except PlanningError as error:
                problems.append(CellProblem(number, header, cell_text(cell), str(error)))
        if table.uneven_rows.get(number, 0) > len(table.headers):
            problems.append(CellProblem(number, "", "", _("The row has more cells than the header.")))
        if len(problems) == known_problems:
            yield number, found
