"""A semester summed up by group: all that the solver needs, and the means to value a plan without it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from planning.domain.courses import Course
from planning.domain.inputs import Bounds, Inputs, Rules
from planning.domain.merging.records import Totals
from planning.domain.money import ZERO, exact
from planning.domain.once import cached_property
from planning.domain.plans import Plan
from planning.domain.rules import Link, links_between
from planning.domain.scheme import Group, Scheme, in_table_order
from planning.domain.text import gettext as _


@dataclass(frozen=True)
class GroupTotals:
    group: Group
    label: str
    courses: int
    students: int
    income: Decimal
    overhead: Decimal
    session_cost: Decimal  # One session of every course in the group.
    weight: int
    fewest_approved: int
    most_approved: int
    lower: int
    upper: int

    @exact
    def wages(self, sessions: int) -> Decimal:
        return self.session_cost * sessions

    @exact
    def profit(self, sessions: int) -> Decimal:
        return self.income - self.overhead - self.wages(sessions)


@dataclass(frozen=True)
class Problem:
    scheme: Scheme
    groups: tuple[GroupTotals, ...]  # Those with courses, in table order. Exceptions are left out.
    rules: Rules
    income: Decimal
    overhead: Decimal  # The courses' shares and the fixed cost.
    excepted: tuple[GroupTotals, ...] = ()  # The classes with their own sessions, which no plan changes.
    excepted_wages: Decimal = ZERO
    carried: Totals = field(default_factory=Totals)  # From merges. Its income and overhead are part of those above.

    @cached_property
    @exact
    def whole_groups(self) -> tuple[GroupTotals, ...]:
        """For tables that must add up: exceptions count too, and a group that has nothing else is there."""
        whole = dict(self.by_group)
        for own in self.excepted:
            rest = whole.get(own.group)
            sums = ("courses", "students", "income", "overhead", "session_cost")
            whole[own.group] = (
                replace(rest, **{name: getattr(rest, name) + getattr(own, name) for name in sums}) if rest else own
            )
        return tuple(whole[group] for group in in_table_order(whole))

    @cached_property
    def by_group(self) -> dict[Group, GroupTotals]:
        return {totals.group: totals for totals in self.groups}

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return tuple(links_between(self.by_group, self.rules))

    @property
    @exact
    def left_for_wages(self) -> Decimal:
        return self.income - self.overhead

    @property
    @exact
    def constant_wages(self) -> Decimal:
        return self.excepted_wages + self.carried.wages

    @exact
    def wages(self, sessions: Mapping[Group, int]) -> Decimal:
        return sum((totals.session_cost * sessions[totals.group] for totals in self.groups), self.constant_wages)

    @exact
    def value(self, sessions: Mapping[Group, int]) -> Plan:
        counted = sum(totals.weight * sessions[totals.group] for totals in self.groups)
        return Plan(counted, self.left_for_wages - self.wages(sessions), dict(sessions))


@exact
def build_problem(inputs: Inputs) -> Problem:
    own = [course for course in inputs.courses if course.own_sessions is not None]
    groups = _sum_groups((course for course in inputs.courses if course.own_sessions is None), inputs)
    excepted, carried = _sum_groups(own, inputs), inputs.applied.totals(inputs.default_overhead)
    return Problem(
        scheme=inputs.scheme,
        groups=groups,
        rules=inputs.rules,
        income=sum((totals.income for totals in groups + excepted), carried.income),
        overhead=sum((totals.overhead for totals in groups + excepted), inputs.standing_cost + carried.overhead),
        excepted=excepted,
        excepted_wages=sum((course.session_cost * (course.own_sessions or 0) for course in own), ZERO),
        carried=carried,
    )


def _sum_groups(courses: Iterable[Course], inputs: Inputs) -> tuple[GroupTotals, ...]:
    members = defaultdict(list)
    for course in courses:
        members[course.group].append(course)
    return tuple(_sum_group(group, members[group], inputs) for group in in_table_order(members))


def _sum_group(group: Group, courses: list[Course], inputs: Inputs) -> GroupTotals:
    approved = [course.sessions for course in courses]
    students = sum(course.students for course in courses)
    earned = [course.income_and_overhead(inputs.default_overhead) for course in courses]
    bounds = inputs.bounds.get(group, Bounds())
    lower = max(approved) if bounds.lower is None else bounds.lower
    return GroupTotals(
        group=group,
        label=inputs.scheme.label(group),
        courses=len(courses),
        students=students,
        income=sum((income for income, _overhead in earned), ZERO),
        overhead=sum((overhead for _income, overhead in earned), ZERO),
        session_cost=sum((course.units * course.wage for course in courses), ZERO),
        weight=inputs.weighting.weight(group, len(courses), students),
        fewest_approved=min(approved),
        most_approved=max(approved),
        lower=lower,
        upper=max(inputs.full_term_sessions, lower) if bounds.upper is None else bounds.upper,
    )


@exact
def approved_wages(inputs: Inputs) -> Decimal:
    """The wages if every course gets just its own approved sessions."""
    carried = inputs.applied.totals(inputs.default_overhead).wages
    return sum((course.units * course.wage * course.sessions for course in inputs.courses), carried)


def bounds_notices(inputs: Inputs, problem: Problem) -> list[str]:
    notices = [
        _("The courses of %(label)s (%(id)s) have from %(fewest)d to %(most)d approved sessions. "
          "The largest, %(most)d, is taken as the group's minimum.")
        % {"label": totals.label, "id": totals.group.id, "fewest": totals.fewest_approved, "most": totals.most_approved}
        for totals in problem.groups
        if totals.fewest_approved != totals.most_approved and inputs.bounds.get(totals.group, Bounds()).lower is None
    ]  # fmt: skip
    unused = [group for group, ends in inputs.bounds.items() if group not in problem.by_group and ends != Bounds()]
    if unused:
        notices.append(
            _("These groups have bounds but no courses, so their bounds are not used: %(ids)s.")
            % {"ids": ", ".join(group.id for group in in_table_order(unused))}
        )
    return notices
