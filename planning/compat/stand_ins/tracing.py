"""Tracing small classes, as the lines that they have in a ledger."""

from collections.abc import Sequence

from planning.domain.common.money import ZERO
from planning.domain.enrolment.moves import UnplannedClass
from planning.domain.model.ledger import Line, small_class_lines
from planning.domain.model.planned_classes import PlannedClass
from planning.models.sections import SectionQuerySet
from planning.services.after_adoption.tracing import Trace, sections_outside, trace_lines


def _lines(courses: Sequence[PlannedClass]) -> list[Line]:
    return small_class_lines(courses, lambda course: 0, ZERO)


def outside_of(courses: Sequence[PlannedClass], records: SectionQuerySet) -> list[Trace]:
    return sections_outside(_lines(courses), records)


def trace(
    then: Sequence[PlannedClass], now: Sequence[PlannedClass], outside: Sequence[Trace]
) -> dict[int, int | UnplannedClass]:
    return trace_lines(_lines(then), _lines(now), outside)
