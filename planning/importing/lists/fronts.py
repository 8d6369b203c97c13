"""A table of fronts: instance, model, sessions and profit."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from planning.domain.common.checks import check_signed_amount, check_whole
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.importing.files import read_table
from planning.importing.lists.small_tables import only_records, parsed_rows
from planning.importing.vocabulary.amounts import scaled, settle_scales
from planning.tables.cells import Cell, cell_text, latin_digits
from planning.tables.field_numbers import read_number, settle_styles
from planning.tables.measures import measure_of
from planning.tables.problems import CellProblem, ProblemsError
from planning.tables.table import ReadOptions, Table

_HEADERS = {
    "instance": ("instance", "semester", "ترم", "نیمسال", "نمونه"),
    "model": ("model", "مدل"),
    "sessions": ("sessions", "f1", "جلسات"),
    "profit": ("profit", "f2", "سود"),
}


def read_fronts(
    data: bytes, options: ReadOptions
) -> tuple[dict[tuple[str, str], list[tuple[int, Decimal]]], list[str]]:
    """Each front's points by instance and model, and notices."""
    table = read_table(data, options)
    columns = _match(table)
    table, notices = only_records(table, columns.values(), columns["sessions"])
    # Weighted sessions run into the thousands, so both columns are read as amounts are.
    read_as = {"sessions": Field.WAGE, "profit": Field.FEE}
    styles, assumed = settle_styles(
        {field: table.column(columns[name]) for name, field in read_as.items()},
        {field: columns[name] for name, field in read_as.items()},
        given=options.decimal,
        delimiter=table.delimiter,
    )
    scales, multiplied = settle_scales({Field.FEE: columns["profit"]})
    parsers: dict[str, Callable[[Cell], Any]] = {
        "instance": _read_label,
        "model": _read_label,
        "sessions": lambda cell: check_whole(read_number(cell, styles[Field.WAGE], Field.WAGE)),
        "profit": lambda cell: check_signed_amount(
            scaled(read_number(cell, styles[Field.FEE], Field.FEE), cell, scales.get(Field.FEE, 1))
        ),
    }
    fronts = defaultdict(list)
    problems: list[CellProblem] = []
    for _number, found in parsed_rows(table, columns, parsers, problems):
        fronts[found["instance"], found["model"]].append((found["sessions"], found["profit"]))
    if problems:
        raise ProblemsError(problems)
    if not fronts:
        raise PlanningError(_("The file has no rows below its header."))
    distinct = {key: list(dict.fromkeys(points)) for key, points in fronts.items()}
    if repeated := dict.fromkeys(key[0] for key in fronts if distinct[key] != fronts[key]):
        notices.append(_("Repeated points are counted once, in instances: %(names)s.") % {"names": ", ".join(repeated)})
    return distinct, notices + assumed + multiplied


def _read_label(cell: Cell) -> str:
    if label := latin_digits(cell_text(cell)):
        return label
    raise PlanningError(_("This is empty."))


def _match(table: Table) -> dict[str, str]:
    columns = {}
    for name, spellings in _HEADERS.items():
        found = [header for header in table.headers if fold(measure_of(header.partition(" [")[0]).rest) in spellings]
        if len(found) != 1:
            raise PlanningError(
                _("A file of fronts needs exactly one column “%(name)s”. The headers in row %(row)s are: %(found)s.")
                % {"name": name, "row": table.header_row, "found": ", ".join(f"“{each}”" for each in table.headers)}
            )
        columns[name] = found[0]
    return columns
