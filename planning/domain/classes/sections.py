"""What students enrol in, as a listing describes it."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from planning.domain.common.translation import gettext as _
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.teachers import Contract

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
    for_all: str = ""  # Space-separated names of the fields whose empty cell took the value for all.
    level: str = ""
    contract: str = ""  # A Contract. Empty leaves it to the teachers' list.
    teacher_salaried: bool = False  # What that list says.
    restriction: str = ""  # Who may enrol.

    @property
    def salaried(self) -> bool:
        return is_salaried(self.contract, self.teacher_salaried)

    @property
    def earns(self) -> bool:
        return bool(self.students and self.units)

    @property
    def key(self) -> str:
        """A short name, which need not be unique. `identity.py` finds a section again."""
        return self.section_id or self.name

    @property
    def title(self) -> str:
        return title_of(self.name, self.section_id)


def is_salaried(contract: str, teacher_salaried: bool) -> bool:
    """The section's own contract comes first, so that an overload can be marked."""
    return contract == Contract.SALARIED if contract else teacher_salaried


def title_of(name: str, section_id: str) -> str:
    """Sections of one class often share their name."""
    name = name or _("Unnamed course")
    return f"{name} [{section_id}]" if section_id and section_id not in name else name


def section_of(course: PlannedClass, from_rates: frozenset[str] = NO_FIELDS) -> Section:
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
        contract=Contract.SALARIED.value if course.salaried else "",
    )


@dataclass(frozen=True, slots=True)
class PlannedRow:
    course: PlannedClass
    from_rates: frozenset[str]
