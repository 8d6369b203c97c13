"""A small class as the model plans it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from planning.domain.common.money import ZERO, exact
from planning.domain.model import pricing
from planning.domain.model.scheme import Group


@dataclass(frozen=True, slots=True)
class PlannedSection:
    """One of several sections that are taught together, as far as a run needs it."""

    name: str
    section_id: str
    students: int
    units: Decimal | None  # None if they are variable: its students count towards the size, but earn nothing.
    fee: Decimal
    overhead: Decimal | None
    moved_in: bool = False  # By a merge. Its students then count towards the size, but it earns on its own line.

    @property
    @exact
    def income(self) -> Decimal:
        return pricing.income(self)


@dataclass(frozen=True, slots=True)
class PlannedClass:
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
    sections: tuple[PlannedSection, ...] = ()  # Empty unless there are several.
    own_sessions: int | None = None  # An exception: it gets these whatever its group gets.
    own_reason: str = ""
    salaried: bool = False
    minimum: int | None = None  # The minimum size of its level. None is the usual one.

    @property
    def key(self) -> str:
        """What finds this class again in a later listing."""
        return self.section_id or self.name

    @property
    def earners(self) -> "tuple[PlannedClass | PlannedSection, ...]":
        """Its own sections, or itself if it has one. Students who moved in stay on the line of their old class."""
        return tuple(part for part in self.sections if not part.moved_in) if self.sections else (self,)

    @property
    def own_students(self) -> int:
        return sum(part.students for part in self.earners) if self.sections else self.students

    @property
    @exact
    def income(self) -> Decimal:
        return sum(map(pricing.income, self.earners), ZERO)

    @property
    @exact
    def session_cost(self) -> Decimal:
        return pricing.session_cost(self)

    def overhead_share(self, default: Decimal) -> Decimal:
        return pricing.overhead_share(self, default)

    def as_section(self) -> PlannedSection:
        """Of a class that has one section."""
        return PlannedSection(self.name, self.section_id, self.students, self.units, self.fee, self.overhead)

    def sections_with(self, students: int) -> tuple[PlannedSection, ...]:
        """The sections at another size of the class, shared out in today's proportions."""
        if students == self.students or not self.sections:
            return self.sections
        shares = shared_out([part.students for part in self.sections], students)
        return tuple(replace(part, students=share) for part, share in zip(self.sections, shares, strict=True))


def shared_out(sizes: Sequence[int], students: int) -> list[int]:
    """Students in the proportions of these sizes, by largest remainder. If all are empty, the first gets them."""
    total = sum(sizes)
    if not total:
        return [students, *sizes[1:]]
    shares = [divmod(size * students, total) for size in sizes]
    by_remainder = sorted(range(len(shares)), key=lambda index: -shares[index][1])
    rounded_up = by_remainder[: students - sum(whole for whole, _remainder in shares)]
    return [whole + (index in rounded_up) for index, (whole, _remainder) in enumerate(shares)]
