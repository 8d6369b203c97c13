from dataclasses import dataclass, replace
from decimal import Decimal

from planning.domain.money import ZERO, exact
from planning.domain.scheme import Group


@dataclass(frozen=True, slots=True)
class CourseSection:
    """One of several sections that are taught together, as far as a run needs it."""

    name: str
    section_id: str
    students: int
    units: Decimal | None  # None if they are variable: its students count towards the size, but earn nothing.
    fee: Decimal
    overhead: Decimal | None
    moved_in: bool = False  # By a merge. Its fee is then less the share that is assumed lost.

    @property
    @exact
    def income(self) -> Decimal:
        return self.students * (self.units or ZERO) * self.fee

    @exact
    def money(self, default_overhead: Decimal) -> tuple[Decimal, Decimal, Decimal]:
        """Its income, its share of overhead, and that overhead. Wages are the whole class's."""
        share = default_overhead if self.overhead is None else self.overhead
        return self.income, share, self.income * share


@dataclass(frozen=True, slots=True)
class Course:
    """A planned class. Of several sections, it has the size of all and the other values of the one that is paid for."""

    name: str
    group: Group
    units: Decimal
    students: int
    sessions: int  # The approved minimum.
    fee: Decimal  # Per student and unit.
    wage: Decimal  # Per unit and session.
    overhead: Decimal | None = None  # A share of income; None takes the semester's default.
    teacher: str = ""
    section_id: str = ""
    department: str = ""
    sections: tuple[CourseSection, ...] = ()  # Empty unless there are several.
    own_sessions: int | None = None  # An exception: it gets these whatever its group gets.
    own_reason: str = ""

    @property
    def key(self) -> str:
        """What finds this class again in a later listing."""
        return self.section_id or self.name

    @property
    def earners(self) -> "tuple[Course | CourseSection, ...]":
        """Whatever has students, units, a fee and an overhead of its own."""
        return self.sections or (self,)

    @property
    @exact
    def income(self) -> Decimal:
        return sum((part.students * (part.units or ZERO) * part.fee for part in self.earners), ZERO)

    @property
    @exact
    def session_cost(self) -> Decimal:
        return self.units * self.wage

    def overhead_share(self, default: Decimal) -> Decimal:
        return default if self.overhead is None else self.overhead

    def income_and_overhead(self, default: Decimal) -> tuple[Decimal, Decimal]:
        """For sums over many courses, which enter the exact context once and not for each."""
        income = overhead = ZERO
        for part in self.earners:
            earned = part.students * (part.units or ZERO) * part.fee
            income += earned
            overhead += earned * (default if part.overhead is None else part.overhead)
        return income, overhead

    def sections_with(self, students: int) -> tuple[CourseSection, ...]:
        """The sections at another size of the class, shared out in today's proportions."""
        if students == self.students or not self.sections:
            return self.sections
        shares = [divmod(part.students * students, self.students) for part in self.sections]
        by_remainder = sorted(range(len(shares)), key=lambda index: -shares[index][1])
        rounded_up = by_remainder[: students - sum(whole for whole, _remainder in shares)]
        return tuple(
            replace(part, students=shares[index][0] + (index in rounded_up)) for index, part in enumerate(self.sections)
        )

    @exact
    def money(self, sessions: int, default_overhead: Decimal) -> "CourseMoney":
        income, overhead = self.income_and_overhead(default_overhead)
        wages = self.session_cost * sessions
        return CourseMoney(self, sessions, income, overhead, wages, income - overhead - wages)


@dataclass(frozen=True, slots=True)
class CourseMoney:
    """What one course earns and costs at a number of sessions. The fixed cost is no course's."""

    course: Course
    sessions: int
    income: Decimal
    overhead: Decimal
    wages: Decimal
    profit: Decimal
