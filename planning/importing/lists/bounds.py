"""A table of bounds."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from planning.domain.common.checks import check_sessions
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Bounds
from planning.domain.model.scheme import Group, Scheme
from planning.importing.columns.matching import match_columns
from planning.importing.lists.small_tables import only_records, parsed_rows
from planning.importing.vocabulary.headers import BOUNDS_FIELDS
from planning.importing.vocabulary.labels import read_band, read_known_group, read_position, settle_date_order
from planning.tables.cells import Cell, cell_text
from planning.tables.field_numbers import read_number, settle_styles
from planning.tables.problems import CellProblem, ProblemsError
from planning.tables.table import ReadOptions, Table

_GROUP_PARTS = (Field.BAND, Field.DEGREE, Field.CATEGORY)
_ENDS = (Field.LOWER, Field.UPPER)


def read_bounds(
    table: Table, scheme: Scheme, groups_with_courses: Collection[Group], options: ReadOptions
) -> tuple[dict[Group, Bounds], list[str]]:
    """The bounds by group, and notices. An empty cell leaves that bound at its default."""
    columns = _match(table)
    count_header = columns.get(Field.LOWER) or columns[Field.UPPER]
    table, notices = only_records(table, columns.values(), count_header)
    notices += (
        _("The bounds file has no “%(column)s” values, so every group takes its default.") % {"column": field.header}
        for field in _ENDS
        if field not in columns or not any(map(cell_text, table.column(columns[field])))
    )
    parsers = _parsers(table, columns, scheme, groups_with_courses, options, notices)

    bounds: dict[Group, Bounds] = {}
    first_rows: dict[Group, int] = {}
    problems: list[CellProblem] = []
    for number, found in parsed_rows(table, columns, parsers, problems):
        group = found.get(Field.ID) or Group(*(found[field] for field in _GROUP_PARTS))
        ends = Bounds(found.get(Field.LOWER), found.get(Field.UPPER))
        if any(found.get(field, position) != position for field, position in zip(_GROUP_PARTS, group, strict=True)):
            message = _("The ID contradicts the row's size band, degree or category.")
            problems.append(CellProblem(number, columns[Field.ID], group.id, message))
        elif bounds.setdefault(group, ends) != ends:
            message = _("Group %(id)s already has other bounds in row %(row)s.")
            problems.append(CellProblem(number, "", "", message % {"id": group.id, "row": first_rows[group]}))
        first_rows.setdefault(group, number)
    if problems:
        raise ProblemsError(problems)
    return bounds, notices


def _match(table: Table) -> dict[Field, str]:
    columns, doubts = match_columns(table, BOUNDS_FIELDS)
    columns = {field: header for field, header in columns.items() if field not in doubts}
    names_groups = Field.ID in columns or all(field in columns for field in _GROUP_PARTS)
    ends = [field for field in _ENDS if field in columns]
    # With one end missing, an unknown column is probably that end under another name.
    if not names_groups or not ends or (len(ends) == 1 and len(table.headers) > len(columns)):
        raise PlanningError(
            _("A file of bounds needs one column each of ID (such as 2.1.3), Lower and Upper. "
              "The headers in row %(row)s are: %(found)s.")
            % {"row": table.header_row, "found": ", ".join(f"“{header}”" for header in table.headers)}
        )  # fmt: skip
    return columns


def _parsers(
    table: Table,
    columns: dict[Field, str],
    scheme: Scheme,
    groups_with_courses: Collection[Group],
    options: ReadOptions,
    notices: list[str],
) -> dict[Field, Callable[[Cell], Any]]:
    ends = {field: table.column(columns[field]) for field in _ENDS if field in columns}
    styles, _never = settle_styles(ends, columns, given=options.decimal, delimiter=table.delimiter)
    date_order = "dmy"
    if Field.ID in columns:
        cells = table.column(columns[Field.ID])

        def score(group: Group) -> int:
            return (group in scheme) * len(cells) + (group in groups_with_courses)

        date_order, recovered = settle_date_order(
            ((cell, score) for cell in cells), columns[Field.ID], options.date_order
        )
        notices += recovered

    def read_end(field: Field, cell: Cell) -> int | None:
        return check_sessions(read_number(cell, styles[field], field)) if cell_text(cell) else None

    return {
        Field.ID: lambda cell: read_known_group(cell, scheme, date_order),
        Field.BAND: lambda cell: read_band(cell, scheme),
        Field.DEGREE: lambda cell: read_position(cell_text(cell), scheme.degrees),
        Field.CATEGORY: lambda cell: read_position(cell_text(cell), scheme.categories),
        Field.LOWER: partial(read_end, Field.LOWER),
        Field.UPPER: partial(read_end, Field.UPPER),
    }
