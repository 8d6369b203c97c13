"""The released ways to price classes, each on top of the ledger."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeVar

from planning.domain.classes.identity import Identity
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.allotment import Allotment
from planning.domain.enrolment.moves import Move, UnplannedClass, moves_between
from planning.domain.finance.breakeven import ProfitAndLoss, account_with
from planning.domain.merging.gains import Pricing
from planning.domain.model import applied_merges, pricing
from planning.domain.model.applied_merges import Merge
from planning.domain.model.class_sessions import group_at
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, LineKind, Totals, class_line, ledger_of, totals_of
from planning.domain.model.planned_classes import PlannedClass, PlannedSection
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Group
from planning.domain.model.snapshot import applied_of_format_2

Key = TypeVar("Key", bound=Hashable)

__all__ = ["Applied", "CourseMoney", "Totals"]


@dataclass(frozen=True, slots=True)
class CourseMoney:
    course: PlannedClass
    sessions: int
    income: Decimal
    overhead: Decimal
    wages: Decimal
    profit: Decimal


def course_money(self: PlannedClass, sessions: int, default_overhead: Decimal) -> CourseMoney:
    line = class_line(LineKind.PLANNED, self, sessions, default_overhead)
    return CourseMoney(self, sessions, line.income, line.overhead, line.wages, line.profit)


@exact
def income_and_overhead(self: PlannedClass, default: Decimal) -> tuple[Decimal, Decimal]:
    return pricing.income_and_overhead(self.earners, default)


@exact
def section_money(self: PlannedSection, default_overhead: Decimal) -> tuple[Decimal, Decimal, Decimal]:
    income, overhead = pricing.income_and_overhead([self], default_overhead)
    return income, pricing.overhead_share(self, default_overhead), overhead


class Applied(applied_merges.Applied):
    """Made as it was released: `carried` has the classes that went, with no sessions, and those that filled."""

    def __init__(self, merges: Sequence[Merge] = (), carried: Sequence[PlannedClass] = ()) -> None:
        applied = applied_of_format_2(merges, carried)
        super().__init__(applied.merges, applied.filled)


def _carried(self: applied_merges.Applied) -> tuple[PlannedClass, ...]:
    """Since a host's income is only its own, every class that went is here."""
    gone = (
        PlannedClass(
            kept.name, Group(1, 1, 1), kept.units or ZERO, kept.students, 0, kept.fee, ZERO, kept.overhead,
            merge.mover.teacher, kept.section_id, merge.mover.department, own_sessions=0,
        )
        for merge in self.merges
        if (kept := merge.kept) and (merge.host or merge.loss < 1)
    )  # fmt: skip
    return (*gone, *(replace(course, own_sessions=sessions) for course, sessions in self.filled))


@exact
def _lost_overhead(self: applied_merges.Applied) -> Decimal:
    return sum((merge.lost_overhead for merge in self.merges), ZERO)


@exact
def _standing_cost(self: Inputs) -> Decimal:
    return self.fixed_cost + self.applied.fees + _lost_overhead(self.applied)


carried, lost_overhead, standing_cost = property(_carried), property(_lost_overhead), property(_standing_cost)


def with_carried(self: applied_merges.Applied, carried: Sequence[PlannedClass]) -> applied_merges.Applied:
    return applied_of_format_2(self.merges, carried)


def _lines_of(applied: applied_merges.Applied, default_overhead: Decimal) -> list[Line]:
    return ledger_of(Inputs((), default_overhead=default_overhead, applied=applied), lambda course: 0)


@exact
def applied_totals(self: applied_merges.Applied, default_overhead: Decimal) -> Totals:
    totals = totals_of(_lines_of(self, default_overhead))
    return Totals(totals.income, totals.overhead - _lost_overhead(self), totals.wages)


@exact
def applied_money(self: applied_merges.Applied, default_overhead: Decimal) -> tuple[Decimal, Decimal, Decimal, Decimal]:
    totals = totals_of(_lines_of(self, default_overhead))
    return totals.income, totals.overhead + totals.other, totals.wages, totals.profit


@exact
def carried_lines(inputs: Inputs) -> list[tuple[str, Decimal]]:
    totals = totals_of(_lines_of(inputs.applied, inputs.default_overhead))
    lines = [
        (_("Income"), totals.income),
        (_("Overhead"), ZERO - totals.overhead),
        (_("Wages"), ZERO - totals.wages),
        (_("Cancellation fees"), ZERO - totals.other),
    ]
    return [line for line in lines if line[1]]


def account_under(plan: Plan, inputs: Inputs, courses: Iterable[PlannedClass] | None = None) -> ProfitAndLoss:
    return account_with(inputs, courses, plan.sessions_of)


def accounts_by(key: Callable[[PlannedClass], Key], plan: Plan, inputs: Inputs) -> dict[Key, ProfitAndLoss]:
    members = defaultdict(list)
    for course in inputs.courses:
        members[key(course)].append(course)
    return {name: account_under(plan, inputs, courses) for name, courses in members.items()}


def sessions_at_size(self: Pricing, group: Group, size: int) -> int:
    found = group_at(PlannedClass("", group, ZERO, size, 0, ZERO, ZERO), size, self.case.scheme)
    return self.class_sessions.of_group(found) if found else self.case.full_term_sessions


def moves_of(then: Inputs, allotment: Allotment, found: Mapping[int, int | UnplannedClass]) -> list[Move]:
    """The small classes come first in a ledger, so their positions are those among the courses."""
    return moves_between(Allotment(allotment.plan, then.scheme, replace(then, applied=Applied())), allotment, found)


class Named(Identity):
    """A database id no longer finds a section, since a restore uses ids again."""

    id: int

    def __init__(self, id: int, section_id: str, name: str) -> None:
        super().__init__(section_id, name)
        object.__setattr__(self, "id", id)
