"""From sections to classes, and from the small ones to the courses that are planned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from functools import cache

from planning.domain.approved import ApprovedSessions
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.courses import Course, CourseSection
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.money import ZERO, exact
from planning.domain.scheme import Group, Scheme
from planning.domain.text import gettext as _

NEEDED = (Field.DEGREE, Field.CATEGORY, Field.SESSIONS, Field.FEE, Field.WAGE)
_shared_group = cache(Group)


class Standing(StrEnum):
    PLANNED = "planned"
    FULL_SIZE = "full_size"
    EMPTY = "empty"
    NO_BAND = "no_band"
    VARIABLE_UNITS = "variable_units"
    ZERO_UNITS = "zero_units"


@dataclass(frozen=True, slots=True)
class TaughtClass:
    positions: Sequence[int]  # Of its sections, among all that were given.
    sections: Sequence[Section]
    size: int
    standing: Standing
    lead: int  # The position of the section that is paid for, or else of the first.
    course: Course | None = None  # Of a planned class.

    @property
    def lead_section(self) -> Section:
        return self.sections[self.positions.index(self.lead)]


class IncompleteSectionError(PlanningError):
    def __init__(self, section: Section, lacking: Sequence[Field]) -> None:
        message = _("“%(name)s” would be part of a small class, but it lacks: %(fields)s. Fill that in first.")
        super().__init__(message % {"name": section.name, "fields": ", ".join(field.label for field in lacking)})
        self.section, self.lacking = section, lacking


def standing_of(sections: Sequence[Section], scheme: Scheme) -> Standing:
    size = sum(section.students for section in sections)
    if size > scheme.bands[-1].most:
        return Standing.FULL_SIZE
    if scheme.band_of(size) is None:
        return Standing.NO_BAND if size else Standing.EMPTY
    if any(section.earns for section in sections):
        return Standing.PLANNED
    variable = any(section.students and section.units is None for section in sections)
    return Standing.VARIABLE_UNITS if variable else Standing.ZERO_UNITS


def lacking(section: Section) -> list[Field]:
    """What a section would still need to earn in a planned class."""
    return [field for field in NEEDED if getattr(section, field) is None]


@exact
def form_classes(sections: Sequence[Section], scheme: Scheme) -> list[TaughtClass]:
    """Every class, planned or not, in the order of the sections. Raises IncompleteSectionError."""
    classes = [_form(positions, sections, scheme) for positions in taught_together(sections)]
    return _with_approved_sessions(classes, sections, scheme)


def planned_courses(sections: Sequence[Section], scheme: Scheme) -> tuple[Course, ...]:
    return tuple(taught.course for taught in form_classes(sections, scheme) if taught.course)


def _session_cost(section: Section) -> Decimal:
    return (section.units or ZERO) * (section.wage or ZERO)


def _form(positions: list[int], sections: Sequence[Section], scheme: Scheme) -> TaughtClass:
    members = [sections[position] for position in positions]
    if len(members) == 1 and members[0].students > scheme.bands[-1].most:
        return TaughtClass(positions, members, members[0].students, Standing.FULL_SIZE, positions[0])  # The usual case.
    size, standing = sum(section.students for section in members), standing_of(members, scheme)
    earning = [position for position in positions if sections[position].earns]
    lead = (earning or positions)[0]
    if len(earning) > 1:
        lead = max(earning, key=lambda position: _session_cost(sections[position]))
    band = scheme.band_of(size)
    if standing is not Standing.PLANNED or band is None:
        return TaughtClass(positions, members, size, standing, lead)
    for position in earning:
        if fields := lacking(sections[position]):
            raise IncompleteSectionError(sections[position], fields)
    return TaughtClass(positions, members, size, standing, lead, _course(sections[lead], members, size, band))


def _course(paid: Section, members: list[Section], size: int, band: int) -> Course:
    parts = () if len(members) == 1 else tuple(map(_part, members))
    # Of two classes with exceptions that were joined, the one with more sessions holds.
    excepted = max(members, key=lambda section: section.own_sessions or 0) if parts else paid
    return Course(
        paid.name,
        _shared_group(band, paid.degree or 0, paid.category or 0),
        paid.units or ZERO,
        size,
        paid.sessions or 0,
        paid.fee or ZERO,
        paid.wage or ZERO,
        paid.overhead,
        paid.teacher,
        paid.section_id,
        paid.department,
        parts,
        excepted.own_sessions,
        excepted.own_reason,
    )


def _part(section: Section) -> CourseSection:
    fee = section.fee or ZERO
    return CourseSection(section.name, section.section_id, section.students, section.units, fee, section.overhead)


def _with_approved_sessions(
    classes: list[TaughtClass], sections: Sequence[Section], scheme: Scheme
) -> list[TaughtClass]:
    """A class in another band than its paid section takes the approved sessions of its neighbours there."""
    stayed: list[tuple[Group, int]] = []
    left, moved = [], []
    for index, taught in enumerate(classes):
        if not (course := taught.course):
            continue
        paid = sections[taught.lead]
        band = scheme.band_of(paid.students)
        # The rate table has already given its sessions for the whole class's band.
        if band == course.group.band or "sessions" in paid.from_rates:
            stayed.append((course.group, course.sessions))
        else:
            moved.append((index, course))
            left += [(course.group._replace(band=band), course.sessions)] if band else []
    # A section that left a group speaks for it only if no class stayed there.
    settled = {group for group, _sessions in stayed}
    approved = ApprovedSessions([*stayed, *(pair for pair in left if pair[0] not in settled)] if moved else ())
    for index, course in moved:
        sessions = approved.of(course.group, course.sessions)
        classes[index] = replace(classes[index], course=replace(course, sessions=sessions))
    return classes
