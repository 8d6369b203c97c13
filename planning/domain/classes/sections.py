"""What students enrol in, as a listing describes it."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from planning.domain.courses import Course

NO_FIELDS: frozenset[str] = frozenset()


class Meeting(NamedTuple):
    """As the listing writes it."""

    days: str = ""
    time: str = ""
    room: str = ""
    dates: str = ""
    teacher: str = ""

    @property
    def when(self) -> str:
        """Listings write "n/a" for no days, and repeat a meeting that has two rooms or teachers."""
        parts = [part for part in (self.days, self.time) if part and part.casefold() != "n/a"]
        once = [" ".join(part.split()[: len(part.split()) // 2]) for part in parts]
        repeated = all(part == f"{half} {half}" for part, half in zip(parts, once, strict=True))
        return " ".join(once if repeated and len(parts) > 1 else parts)


@dataclass(frozen=True, slots=True)
class Section:
    """Only the earning sections of a planned class need a degree, a category, sessions, a fee and a wage."""

    name: str
    students: int
    units: Decimal | None  # None if they are variable.
    degree: int | None = None
    category: int | None = None
    sessions: int | None = None
    fee: Decimal | None = None
    wage: Decimal | None = None
    overhead: Decimal | None = None
    teacher: str = ""
    section_id: str = ""
    code: str = ""  # Equal for the sections of one course.
    capacity: int | None = None
    department: str = ""
    kind: str = ""
    keep: str = ""  # Why it must neither merge nor close.
    meetings: tuple[Meeting, ...] = ()
    together: str = ""  # Shared by the sections that the listing, or an accepted suggestion, makes one class.
    joined: str = ""  # Shared by the sections that the user joined.
    apart: bool = False  # The user split it off, so `together` does not count.
    unlisted: str = ""  # As JSON: the values that the teachers' list replaced, for when it no longer gives any.
    own_sessions: int | None = None  # An exception for its whole class.
    own_reason: str = ""
    from_rates: frozenset[str] = NO_FIELDS  # Of fee, wage and sessions: those that follow the rate table.
    from_teachers: frozenset[str] = NO_FIELDS  # Of degree and wage: those that the listing lacks.

    @property
    def earns(self) -> bool:
        return bool(self.students and self.units)

    @property
    def key(self) -> str:
        """What finds this section again in a later listing."""
        return self.section_id or self.name


def section_of(course: Course, from_rates: frozenset[str] = NO_FIELDS) -> Section:
    """The one section of a class that has no others."""
    _band, degree, category = course.group
    return Section(
        course.name,
        course.students,
        course.units,
        degree,
        category,
        course.sessions,
        course.fee,
        course.wage,
        course.overhead,
        course.teacher,
        course.section_id,
        department=course.department,
        own_sessions=course.own_sessions,
        own_reason=course.own_reason,
        from_rates=from_rates,
    )
