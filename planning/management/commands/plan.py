import json
from argparse import ArgumentParser
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from planning.domain import sentences
from planning.domain.advice.reading import Reading
from planning.domain.advice.verdict import verdict_on
from planning.domain.grid import Grid, build_grid
from planning.domain.inputs import Inputs
from planning.domain.money import format_amount, format_money, format_number, plain, rounded
from planning.domain.plans import Front, Plan
from planning.domain.problem import Problem, bounds_notices, build_problem
from planning.management.base import PlainCommand, text_table
from planning.management.plan_advice import advice_as_json, advice_as_text
from planning.management.plan_inputs import load_inputs
from planning.management.semester_flags import add_semester_flags, solving_flags
from planning.solver.front import solve_front


class Command(PlainCommand):
    help = _("Print every best trade-off between sessions and profit for a file of courses.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_semester_flags(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        step, floors, time_limit = solving_flags(options)
        inputs = load_inputs(options, self.notify)
        problem = build_problem(inputs)
        self.notify(bounds_notices(inputs, problem))
        front = solve_front(problem, time_limit=time_limit)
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
            **advice_as_json(Reading(grid.choice, front, problem, inputs)),
        },
    }


def _as_text(inputs: Inputs, problem: Problem, front: Front, grid: Grid) -> list[str]:
    def amount(value: Decimal) -> str:
        return format_amount(value, inputs.currency)

    choice, unit = grid.choice, inputs.weighting.unit().capitalize()
    verdict = verdict_on(choice, front, problem, inputs)
    star = _("recommended") if verdict.is_answer else _("marked")
    by_floor: list[list[object]] = [[_("Row"), _("Profit floor"), unit, _("Profit"), _("Crowding distance"), ""]]
    by_floor += (
        [index + 1, amount(row.floor), row.plan.sessions, amount(row.plan.profit),
         "" if row.crowding is None else format_number(row.crowding, 6), star * (index == grid.chosen_row)]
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
        *advice_as_text(Reading(choice, front, problem, inputs), verdict),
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
