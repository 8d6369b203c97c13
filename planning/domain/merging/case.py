"""The input of the search for merges: the classes that can take part, the assumptions and teachers' spare units."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from planning.domain.classes.forming import Standing, TaughtClass
from planning.domain.common.cached import cached_property
from planning.domain.common.money import ZERO, exact
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.doubts import Doubt, Traits, doubts_about, traits_of
from planning.domain.model.inputs import Bounds, Inputs, Rules
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import TeacherList


class Action(NamedTuple):
    """Classes by their ids. Without a host, the class closes."""

    mover: int
    host: int | None


class MergingClass(NamedTuple):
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
    own_sessions: int | None = None  # An exception, which holds while it is small.
    salaried: bool = False
    minimum: int | None = None  # Of a planned class: the minimum size of its level.
    traits: Traits = Traits()  # Only where its course has other classes.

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
class MergeCase:
    members: Mapping[int, MergingClass]
    scheme: Scheme
    full_term_sessions: int
    terms: MergeAssumptions = field(default_factory=MergeAssumptions)
    spare_units: Mapping[str, Decimal] = field(default_factory=dict)  # What each teacher with least units can lose.
    accepted: tuple[Action, ...] = ()  # In every point of the front. They fit together.
    rejected: frozenset[Action] = frozenset()
    # As in the inputs. They decide the sessions of a group that a merge gives its first class.
    rules: Rules = field(default_factory=Rules)
    bounds: Mapping[Group, Bounds] = field(default_factory=dict)
    minimums: Mapping[Group, int] = field(default_factory=dict)

    @cached_property
    def by_code(self) -> dict[str, list[MergingClass]]:
        classes = defaultdict(list)
        for member in self.members.values():
            if member.code:
                classes[member.code].append(member)
        return dict(classes)

    def others(self, member: MergingClass) -> list[MergingClass]:
        """The other classes of its course."""
        return [other for other in self.by_code.get(member.code, ()) if other.id != member.id]

    def doubts(self, action: Action) -> list[Doubt]:
        """Those that keep an action off the front."""
        mover, host = self.members.get(action.mover), None if action.host is None else self.members.get(action.host)
        return doubts_about(mover.traits, host.traits) if mover and host and not self.terms.allow_doubtful else []

    @property
    def planned(self) -> list[MergingClass]:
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
    classes: Sequence[TaughtClass],
    inputs: Inputs,
    teachers: TeacherList,
    terms: MergeAssumptions,
    ids: Sequence[int] = (),
) -> MergeCase:
    """A class takes the id of its lead section: the one in `ids` at that position, or else the position."""
    codes = {section.code for taught in classes if taught.course for section in taught.sections} - {""}
    least = {teacher.name: teacher.least_units for teacher in teachers.teachers if teacher.least_units}
    units: dict[str, Decimal] = defaultdict(Decimal)
    members, leads = {}, []
    for taught in classes:
        loads = tuple(name for name in _listed_teachers(taught, teachers) if name in least) if least else ()
        for name in loads:
            units[name] += _units(taught)
        shared = [section.code for section in (taught.lead_section, *taught.sections) if section.code in codes]
        if taught.course or shared:
            member = _member(taught, ids[taught.lead] if ids else taught.lead, shared[0] if shared else "", loads)
            members[member.id] = member
            leads.append(taught.lead_section)
    counts = Counter(member.code for member in members.values() if member.code)
    if max(counts.values(), default=0) > 1:
        traits = traits_of(leads, [section for taught in classes for section in taught.sections])
        compared = (pair for pair in zip(members.values(), traits, strict=True) if counts[pair[0].code] > 1)
        members |= {member.id: member._replace(traits=own) for member, own in compared}
    named = {name for member in members.values() if member.group for name in member.loads}
    spare = {name: max(ZERO, units[name] - least[name]) for name in sorted(named)}
    return MergeCase(
        members, inputs.scheme, inputs.full_term_sessions, terms, spare,
        rules=inputs.rules, bounds=inputs.bounds, minimums=inputs.minimums,
    )  # fmt: skip


def _listed_teachers(taught: TaughtClass, teachers: TeacherList) -> list[str]:
    names = [section.teacher for section in taught.sections]
    names += (meeting.teacher for section in taught.sections for meeting in section.meetings)
    return [teacher.name for teacher in teachers.of(names)]


def _units(taught: TaughtClass) -> Decimal:
    """A class is taught once, however many sections it has."""
    return taught.course.units if taught.course else max(section.units or ZERO for section in taught.sections)


def _member(taught: TaughtClass, member_id: int, code: str, loads: tuple[str, ...]) -> MergingClass:
    lead, course = taught.lead_section, taught.course
    return MergingClass(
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
        salaried=bool(course and course.salaried),
        minimum=course.minimum if course else None,
    )
