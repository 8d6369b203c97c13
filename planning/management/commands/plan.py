import json
from argparse import ArgumentParser
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from planning.domain.advice import sentences
from planning.domain.advice.grid import Grid, build_grid
from planning.domain.advice.plan_summary import PlanSummary
from planning.domain.advice.recommendation import recommendation_of
from planning.domain.common.checks import check_whole
from planning.domain.common.money import format_amount, format_money, format_number, plain, rounded
from planning.domain.merging import wording
from planning.domain.model.applied_merges import Applied
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, LineKind, Totals, ledger_of, totals_of
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem, bounds_notices, build_problem
from planning.management.base import PlainCommand, text_table
from planning.management.merge_inputs import plan_at
from planning.management.plan_advice import advice_as_json, advice_as_text, knee_as_json
from planning.management.plan_inputs import load_listing, number_flag
from planning.management.plan_merges import add_merges_flags, inputs_after_merges
from planning.management.semester_flags import add_semester_flags, solving_flags
from planning.solver.front import solve_front


class Command(PlainCommand):
    help = _("Print every best trade-off between sessions and profit for a file of courses.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_semester_flags(parser)
        add = parser.add_argument_group(_("merges and the ledger")).add_argument
        add_merges_flags(add)
        add("--ledger", action="store_true", help=_("add the lines of the recommended plan"))
        add("--at", metavar="SESSIONS", help=_("the plan whose lines are added (default the recommended one)"))

    def handle(self, *args: Any, **options: Any) -> None:
        step, floors, time_limit = solving_flags(options)
        at = number_flag(options, "at", check_whole)
        listing = load_listing(options, self.notify)
        inputs = inputs_after_merges(options, listing, self.notify)
        problem = build_problem(inputs)
        self.notify(bounds_notices(inputs, problem))
        front = solve_front(problem, time_limit=time_limit)
        grid = build_grid(front, step=step, floors=floors)
        if floors and len(floors) > 1 and 0 < max(floors) < 1000 and front.profits[0] >= 100_000:
            self.notify(
                [_("Every floor is below 1,000. Commas separate the floors, so leave out thousands separators.")]
            )
        self.notify(sentences.result_notices(front, grid, problem, inputs))
        self.notify([wording.filled_remark(filled) for filled in inputs.applied.filled])
        shown = grid.choice if at is None else plan_at(at, front)
        lines = ledger_of(inputs, shown.sessions_of) if options["ledger"] or at is not None else None
        if options["json"]:
            self.notify([sentences.why_chosen(grid)] if grid.chosen_row is None else [])
            ledger = {} if lines is None else {"at": shown.sessions, "ledger": list(map(_line_as_json, lines))}
            self.stdout.write(json.dumps(_as_json(inputs, problem, front, grid) | ledger))
        else:
            self.say(*_as_text(inputs, problem, front, grid), *_ledger_as_text(lines, shown, inputs) if lines else ())


def _line_as_json(line: Line) -> dict[str, Any]:
    names = {"class": line.name, "department": line.department}
    return {
        **(dict.fromkeys(names) if line.kind is LineKind.FIXED else names),
        **({"class_id": line.section_id} if line.section_id not in ("", line.name) else {}),
        "kind": line.kind.value,
        "students": line.students,
        "sessions": line.sessions,
        **{name: plain(getattr(line, name)) for name in Totals._fields},
    }


def _ledger_as_text(lines: list[Line], plan: Plan, inputs: Inputs) -> list[str]:
    def amounts(of: Line | Totals) -> list[str]:
        return [format_amount(getattr(of, name), inputs.currency) for name in (*Totals._fields, "profit")]

    rows: list[list[object]] = [
        [_("Class"), _("Department"), _("Kind of line"), _("Students"), _("Sessions"),
         _("Income"), _("Overhead"), _("Wages"), _("Other costs"), _("Profit")]
    ]  # fmt: skip
    rows += ([one.name, one.department, one.kind.label, one.students, one.sessions, *amounts(one)] for one in lines)
    counts = sum(line.students for line in lines), sum(line.sessions for line in lines)
    rows.append([_("Total"), "", "", *counts, *amounts(totals_of(lines))])
    title = _("The ledger of the plan with %(sessions)s") % {"sessions": sentences.counted(plan.sessions, inputs)}
    return ["", title, *text_table(rows, left_columns=3)]


def _merges_as_json(applied: Applied) -> dict[str, Any]:
    if not applied.reference:
        return {}
    return {"merges": {"at": applied.reference.sessions, "students": applied.students, "gain": plain(applied.gain)}}


def _merges_as_text(inputs: Inputs) -> list[str]:
    applied = inputs.applied
    measured_at = wording.measured_at(applied.reference, applied.gain, inputs)
    return [wording.applied_headline(applied, inputs.currency), measured_at] if applied else []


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
        **_merges_as_json(inputs.applied),
        "front": [{**totals(plan), "plan": plan.by_id()} for plan in front],
        "grid": [
            {"floor": plain(row.floor), **totals(row.plan), "crowding": _crowding(row.crowding)} for row in grid.rows
        ],
        "knee": knee_as_json(front),
        "choice": {
            **totals(grid.choice),
            "crowding": _crowding(grid.crowding),
            "wages": plain(problem.wages(grid.choice.by_group)),
            "plan": grid.choice.by_id(),
            **advice_as_json(PlanSummary(grid.choice, front, problem, inputs)),
        },
    }


def _as_text(inputs: Inputs, problem: Problem, front: Front, grid: Grid) -> list[str]:
    def amount(value: Decimal) -> str:
        return format_amount(value, inputs.currency)

    choice, unit = grid.choice, inputs.weighting.unit().capitalize()
    verdict = recommendation_of(choice, front, problem, inputs)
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
        *_merges_as_text(inputs),
        sentences.overhead_reading(),
        inputs.weighting.explanation,
        "",
        *advice_as_text(PlanSummary(choice, front, problem, inputs), verdict),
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
