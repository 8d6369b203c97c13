"""Cost-volume-profit figures of a course, a group or a semester under some numbers of sessions."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import TypeVar

from planning.domain.courses import Course
from planning.domain.inputs import Inputs
from planning.domain.money import ZERO, exact
from planning.domain.plans import Plan
from planning.domain.text import gettext as _

Key = TypeVar("Key", bound=Hashable)


def _ratio(numerator: Decimal | int, denominator: Decimal | int) -> Fraction | None:
    if not denominator:
        return None
    # Made as one fraction, not three, because a workbook asks four times for each course.
    (top, top_scale), (bottom, bottom_scale) = numerator.as_integer_ratio(), denominator.as_integer_ratio()
    return Fraction(top * bottom_scale, bottom * top_scale)


@dataclass(frozen=True)
class Account:
    """Overhead follows income. Wages and the fixed cost stay the same however many students come."""

    courses: int
    students: int
    student_units: Decimal
    kept_student_units: Decimal  # Each scaled by the share of income that overhead leaves.
    course_sessions: int
    income: Decimal
    overhead: Decimal
    session_cost: Decimal
    wages: Decimal
    fixed_cost: Decimal

    @property
    @exact
    def contribution(self) -> Decimal:
        """What closing these courses would lose, if overhead had to be paid all the same."""
        return self.income - self.wages

    @property
    @exact
    def margin(self) -> Decimal:
        return self.contribution - self.overhead

    @property
    @exact
    def profit(self) -> Decimal:
        return self.margin - self.fixed_cost

    @property
    @exact
    def kept_income(self) -> Decimal:
        return self.income - self.overhead

    @property
    @exact
    def to_cover(self) -> Decimal:
        return self.wages + self.fixed_cost

    @property
    def average_fee(self) -> Fraction | None:
        return _ratio(self.income, self.student_units)

    @property
    def break_even_point(self) -> Fraction | None:
        """In students, at today's mix of courses. None if no enrolment is enough."""
        share = _ratio(self.to_cover, self.kept_income) if self.to_cover else Fraction(0)
        return None if share is None else share * self.students

    @property
    def break_even_students(self) -> int | None:
        return None if (point := self.break_even_point) is None else ceil(point)

    @property
    def break_even_fee(self) -> Fraction | None:
        return _ratio(self.to_cover, self.kept_student_units) if self.to_cover else Fraction(0)

    @property
    def safety(self) -> Fraction | None:
        """The share by which enrolment may fall before there is a loss. Negative when there is one already."""
        return _ratio(self.profit, self.kept_income)

    @property
    @exact
    def affordable_sessions(self) -> int | None:
        """The most sessions, the same for each course, that leave no loss. None if sessions cost nothing."""
        sessions = _ratio(self.kept_income - self.fixed_cost, self.session_cost)
        return None if sessions is None else max(0, floor(sessions))


@exact
def account_of(
    courses: Iterable[Course],
    sessions_of: Callable[[Course], int],
    default_overhead: Decimal,
    fixed_cost: Decimal = ZERO,
) -> Account:
    count = students = course_sessions = 0
    student_units = kept_units = income = overhead = session_cost = wages = ZERO
    for course in courses:
        sessions, cost = sessions_of(course), course.units * course.wage
        count += 1
        students += course.students
        course_sessions += sessions
        for part in course.earners:
            sold = part.students * (part.units or ZERO)
            share = default_overhead if part.overhead is None else part.overhead
            student_units += sold
            kept_units += sold * (1 - share)
            income += sold * part.fee
            overhead += sold * part.fee * share
        session_cost += cost
        wages += cost * sessions
    return Account(
        count, students, student_units, kept_units, course_sessions, income, overhead, session_cost, wages, fixed_cost
    )


def account_under(plan: Plan, inputs: Inputs, courses: Iterable[Course] | None = None) -> Account:
    """Of some courses, or else of the semester, which alone bears the fixed cost."""
    return _account(inputs, courses, plan.sessions_of)


@exact
def _account(inputs: Inputs, courses: Iterable[Course] | None, sessions_of: Callable[[Course], int]) -> Account:
    if courses is not None:
        return account_of(courses, sessions_of, inputs.default_overhead)
    own = account_of(inputs.courses, sessions_of, inputs.default_overhead, inputs.standing_cost)
    if not inputs.applied.carried:
        return own
    carried = account_of(inputs.applied.carried, lambda course: course.own_sessions or 0, inputs.default_overhead)
    still_taught = (course.session_cost for course in inputs.applied.carried if course.own_sessions)
    summed = ("students", "student_units", "kept_student_units", "income", "overhead", "wages")
    sums = {name: getattr(own, name) + getattr(carried, name) for name in summed}
    return replace(own, session_cost=sum(still_taught, own.session_cost), **sums)


def accounts_by(key: Callable[[Course], Key], plan: Plan, inputs: Inputs) -> dict[Key, Account]:
    members = defaultdict(list)
    for course in inputs.courses:
        members[key(course)].append(course)
    return {name: account_under(plan, inputs, courses) for name, courses in members.items()}


def accounts_by_teacher(plan: Plan, inputs: Inputs) -> list[tuple[str, Account]]:
    """With the classes that grew to full size, so that the wages are all that the plan pays each teacher."""
    taught = replace(inputs, courses=(*inputs.courses, *inputs.applied.grown))
    accounts = accounts_by(lambda course: course.teacher, plan, taught)
    names = sorted(accounts, key=lambda name: (not name, name.casefold())) if any(accounts) else []
    return [(name or _("(not named)"), accounts[name]) for name in names]


def beside_alternatives(plan: Plan, inputs: Inputs, courses: Iterable[Course] | None = None) -> dict[str, Account]:
    """The plan between each course's own approved sessions and a full term for everyone."""
    chosen = None if courses is None else tuple(courses)
    alternatives: dict[str, Callable[[Course], int]] = {
        _("Approved sessions"): lambda course: course.sessions,
        _("This plan"): plan.sessions_of,
        _("A full term for all"): lambda course: inputs.full_term_sessions,
    }
    return {name: _account(inputs, chosen, sessions_of) for name, sessions_of in alternatives.items()}
