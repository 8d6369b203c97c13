"""Applied merges and closings, and the classes that filled, as a run stores them."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from planning.domain.common.money import ZERO, exact
from planning.domain.model.planned_classes import PlannedClass, PlannedSection


class ClassSummary(NamedTuple):
    """A class as it was before the action."""

    name: str
    section_id: str
    teacher: str
    department: str
    when: str
    students: int
    capacity: int | None


class Merge(NamedTuple):
    mover: ClassSummary
    host: ClassSummary | None  # None if the class closes.
    loss: Decimal  # The share of its income that is assumed to be lost.
    income_lost: Decimal
    lost_overhead: Decimal  # The overhead of that income, which is spent all the same.
    fee: Decimal
    gain: Decimal  # At the reference plan.
    ends_course: bool
    kept: PlannedSection | None = None  # Its section, at the fee less that share. Older runs lack it where all is lost.
    salary: Decimal = ZERO  # Of a salaried class. It is still paid.
    freed_units: Decimal = ZERO

    @property
    def host_after(self) -> int:
        return self.mover.students + self.host.students if self.host else 0


class FilledClass(NamedTuple):
    """A class that was small at the start and is full-size now. An exception that it had has ended."""

    course: PlannedClass
    sessions: int  # A full term.


class Salary(NamedTuple):
    name: str
    section_id: str
    teacher: str
    department: str
    amount: Decimal
    freed_units: Decimal = ZERO  # Of a class that is no longer taught.


class ReferencePlan(NamedTuple):
    """The plan at which gains are measured, on the classes before any merging."""

    sessions: int | None  # None where the run counts sessions another way than the semester did.
    profit: Decimal


@dataclass(frozen=True)
class Applied:
    """The classes that are no longer small, but whose lines stay in the ledger."""

    merges: tuple[Merge, ...] = ()
    filled: tuple[FilledClass, ...] = ()
    reference: ReferencePlan | None = None  # None in older runs, and for a part of the institute.
    salaries: tuple[Salary, ...] = ()  # Of an adopted plan's classes that the listing no longer has as small ones.

    def __bool__(self) -> bool:
        return bool(self.merges or self.filled or self.salaries)

    @property
    @exact
    def freed_units(self) -> Decimal:
        return sum((merge.freed_units for merge in self.merges), ZERO)

    @property
    @exact
    def fees(self) -> Decimal:
        return sum((merge.fee for merge in self.merges), ZERO)

    @property
    @exact
    def income_lost(self) -> Decimal:
        return sum((merge.income_lost for merge in self.merges), ZERO)

    @property
    @exact
    def gain(self) -> Decimal:
        return sum((merge.gain for merge in self.merges), ZERO)

    @property
    def grown(self) -> tuple[PlannedClass, ...]:
        return tuple(filled.course for filled in self.filled)

    @property
    def students(self) -> int:
        return sum(merge.mover.students for merge in self.merges)

    def within(self, has_department: Callable[[str], bool]) -> "Applied":
        """An action belongs to the department of the class that goes. Another department's class stays unnamed."""

        def shown(merge: Merge) -> Merge:
            if merge.host is None or has_department(merge.host.department):
                return merge
            return merge._replace(host=ClassSummary("", "", "", "", "", merge.host.students, merge.host.capacity))

        return Applied(
            tuple(shown(merge) for merge in self.merges if has_department(merge.mover.department)),
            tuple(filled for filled in self.filled if has_department(filled.course.department)),
            salaries=tuple(salary for salary in self.salaries if has_department(salary.department)),
        )
