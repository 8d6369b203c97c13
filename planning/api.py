"""For programs: read a listing, plan, merge, value a plan, and get the results as pandas frames.

It needs no database and no Django settings. Later releases offer programs only the names in `__all__`, with their
documented fields. Money is `Decimal` throughout, also in frames, and bad input raises `PlanningError`.
"""

from argparse import ArgumentParser
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from os import PathLike, fspath
from typing import Any, NoReturn

import pandas as pd

from planning.domain.advice.choosing import knee
from planning.domain.advice.firmness import firmness_of
from planning.domain.advice.grid import Grid, build_grid
from planning.domain.common.errors import PlanningError
from planning.domain.common.limits import MAX_SESSIONS
from planning.domain.common.translation import gettext as _
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import Pricing
from planning.domain.model import plans
from planning.domain.model.conflicts import broken_rules
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import ledger_of
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group
from planning.management import merge_inputs, plan_inputs, plan_merges
from planning.management.semester_flags import add_semester_flags, solving_flags
from planning.solver.front import solve_front
from planning.solver.merging.front import solve_merges

__all__ = [
    "Listing",
    "Merges",
    "Plan",
    "PlanningError",
    "Plans",
    "actions_frame",
    "apply_merges",
    "classes_frame",
    "find_merges",
    "find_plans",
    "front_frame",
    "grid_frame",
    "ledger_frame",
    "merges_frame",
    "read_listing",
    "value_plan",
]


@dataclass(frozen=True)
class Listing:
    """A semester's classes with its bounds and rules."""

    notices: tuple[str, ...]
    currency: str
    _read: plan_inputs.Listing = field(repr=False)
    _options: Mapping[str, Any] = field(repr=False)
    _inputs: Inputs = field(repr=False)  # After any merges.


@dataclass(frozen=True)
class Plan:
    sessions: int
    profit: Decimal
    by_group: Mapping[str, int]  # By group ID, such as "1.2.3".
    broken_rules: tuple[str, ...] = ()


@dataclass(frozen=True)
class Plans:
    front: tuple[Plan, ...] = field(repr=False)  # By rising sessions.
    recommended: Plan
    firm: bool
    knee: Plan | None
    complete: bool
    _grid: Grid = field(repr=False)


@dataclass(frozen=True)
class Merges:
    """The best trade-offs between students affected and money gained."""

    reference: Plan  # The plan at which gains are measured.
    complete: bool
    _front: MergeFront = field(repr=False)
    _pricing: Pricing = field(repr=False)
    _listing: Listing = field(repr=False)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PlanningError(message)


def _flags(options: Mapping[str, object]) -> Iterator[str]:
    """`value={"fee": 500}` is `--value fee=500`, a list repeats its flag, and True is a flag alone."""
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(given, Mapping):
            yield from (f"{flag}={key}={one}" for key, value in given.items() for one in _each(value))
        elif given is True:
            yield flag
        elif name == "floors" and given:
            yield f"{flag}={','.join(_each(given))}"
        elif given is not None and given is not False:
            yield from (f"{flag}={one}" for one in _each(given))


def _each(value: object) -> list[str]:
    return [str(one) for one in (value if isinstance(value, list | tuple | set) else [value])]


def _plan(plan: plans.Plan, broken: Iterable[str] = ()) -> Plan:
    return Plan(plan.sessions, plan.profit, plan.by_id(), tuple(map(str, broken)))


def _sessions(by_group: Mapping[str, int], inputs: Inputs) -> dict[Group, int]:
    groups, given = build_problem(inputs).by_group, {Group.parse(name): count for name, count in by_group.items()}
    if given.keys() != groups.keys() or not all(count in range(MAX_SESSIONS + 1) for count in given.values()):
        message = _("A plan needs a whole number of sessions, from 0 to %(most)d, for exactly these groups: %(ids)s.")
        raise PlanningError(message % {"most": MAX_SESSIONS, "ids": ", ".join(group.id for group in groups)})
    return {group: int(given[group]) for group in groups}


def read_listing(path: str | PathLike[str], **flags: object) -> Listing:
    """Takes the flags of `manage.py plan` that read a file or set the semester up, with `_` for `-`."""
    parser = _Parser(allow_abbrev=False, add_help=False)
    add_semester_flags(parser)
    options, notices = vars(parser.parse_args([*_flags(flags), "--", fspath(path)])), list[str]()
    solving_flags(options)
    read = plan_inputs.load_listing(options, notices.extend)
    return Listing(tuple(map(str, notices)), read.inputs.currency, read, options, read.inputs)


def find_plans(listing: Listing) -> Plans:
    """Every best trade-off between sessions and profit."""
    step, floors, time_limit = solving_flags(dict(listing._options))
    problem = build_problem(listing._inputs)
    front = solve_front(problem, time_limit=time_limit)
    grid, bend = build_grid(front, step=step, floors=floors), knee(front)
    firm, at_bend = firmness_of(front, problem, grid.choice).firm, _plan(bend) if bend else None
    return Plans(tuple(map(_plan, front)), _plan(grid.choice), firm, at_bend, front.complete, grid)


def value_plan(listing: Listing, by_group: Mapping[str, int]) -> Plan:
    """Any plan, whether or not it keeps the bounds and rules."""
    problem, sessions = build_problem(listing._inputs), _sessions(by_group, listing._inputs)
    return _plan(problem.value(sessions), broken_rules(problem, sessions))


def find_merges(listing: Listing, at: Plan | None = None, **flags: object) -> Merges:
    """Of the listing as it was read, at the recommended plan or `at`. Takes the flags of `manage.py merge`."""
    parser = _Parser(allow_abbrev=False, add_help=False)
    merge_inputs.add_merging_flags(parser)
    terms = merge_inputs.terms_from_flags(vars(parser.parse_args(list(_flags(flags)))))
    listing = replace(listing, _inputs=listing._read.inputs)
    reference = at or find_plans(listing).recommended
    pricing = Pricing(merge_inputs.case_of(listing._read, terms), _sessions(reference.by_group, listing._inputs))
    time_limit = solving_flags(dict(listing._options)).time_limit
    front = solve_merges(pricing, time_limit=time_limit, with_keeping_costs=False)
    return Merges(reference, front.complete, front, pricing, listing)


def _point(merges: Merges, students: int | None) -> int:
    return len(merges._front) - 1 if students is None else merges._front.index_within(students)


def apply_merges(merges: Merges, students: int | None = None) -> Listing:
    """The listing after the actions that gain most, or most for no more than this many students affected."""
    listing, pricing = merges._listing, merges._pricing
    situation = plan_merges.situation_of_listing(listing._read, pricing.case.terms)
    actions = merges._front.actions(_point(merges, students), pricing.case)
    return replace(listing, _inputs=situation.after(actions, pricing.reference))


def _frame(columns: str, rows: Iterable[Iterable[object]]) -> pd.DataFrame:
    return pd.DataFrame([list(row) for row in rows], columns=columns.split())


def classes_frame(listing: Listing) -> pd.DataFrame:
    """A row for each planned class."""
    rows = (
        (one.name, one.section_id, one.teacher, one.department, one.group.id, one.students, one.units, one.sessions)
        for one in listing._inputs.courses
    )
    return _frame("class section_id teacher department group students units approved_sessions", rows)


def front_frame(found: Plans) -> pd.DataFrame:
    """A row for each best plan, and a column for each group."""
    rows = ((plan.sessions, plan.profit, *plan.by_group.values()) for plan in found.front)
    return _frame(" ".join(["sessions profit", *found.recommended.by_group]), rows)


def grid_frame(found: Plans) -> pd.DataFrame:
    """A row for each profit floor."""
    rows = (
        (row.floor, row.plan.sessions, row.plan.profit, None if row.crowding is None else float(row.crowding))
        for row in found._grid.rows
    )
    return _frame("floor sessions profit crowding", rows)


def ledger_frame(listing: Listing, plan: Plan) -> pd.DataFrame:
    """The plan's ledger. Its profits add up to the plan's."""
    inputs = listing._inputs
    lines = ledger_of(inputs, build_problem(inputs).value(_sessions(plan.by_group, inputs)).sessions_of)
    values = "students sessions income overhead wages other profit"
    rows = (
        (
            line.name,
            line.section_id,
            line.department,
            line.kind.value,
            *(getattr(line, name) for name in values.split()),
        )
        for line in lines
    )
    return _frame(f"class section_id department kind {values}", rows)


def merges_frame(merges: Merges) -> pd.DataFrame:
    """A row for each best trade-off."""
    return _frame("students gain", zip(merges._front.students, merges._front.gains, strict=True))


def actions_frame(merges: Merges, students: int | None = None) -> pd.DataFrame:
    """A row for each action that `apply_merges` would take. A class that closes goes into nothing."""
    pricing = merges._pricing
    steps = pricing.steps(merges._front.actions(_point(merges, students), pricing.case))
    rows = (
        (one.mover.name, one.mover.section_id, one.host and one.host.name, one.host and one.host.section_id,
         one.mover.students, one.gain)
        for one in steps
    )  # fmt: skip
    return _frame("class section_id into into_id students gain", rows)
