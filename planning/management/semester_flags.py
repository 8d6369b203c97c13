"""The flags that `plan`, `merge` and `forecast` share."""

import re
from argparse import ArgumentParser
from decimal import Decimal
from typing import Any, NamedTuple

from planning.domain.common.checks import check_amount, check_signed_amount, check_step
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.management.base import add_reading_flags, naming
from planning.management.mapping_flags import add_listing_flags
from planning.management.plan_inputs import number_flag
from planning.solver.front import TIME_LIMIT_SECONDS
from planning.tables.field_numbers import parse_typed


def add_semester_flags(parser: ArgumentParser, *, needs_courses: bool = True) -> None:
    # Otherwise argparse takes `-2.5%` and `-100,-200` for flags.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("courses", metavar="COURSES", nargs=None if needs_courses else "?", help=_("a CSV file or workbook of courses"))
    add("--bounds", metavar="FILE", help=_("a table of ID, Lower and Upper"))
    add("--scheme", metavar="FILE", help=_("other size bands, degrees and categories, as JSON"))
    add("--minimum", metavar="LEVEL=N", action="append", help=_("the minimum size of a level or of course numbers"))
    add("--mapping", metavar="FILE", help=_("a column mapping, downloaded from the upload page"))
    add("--no-rules", action="store_true", help=_("drop the size rule and the degree rule"))
    add("--no-size-rule", action="store_true", help=_("drop the size rule"))
    add("--no-degree-rule", action="store_true", help=_("drop the degree rule"))
    add("--degree-gap", metavar="N", help=_("the largest gap in sessions between degrees"))
    floors = parser.add_mutually_exclusive_group()
    floors.add_argument("--step", metavar="N", help=_("the distance between profit floors"))
    floors.add_argument("--floors", metavar="A,B,C", help=_("the profit floors themselves"))
    add("--fixed-cost", metavar="N", help=_("the semester's fixed cost"))
    add("--overhead", metavar="SHARE", help=_("the overhead share of courses without their own (default 0)"))
    add("--full-term", metavar="N", help=_("the sessions of a full term (default 16)"))
    add("--weights", choices=["groups", "courses", "students"], default="groups", help=_("how sessions are counted"))
    add("--fee-change", metavar="PCT", help=_("change every fee by this percentage"))
    add("--wage-change", metavar="PCT", help=_("change every wage by this percentage"))
    add("--time-limit", metavar="SECONDS", help=_("stop with a partial front after this long (default 300)"))
    add("--json", action="store_true", help=_("print JSON, with money as exact decimal strings"))
    add_reading_flags(parser)
    add("--bounds-sheet", metavar="NAME", action="append", help=_("the sheet of the bounds workbook"))
    add("--teachers-sheet", metavar="NAME", action="append", help=_("the sheet of the teachers' workbook"))
    add_listing_flags(parser)


class Solving(NamedTuple):
    step: Decimal | None
    floors: list[Decimal] | None
    time_limit: float


def solving_flags(options: dict[str, Any]) -> Solving:
    step = number_flag(options, "step", check_step)
    time_limit = number_flag(options, "time_limit", check_amount)
    floors = None if options["floors"] is None else _floors(options["floors"])
    return Solving(step, floors, TIME_LIMIT_SECONDS if time_limit is None else float(time_limit))


def _floors(text: str) -> list[Decimal]:
    with naming(f"--floors {text}"):
        parts = text.split(",")
        if any(re.fullmatch(r"0\d\d", part) for part in parts):
            raise PlanningError(_("Commas separate the floors, so write each without thousands separators."))
        return [check_signed_amount(parse_typed(part)) for part in parts]
