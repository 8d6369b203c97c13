"""Cost-volume-profit figures of some of a ledger's lines."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import TypeVar

from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.model import pricing
from planning.domain.model.inputs import FULL_TERM_SESSIONS, Inputs
from planning.domain.model.ledger import Line, LineKind, SessionsOf, ledger_of, salary_lines, small_class_lines
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Group

Key = TypeVar("Key", bound=Hashable)


def _ratio(numerator: Decimal | int, denominator: Decimal | int) -> Fraction | None:
    if not denominator:
        return None
    # Made as one fraction, not three, because a workbook asks four times for each course.
    (top, top_scale), (bottom, bottom_scale) = numerator.as_integer_ratio(), denominator.as_integer_ratio()
    return Fraction(top * bottom_scale, bottom * top_scale)


@dataclass(frozen=True)
class ProfitAndLoss:
    """Overhead follows income. Wages and the fixed cost stay the same however many students come."""

    courses: int  # Those that are taught.
    students: int
    student_units: Decimal
    kept_student_units: Decimal  # Each scaled by the share of income that overhead leaves.
    course_sessions: int
    income: Decimal
    overhead: Decimal
    session_cost: Decimal
    wages: Decimal
    fixed_cost: Decimal
    fees: Decimal = ZERO  # For cancellations.
    salaries: Decimal = ZERO  # The part of the wages that no plan changes.
    freed_units: Decimal = ZERO

    @property
    @exact
    def cash_wages(self) -> Decimal:
        """Those that are paid by the session."""
        return self.wages - self.salaries

    @property
    def wages_label(self) -> str:
        """For `wages`, where the salaries are not shown apart."""
        return _("Wages and salaries") if self.salaries else _("Wages")

    @property
    @exact
    def contribution(self) -> Decimal:
        """What closing these courses would lose, if overhead had to be paid all the same."""
        return self.income - self.wages

    @property
    @exact
    def margin(self) -> Decimal:
        return self.contribution - self.overhead - self.fees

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
        return self.wages + self.fees + self.fixed_cost

    @property
    def average_fee(self) -> Fraction | None:
        return _ratio(self.income, self.student_units)

    @property
    def break_even_point(self) -> Fraction | None:
        """In students, at today's mix of courses. None if no enrolment is enough."""
        share = _ratio(self.to_cover, max(ZERO, self.kept_income)) if self.to_cover else Fraction(0)
        return None if share is None else share * self.students

    @property
    def break_even_students(self) -> int | None:
        return None if (point := self.break_even_point) is None else ceil(point)

    @property
    def break_even_fee(self) -> Fraction | None:
        return _ratio(self.to_cover, max(ZERO, self.kept_student_units)) if self.to_cover else Fraction(0)

    @property
    def safety(self) -> Fraction | None:
        """The share by which enrolment may fall before there is a loss. Negative when there is one already."""
        return _ratio(self.profit, max(ZERO, self.kept_income))

    @property
    @exact
    def affordable_sessions(self) -> int | None:
        """The most sessions, the same for each course, that leave no loss. None if sessions cost nothing."""
        sessions = _ratio(self.kept_income - self.salaries - self.fees - self.fixed_cost, self.session_cost)
        return None if sessions is None else max(0, floor(sessions))


@exact
def account_from(lines: Iterable[Line], default_overhead: Decimal) -> ProfitAndLoss:
    count = students = sessions = 0
    student_units = kept_units = income = overhead = session_cost = wages = fixed_cost = fees = salaries = freed = ZERO
    for line in lines:
        count += line.course is not None
        students += line.students
        sessions += line.sessions
        income += line.income
        overhead += line.overhead
        session_cost += line.session_cost
        wages += line.wages
        if line.salary:
            salaries += line.wages
            freed += line.salary.freed_units
        if line.kind is LineKind.FIXED:
            fixed_cost += line.other
        else:
            fees += line.other
        paying = 1 - line.merge.loss if line.merge else 1
        for part in line.earners:
            sold = pricing.student_units(part)
            student_units += sold * paying
            kept_units += sold * (paying - pricing.overhead_share(part, default_overhead))
    return ProfitAndLoss(
        count, students, student_units, kept_units, sessions, income, overhead, session_cost, wages, fixed_cost, fees,
        salaries, freed,
    )  # fmt: skip


def accounts_from(
    lines: Iterable[Line], key: Callable[[Line], Key], default_overhead: Decimal
) -> dict[Key, ProfitAndLoss]:
    """Without the fixed cost, which only the whole semester bears."""
    members = defaultdict(list)
    for line in lines:
        if line.kind is not LineKind.FIXED:
            members[key(line)].append(line)
    return {name: account_from(own, default_overhead) for name, own in members.items()}


def account_of(
    courses: Iterable[PlannedClass],
    sessions_of: SessionsOf,
    default_overhead: Decimal,
    fixed_cost: Decimal = ZERO,
    full_term_sessions: int = FULL_TERM_SESSIONS,
) -> ProfitAndLoss:
    lines = small_class_lines(courses, sessions_of, default_overhead)
    lines += salary_lines(lines, full_term_sessions)
    return account_from([*lines, Line(LineKind.FIXED, other=fixed_cost)], default_overhead)


def account_with(inputs: Inputs, courses: Iterable[PlannedClass] | None, sessions_of: SessionsOf) -> ProfitAndLoss:
    """Of some small classes, or else of the whole ledger."""
    if courses is None:
        return account_from(ledger_of(inputs, sessions_of), inputs.default_overhead)
    return account_of(courses, sessions_of, inputs.default_overhead, ZERO, inputs.full_term_sessions)


def group_of(line: Line) -> Group | LineKind:
    """For a table by group. Salaries and the classes that are no longer small have a row for each kind of line."""
    return line.course.group if line.course and line.is_small else line.kind


def accounts_by_group(plan: Plan, inputs: Inputs) -> dict[Group | LineKind, ProfitAndLoss]:
    return accounts_from(ledger_of(inputs, plan.sessions_of), group_of, inputs.default_overhead)


def accounts_by_teacher(
    plan: Plan, inputs: Inputs, name_of: Callable[[str], str] = str
) -> list[tuple[str, ProfitAndLoss]]:
    """Empty if no class names its teacher. `name_of` gives one name for all the spellings of a person's."""
    lines = ledger_of(inputs, plan.sessions_of)
    accounts = accounts_from(lines, lambda line: name_of(line.teacher), inputs.default_overhead)
    names = sorted(accounts, key=lambda name: (not name, name.casefold())) if any(accounts) else []
    return [(name or _("(not named)"), accounts[name]) for name in names]


def beside_alternatives(
    plan: Plan, inputs: Inputs, courses: Iterable[PlannedClass] | None = None
) -> dict[str, ProfitAndLoss]:
    """The plan between each course's own approved sessions and a full term for everyone."""
    chosen = None if courses is None else tuple(courses)
    alternatives: dict[str, SessionsOf] = {
        _("Approved sessions"): lambda course: course.sessions,
        _("This plan"): plan.sessions_of,
        _("A full term for all"): lambda course: inputs.full_term_sessions,
    }
    return {name: account_with(inputs, chosen, sessions_of) for name, sessions_of in alternatives.items()}
