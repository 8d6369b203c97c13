"""From a semester's classes to all that merging depends on, apart from the reference plan."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from planning.domain.classes.forming import Standing, TaughtClass
from planning.domain.classes.teachers import TeacherList
from planning.domain.inputs import Inputs
from planning.domain.merging.terms import Terms
from planning.domain.money import ZERO, exact
from planning.domain.once import cached_property
from planning.domain.scheme import Group, Scheme


class Action(NamedTuple):
    """Classes by their ids. Without a host, the class closes."""

    mover: int
    host: int | None


class Member(NamedTuple):
    """A planned class, or one that shares its code with a planned class."""

    id: int
    name: str
    section_id: str
    code: str
    students: int
    capacity: int | None
    standing: Standing
    several: bool  # It has several sections, so it takes no part.
    keep: str
    units: Decimal
    wage: Decimal
    income: Decimal
    group: Group | None  # Only of a planned class.
    loads: tuple[str, ...]  # Its teachers who have least units, as the list names them.
    teacher: str
    department: str
    when: str
    own_sessions: int | None = None  # An exception, which holds at any size.

    @property
    def may_go(self) -> bool:
        return self.group is not None and not (self.several or self.keep)

    @property
    def may_host(self) -> bool:
        return self.standing in (Standing.PLANNED, Standing.FULL_SIZE) and not self.several

    @property
    def free_seats(self) -> int:
        return max(0, (self.capacity or 0) - self.students) if self.may_host else 0


@dataclass(frozen=True)
class Case:
    members: Mapping[int, Member]
    scheme: Scheme
    full_term_sessions: int
    terms: Terms = field(default_factory=Terms)
    spare_units: Mapping[str, Decimal] = field(default_factory=dict)  # What each teacher with least units can lose.
    accepted: tuple[Action, ...] = ()  # In every point of the front. They fit together.
    rejected: frozenset[Action] = frozenset()

    @cached_property
    def by_code(self) -> dict[str, list[Member]]:
        classes = defaultdict(list)
        for member in self.members.values():
            if member.code:
                classes[member.code].append(member)
        return dict(classes)

    def others(self, member: Member) -> list[Member]:
        """The other classes of its course."""
        return [other for other in self.by_code.get(member.code, ()) if other.id != member.id]

    @property
    def planned(self) -> list[Member]:
        return [member for member in self.members.values() if member.group]

    @property
    def has_seats(self) -> bool:
        """Whether any small class fits into another section, kept or not."""
        return any(
            other.free_seats >= member.students
            for member in self.planned
            if not member.several
            for other in self.others(member)
        )


@exact
def build_case(
    classes: Sequence[TaughtClass], inputs: Inputs, teachers: TeacherList, terms: Terms, ids: Sequence[int] = ()
) -> Case:
    """A class takes the id of its lead section: the one in `ids` at that position, or else the position."""
    codes = {section.code for taught in classes if taught.course for section in taught.sections} - {""}
    least = {teacher.name: teacher.least_units for teacher in teachers.teachers if teacher.least_units}
    units: dict[str, Decimal] = defaultdict(Decimal)
    members = {}
    for taught in classes:
        loads = tuple(name for name in _listed_teachers(taught, teachers) if name in least) if least else ()
        for name in loads:
            units[name] += _units(taught)
        shared = [section.code for section in (taught.lead_section, *taught.sections) if section.code in codes]
        if taught.course or shared:
            member = _member(taught, ids[taught.lead] if ids else taught.lead, shared[0] if shared else "", loads)
            members[member.id] = member
    named = {name for member in members.values() if member.group for name in member.loads}
    spare = {name: max(ZERO, units[name] - least[name]) for name in sorted(named)}
    return Case(members, inputs.scheme, inputs.full_term_sessions, terms, spare)


def _listed_teachers(taught: TaughtClass, teachers: TeacherList) -> list[str]:
    names = [section.teacher for section in taught.sections]
    names += (meeting.teacher for section in taught.sections for meeting in section.meetings)
    return [teacher.name for teacher in teachers.of(names)]


def _units(taught: TaughtClass) -> Decimal:
    """A class is taught once, however many sections it has."""
    return taught.course.units if taught.course else max(section.units or ZERO for section in taught.sections)


def _member(taught: TaughtClass, member_id: int, code: str, loads: tuple[str, ...]) -> Member:
    lead, course = taught.lead_section, taught.course
    return Member(
        id=member_id,
        name=lead.name,
        section_id=lead.section_id,
        code=code,
        students=taught.size,
        capacity=lead.capacity,
        standing=taught.standing,
        several=len(taught.sections) > 1,
        keep=lead.keep,
        units=_units(taught),
        wage=course.wage if course else ZERO,
        income=course.income if course else ZERO,
        group=course.group if course else None,
        loads=loads,
        teacher=lead.teacher,
        department=lead.department,
        when=", ".join(dict.fromkeys(filter(None, (meeting.when for meeting in lead.meetings)))),
        own_sessions=course.own_sessions if course else None,
    )
