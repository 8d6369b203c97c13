"""A semester summed up by group: all that the solver needs, and the means to value a plan without it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from planning.domain.common.cached import cached_property
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.model import pricing
from planning.domain.model.inputs import Bounds, Inputs, Rules
from planning.domain.model.ledger import LineKind, Totals, ledger_of, totals_of
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan
from planning.domain.model.rules import Link, links_between
from planning.domain.model.scheme import Group, Scheme, in_table_order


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
    overhead: Decimal  # With the cancellation fees and the fixed cost.
    excepted: tuple[GroupTotals, ...] = ()  # The classes with their own sessions, which no plan changes.
    excepted_wages: Decimal = ZERO
    carried: Totals = field(default_factory=Totals)  # The lines of no group. They are part of the sums above.
    fixed_cost: Decimal = ZERO
    income_lost: Decimal = ZERO  # By merging and closing. Its overhead is spent all the same.
    salaries: Decimal = ZERO  # They are part of `carried`.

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
    """The ledger's totals by group, and the lines that no plan changes."""
    own = [course for course in inputs.courses if course.own_sessions is not None]
    groups = _sum_groups((course for course in inputs.courses if course.own_sessions is None), inputs)
    excepted_groups = _sum_groups(own, inputs)
    # Only these classes have a line that is not in their group's totals. A line for each would take five times as long.
    unusual = tuple(course for course in inputs.courses if course.own_sessions is not None or course.salaried)
    lines = ledger_of(replace(inputs, courses=unusual), lambda course: course.own_sessions or 0)
    excepted = [line for line in lines if line.kind is LineKind.EXCEPTION]
    carried = totals_of([line for line in lines if not line.is_small])
    return Problem(
        scheme=inputs.scheme,
        groups=groups,
        rules=inputs.rules,
        income=sum((totals.income for totals in groups + excepted_groups), carried.income),
        overhead=sum((totals.overhead for totals in groups + excepted_groups), carried.overhead + carried.other),
        excepted=excepted_groups,
        excepted_wages=totals_of(excepted).wages,
        carried=carried,
        fixed_cost=inputs.fixed_cost,
        income_lost=inputs.applied.income_lost,
        salaries=sum((line.wages for line in lines if line.salary), ZERO),
    )


def _sum_groups(courses: Iterable[PlannedClass], inputs: Inputs) -> tuple[GroupTotals, ...]:
    members = defaultdict(list)
    for course in courses:
        members[course.group].append(course)
    return tuple(_sum_group(group, members[group], inputs) for group in in_table_order(members))


def _sum_group(group: Group, courses: Sequence[PlannedClass], inputs: Inputs) -> GroupTotals:
    sections = [section for course in courses for section in course.earners]
    income, overhead = pricing.income_and_overhead(sections, inputs.default_overhead)
    approved = [course.sessions for course in courses]
    students = sum(course.students for course in courses)
    bounds = inputs.bounds.get(group, Bounds())
    lower = max(approved) if bounds.lower is None else bounds.lower
    return GroupTotals(
        group=group,
        label=inputs.scheme.label(group),
        courses=len(courses),
        students=students,
        income=income,
        overhead=overhead,
        session_cost=sum(map(pricing.session_cost, courses), ZERO),
        weight=inputs.weighting.weight(group, len(courses), students),
        fewest_approved=min(approved),
        most_approved=max(approved),
        lower=lower,
        upper=max(inputs.full_term_sessions, lower) if bounds.upper is None else bounds.upper,
    )


def approved_wages(inputs: Inputs) -> Decimal:
    """The wages if every course gets just its own approved sessions."""
    return totals_of(ledger_of(inputs, lambda course: course.sessions)).wages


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
