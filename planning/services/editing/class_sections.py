"""Writing a planned class as the sections that form it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from uuid import uuid4

from planning.domain.classes.sections import NO_FIELDS, PlannedRow, Section, section_of
from planning.domain.common.limits import MAX_DECIMAL_PLACES
from planning.domain.common.money import ZERO, rounded
from planning.domain.model.planned_classes import PlannedClass, PlannedSection
from planning.domain.model.scheme import Scheme
from planning.models.stored import values_of_course


def new_label() -> str:
    return uuid4().hex


def new_sections(row: PlannedRow) -> list[Section]:
    """A course knows only the teacher and the wage of the section that is paid for, so the others share them."""
    course = row.course
    whole = section_of(course, row.from_rates)
    if not course.sections:
        return [whole]
    whole, paid = replace(whole, together=new_label()), _paid_part(course)
    sections = []
    for index, part in enumerate(course.sections):
        units = part.units or ZERO
        would_lead = units > course.units or (units == course.units and index < paid)
        section = _as_part(whole, part)
        if index != paid:
            section = replace(section, wage=ZERO if would_lead else course.wage, from_rates=frozenset())
        sections.append(section)
    return sections


def changed_sections(sections: Sequence[Section], lead: int, row: PlannedRow, scheme: Scheme) -> list[Section] | None:
    """A class's sections with the values of the row, or None if the row has other sections."""
    course, paid = row.course, sections[lead]
    if len(sections) != len(course.earners):
        return None
    changed = [_with_wage_in_step(section, paid.wage, course.wage) for section in sections]
    changed[lead] = replace(
        paid,
        **values_of_course(course),
        section_id=course.section_id or paid.section_id,
        department=course.department or paid.department,
        from_rates=row.from_rates,
    )
    for index, part in enumerate(course.sections):
        changed[index] = _as_part(changed[index], part)
    if course.sections and scheme.band_of(changed[lead].students, course.minimum) != course.group.band:
        # The class takes its neighbours' sessions. Its section's own are needed again if it is split.
        changed[lead] = replace(changed[lead], sessions=paid.sessions)
    return [
        _unfollowing(old, new, row.from_rates if index == lead else NO_FIELDS)
        for index, (old, new) in enumerate(zip(sections, changed, strict=True))
    ]


def _with_wage_in_step(section: Section, before: Decimal | None, after: Decimal) -> Section:
    """Otherwise a cut in the class's wage would only make another of its sections the one that is paid for."""
    if not (section.wage and before) or before == after:
        return section
    wage = Fraction(section.wage) * Fraction(after) / Fraction(before)
    return replace(section, wage=rounded(wage, MAX_DECIMAL_PLACES))


def _unfollowing(old: Section, new: Section, still_rated: frozenset[str]) -> Section:
    """A value that was changed stops following the rate table and the teachers' list."""
    own = {kind for kind in new.from_rates | new.from_teachers if getattr(old, kind) != getattr(new, kind)}
    own -= still_rated
    return replace(new, from_rates=new.from_rates - own, from_teachers=new.from_teachers - own) if own else new


def _paid_part(course: PlannedClass) -> int:
    paid = (course.name, course.section_id, course.units)
    return next((at for at, part in enumerate(course.sections) if (part.name, part.section_id, part.units) == paid), 0)


def _as_part(section: Section, part: PlannedSection) -> Section:
    # A run writes the unknown fee of a section that earns nothing as zero.
    fee = None if section.fee is None and not part.fee else part.fee
    return replace(
        section,
        name=part.name,
        section_id=part.section_id,
        students=part.students,
        units=part.units,
        fee=fee,
        overhead=part.overhead,
    )
