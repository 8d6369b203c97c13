"""From sections to classes, and from the small ones to the courses that are planned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from functools import cache

from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.model.approved_sessions import ApprovedSessions
from planning.domain.model.planned_classes import PlannedClass, PlannedSection
from planning.domain.model.scheme import Group, Scheme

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
    course: PlannedClass | None = None  # Of a planned class.

    @property
    def lead_section(self) -> Section:
        return self.sections[self.positions.index(self.lead)]


class IncompleteSectionError(PlanningError):
    def __init__(self, section: Section, lacking: Sequence[Field]) -> None:
        message = _("“%(name)s” would be part of a small class, but it lacks: %(fields)s. Fill that in first.")
        super().__init__(message % {"name": section.name, "fields": ", ".join(field.label for field in lacking)})
        self.section, self.lacking = section, lacking


@exact
def paid_section(sections: Sequence[Section]) -> int:
    """The position of the one that is paid for among a class's sections, or else of the first."""
    earning = [at for at, section in enumerate(sections) if section.earns]
    return max(earning, key=lambda at: _session_cost(sections[at])) if earning else 0


def minimum_of(sections: Sequence[Section], scheme: Scheme) -> int | None:
    """Of the class that has these sections. It has the level of the one that is paid for."""
    if not (scheme.minimum_sizes and sections):
        return None
    paid = sections[paid_section(sections) if len(sections) > 1 else 0]
    return scheme.minimum_for(paid.level, paid.code)


def band_of_class(sections: Sequence[Section], scheme: Scheme) -> int | None:
    return scheme.band_of(sum(section.students for section in sections), minimum_of(sections, scheme))


def standing_of(sections: Sequence[Section], scheme: Scheme) -> Standing:
    size, minimum = sum(section.students for section in sections), minimum_of(sections, scheme)
    if size >= scheme.full_size(minimum):
        return Standing.FULL_SIZE
    if scheme.band_of(size, minimum) is None:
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


def planned_courses(sections: Sequence[Section], scheme: Scheme) -> tuple[PlannedClass, ...]:
    return tuple(taught.course for taught in form_classes(sections, scheme) if taught.course)


def _session_cost(section: Section) -> Decimal:
    return (section.units or ZERO) * (section.wage or ZERO)


def _form(positions: list[int], sections: Sequence[Section], scheme: Scheme) -> TaughtClass:
    members = [sections[position] for position in positions]
    minimum = minimum_of(members, scheme)
    if len(members) == 1 and members[0].students >= scheme.full_size(minimum):
        return TaughtClass(positions, members, members[0].students, Standing.FULL_SIZE, positions[0])  # The usual case.
    size, standing = sum(section.students for section in members), standing_of(members, scheme)
    lead, band = positions[paid_section(members) if len(members) > 1 else 0], scheme.band_of(size, minimum)
    if standing is not Standing.PLANNED or band is None:
        return TaughtClass(positions, members, size, standing, lead)
    for section in members:
        if section.earns and (fields := lacking(section)):
            raise IncompleteSectionError(section, fields)
    course = planned_class(sections[lead], members, size, band, minimum)
    return TaughtClass(positions, members, size, standing, lead, course)


def planned_class(
    paid: Section, members: list[Section], size: int, band: int, minimum: int | None = None
) -> PlannedClass:
    parts = () if len(members) == 1 else tuple(map(_part, members))
    # Of two classes with exceptions that were joined, the one with more sessions holds.
    excepted = max(members, key=lambda section: section.own_sessions or 0) if parts else paid
    return PlannedClass(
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
        paid.salaried,
        minimum,
    )


def _part(section: Section) -> PlannedSection:
    fee = section.fee or ZERO
    return PlannedSection(section.name, section.section_id, section.students, section.units, fee, section.overhead)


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
        band = scheme.band_of(paid.students, course.minimum)
        # The rate table has already given its sessions for the whole class's band.
        if band == course.group.band or "sessions" in paid.from_rates:
            stayed.append((course.group, course.sessions))
        else:
            moved.append((index, course))
            left += [(course.group._replace(band=band), course.sessions)] if band else []
    # A moved section's approved sessions count for its old group only if that group has no class left.
    settled = {group for group, _sessions in stayed}
    approved = ApprovedSessions([*stayed, *(pair for pair in left if pair[0] not in settled)] if moved else ())
    for index, course in moved:
        sessions = approved.of(course.group, course.sessions)
        classes[index] = replace(classes[index], course=replace(course, sessions=sessions))
    return classes
