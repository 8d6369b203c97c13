import json
import re
from argparse import ArgumentParser
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from planning.domain import sentences
from planning.domain.errors import PlanningError
from planning.domain.grid import Grid, build_grid
from planning.domain.inputs import Inputs
from planning.domain.money import format_amount, format_money, format_number, plain, rounded
from planning.domain.plans import Front, Plan
from planning.domain.problem import Problem, bounds_notices, build_problem
from planning.domain.values import check_amount, check_signed_amount, check_step
from planning.importing.numbers import parse_typed
from planning.management.base import PlainCommand, add_reading_flags, naming, text_table
from planning.management.mapping_flags import add_listing_flags
from planning.management.plan_inputs import load_inputs, number_flag
from planning.solver.front import TIME_LIMIT_SECONDS, solve_front


class Command(PlainCommand):
    help = _("Print every best trade-off between sessions and profit for a file of courses.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        # Otherwise argparse takes `-2.5%` and `-100,-200` for flags.
        parser._negative_number_matcher = re.compile(r"-\.?\d")
        add = parser.add_argument
        add("courses", metavar="COURSES", help=_("a CSV file or workbook of courses"))
        add("--bounds", metavar="FILE", help=_("a table of ID, Lower and Upper"))
        add("--scheme", metavar="FILE", help=_("other size bands, degrees and categories, as JSON"))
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
        add(
            "--weights", choices=["groups", "courses", "students"], default="groups", help=_("how sessions are counted")
        )
        add("--fee-change", metavar="PCT", help=_("change every fee by this percentage"))
        add("--wage-change", metavar="PCT", help=_("change every wage by this percentage"))
        add("--time-limit", metavar="SECONDS", help=_("stop with a partial front after this long (default 300)"))
        add("--json", action="store_true", help=_("print JSON, with money as exact decimal strings"))
        add_reading_flags(parser)
        add("--bounds-sheet", metavar="NAME", action="append", help=_("the sheet of the bounds workbook"))
        add("--teachers-sheet", metavar="NAME", action="append", help=_("the sheet of the teachers' workbook"))
        add_listing_flags(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        step = number_flag(options, "step", check_step)
        time_limit = number_flag(options, "time_limit", check_amount)
        floors = None if options["floors"] is None else _floors(options["floors"])
        inputs = load_inputs(options, self.notify)
        problem = build_problem(inputs)
        self.notify(bounds_notices(inputs, problem))
        front = solve_front(problem, time_limit=TIME_LIMIT_SECONDS if time_limit is None else float(time_limit))
        grid = build_grid(front, step=step, floors=floors)
        if floors and len(floors) > 1 and 0 < max(floors) < 1000 and front.profits[0] >= 100_000:
            self.notify(
                [_("Every floor is below 1,000. Commas separate the floors, so leave out thousands separators.")]
            )
        self.notify(sentences.result_notices(front, grid, problem, inputs))
        if options["json"]:
            self.notify([sentences.why_chosen(grid)] if grid.chosen_row is None else [])
            self.stdout.write(json.dumps(_as_json(inputs, problem, front, grid)))
        else:
            self.say(*_as_text(inputs, problem, front, grid))


def _floors(text: str) -> list[Decimal]:
    with naming(f"--floors {text}"):
        parts = text.split(",")
        if any(re.fullmatch(r"0\d\d", part) for part in parts):
            raise PlanningError(_("Commas separate the floors, so write each without thousands separators."))
        return [check_signed_amount(parse_typed(part)) for part in parts]


def _crowding(distance: Fraction | None) -> float | None:
    return None if distance is None else float(rounded(distance, 6))


def _as_json(inputs: Inputs, problem: Problem, front: Front, grid: Grid) -> dict[str, Any]:
    def totals(plan: Plan) -> dict[str, Any]:
        return {"sessions": plan.sessions, "profit": plain(plan.profit)}

    return {
        "courses": len(inputs.courses),
        "complete": front.complete,
        "weights": inputs.weighting.counting,
        "income": plain(problem.income),
        "overhead": plain(problem.overhead),
        "front": [{**totals(plan), "plan": plan.by_id()} for plan in front],
        "grid": [
            {"floor": plain(row.floor), **totals(row.plan), "crowding": _crowding(row.crowding)} for row in grid.rows
        ],
        "choice": {
            **totals(grid.choice),
            "crowding": _crowding(grid.crowding),
            "wages": plain(problem.wages(grid.choice.by_group)),
            "plan": grid.choice.by_id(),
        },
    }


def _as_text(inputs: Inputs, problem: Problem, front: Front, grid: Grid) -> list[str]:
    def amount(value: Decimal) -> str:
        return format_amount(value, inputs.currency)

    choice, unit = grid.choice, inputs.weighting.unit().capitalize()
    by_floor: list[list[object]] = [[_("Row"), _("Profit floor"), unit, _("Profit"), _("Crowding distance"), ""]]
    by_floor += (
        [index + 1, amount(row.floor), row.plan.sessions, amount(row.plan.profit),
         "" if row.crowding is None else format_number(row.crowding, 6), _("recommended") * (index == grid.chosen_row)]
        for index, row in enumerate(grid.rows)
    )  # fmt: skip
    by_group: list[list[object]] = [[_("ID"), _("Group"), *range(1, len(grid.rows) + 1)]]
    by_group += (
        [totals.group.id, totals.label, *(row.plan.by_group[totals.group] for row in grid.rows)]
        for totals in problem.groups
    )
    whole: list[list[object]] = [[unit, _("Profit"), ""]]
    whole += ([sessions, amount(profit), _("loss") * (profit < 0)] for sessions, profit in front.points())
    return [
        _("Courses: %(courses)s. Groups: %(groups)d. Income: %(income)s. Overhead and fixed cost: %(overhead)s.")
        % {
            "courses": format_number(len(inputs.courses)),
            "groups": len(problem.groups),
            "income": format_money(problem.income, inputs.currency),
            "overhead": format_money(problem.overhead, inputs.currency),
        },
        sentences.overhead_reading(),
        inputs.weighting.explanation,
        "",
        _("Recommended: %(sessions)s with a profit of %(profit)s. %(trade)s.")
        % {
            "sessions": sentences.counted(choice.sessions, inputs),
            "profit": format_money(choice.profit, inputs.currency),
            "trade": sentences.trade_off(choice, front, inputs),
        },
        sentences.why_chosen(grid),
        "",
        _("The plan with most sessions at each profit floor"),
        *text_table(by_floor, left_columns=0),
        "",
        _("Sessions by group, in each of those rows"),
        *text_table(by_group, left_columns=2),
        "",
        _("All best plans (%(count)s)") % {"count": format_number(len(front))},
        *text_table(whole, left_columns=0),
    ]
