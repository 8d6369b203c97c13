"""A plan's ledger. Every total, share, table and chart is a sum of some of its lines."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.model import pricing
from planning.domain.model.applied_merges import Applied, FilledClass, Merge, Salary
from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass, PlannedSection

SessionsOf = Callable[[PlannedClass], int]


class LineKind(StrEnum):
    PLANNED = "planned"
    EXCEPTION = "exception"
    FILLED = "filled"
    MOVED = "moved"
    CLOSED = "closed"
    SALARY = "salary"
    FIXED = "fixed"
    TOP_UP = "top_up"  # Only after a census, so no plan's own ledger has one.

    @property
    def label(self) -> str:
        return {
            LineKind.PLANNED: _("Planned"),
            LineKind.EXCEPTION: _("Exception"),
            LineKind.FILLED: _("Filled"),
            LineKind.MOVED: _("Moved"),
            LineKind.CLOSED: _("Closed"),
            LineKind.SALARY: _("Salary"),
            LineKind.FIXED: _("Fixed cost"),
            LineKind.TOP_UP: _("Top-up"),
        }[self]


class Line(NamedTuple):
    kind: LineKind
    name: str = ""
    section_id: str = ""
    teacher: str = ""
    department: str = ""
    students: int = 0  # Its own. Those who moved in are on the line of the class that they left.
    sessions: int = 0
    income: Decimal = ZERO
    overhead: Decimal = ZERO
    wages: Decimal = ZERO
    other: Decimal = ZERO  # A cancellation fee, or the fixed cost.
    session_cost: Decimal = ZERO
    course: PlannedClass | None = None  # Of a class that is taught.
    merge: Merge | None = None  # Of a class that goes.
    salary: Salary | None = None  # Of a `salary` line, whose wages it is.

    @property
    @exact
    def profit(self) -> Decimal:
        return self.income - self.overhead - self.wages - self.other

    @property
    def key(self) -> str:
        return self.section_id or self.name

    @property
    def is_small(self) -> bool:
        return self.kind is LineKind.PLANNED or self.kind is LineKind.EXCEPTION

    @property
    def is_paid(self) -> bool:
        """Whether a teacher's pay is on this line. That holds for one line of each class that costs any."""
        return self.salary is not None or (self.course is not None and not self.course.salaried)

    @property
    def earners(self) -> tuple[PlannedClass | PlannedSection, ...]:
        """The sections that its income comes from."""
        if self.course:
            return self.course.earners
        return (self.merge.kept,) if self.merge and self.merge.kept else ()


class SectionAmounts(NamedTuple):
    section: PlannedClass | PlannedSection
    income: Decimal
    share: Decimal
    overhead: Decimal


class Totals(NamedTuple):
    income: Decimal = ZERO
    overhead: Decimal = ZERO
    wages: Decimal = ZERO
    other: Decimal = ZERO

    @property
    @exact
    def profit(self) -> Decimal:
        return self.income - self.overhead - self.wages - self.other


@exact
def ledger_of(inputs: Inputs, sessions_of: SessionsOf) -> list[Line]:
    """The small classes in their order, those that filled, those that go, the salaries, and any fixed cost.

    `sessions_of` is asked about small classes only: a plan's own method, or that of `ClassSessions`.
    """
    share = inputs.default_overhead
    lines = [
        *small_class_lines(inputs.courses, sessions_of, share),
        *(_taught(LineKind.FILLED, course, sessions, share) for course, sessions in inputs.applied.filled),
        *(_gone(merge, share) for merge in inputs.applied.merges),
    ]
    return [
        *lines,
        *salary_lines(lines, inputs.full_term_sessions),
        *map(_salary_line, inputs.applied.salaries),
        *([Line(LineKind.FIXED, other=inputs.fixed_cost)] if inputs.fixed_cost else []),
    ]


@exact
def small_class_lines(courses: Iterable[PlannedClass], sessions_of: SessionsOf, default_share: Decimal) -> list[Line]:
    planned, exception = LineKind.PLANNED, LineKind.EXCEPTION
    return [
        _taught(planned if course.own_sessions is None else exception, course, sessions_of(course), default_share)
        for course in courses
    ]


@exact
def class_line(kind: LineKind, course: PlannedClass, sessions: int, default_share: Decimal) -> Line:
    """Of one class that is taught."""
    return _taught(kind, course, sessions, default_share)


def _taught(kind: LineKind, course: PlannedClass, sessions: int, default_share: Decimal) -> Line:
    income, overhead = pricing.income_and_overhead(course.earners, default_share)
    return Line(
        kind, course.name, course.section_id, course.teacher, course.department, course.own_students, sessions,
        income, overhead, pricing.wages(course, sessions), ZERO, pricing.session_cost(course), course,
    )  # fmt: skip


def _gone(merge: Merge, default_share: Decimal) -> Line:
    mover, kind = merge.mover, LineKind.MOVED if merge.host else LineKind.CLOSED
    income, overhead = pricing.income_and_overhead([merge.kept] if merge.kept else [], default_share)
    return Line(
        kind, mover.name, mover.section_id, mover.teacher, mover.department, mover.students,
        income=income, overhead=overhead + merge.lost_overhead, other=merge.fee, merge=merge,
    )  # fmt: skip


@exact
def salary_of(line: Line, full_term_sessions: int) -> Salary | None:
    """Of the class on this line, if it is a salaried one."""
    names = line.name, line.section_id, line.teacher, line.department
    if line.course and line.course.salaried:
        return Salary(*names, pricing.salary(line.course, full_term_sessions))
    if line.merge and line.merge.freed_units:
        return Salary(*names, line.merge.salary, line.merge.freed_units)
    return None


def salary_lines(lines: Iterable[Line], full_term_sessions: int) -> list[Line]:
    """Of the classes on these lines."""
    salaried = (line for line in lines if line.merge or (line.course and line.course.salaried))
    return [_salary_line(salary) for line in salaried if (salary := salary_of(line, full_term_sessions))]


def _salary_line(salary: Salary) -> Line:
    return Line(LineKind.SALARY, *salary[:4], wages=salary.amount, salary=salary)


@exact
def units_freed_in(lines: Iterable[Line]) -> Decimal:
    """They are shown beside the money, and never added to it."""
    return sum((line.salary.freed_units for line in lines if line.salary), ZERO)


@exact
def by_section(line: Line, default_share: Decimal) -> list[SectionAmounts]:
    """A line's income and overhead. Wages are the whole class's."""
    if line.merge:
        return [
            SectionAmounts(kept, line.income, pricing.overhead_share(kept, default_share), line.overhead)
            for kept in line.earners
        ]
    amounts = ((part, pricing.income(part), pricing.overhead_share(part, default_share)) for part in line.earners)
    return [SectionAmounts(part, income, share, income * share) for part, income, share in amounts]


@exact
def totals_of(lines: Sequence[Line]) -> Totals:
    return Totals(*(sum((getattr(line, name) for line in lines), ZERO) for name in Totals._fields))


def inputs_with_only(lines: Sequence[Line], inputs: Inputs) -> Inputs:
    """For pricing the classes of these lines under another plan. They bear no fixed cost.

    A salary counts only if its own line is among them.
    """

    def unsalaried(course: PlannedClass) -> PlannedClass:
        return replace(course, wage=ZERO, salaried=False) if course.salaried else course

    taught = [(line, unsalaried(line.course)) for line in lines if line.course]
    courses = tuple(course for line, course in taught if line.is_small)
    filled = tuple(FilledClass(course, line.sessions) for line, course in taught if not line.is_small)
    merges = tuple(line.merge._replace(salary=ZERO, freed_units=ZERO) for line in lines if line.merge)
    applied = Applied(merges, filled, salaries=tuple(line.salary for line in lines if line.salary))
    return replace(inputs, courses=courses, applied=applied, fixed_cost=ZERO)
