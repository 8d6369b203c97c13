"""The classes that one student would take into another band."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from planning.domain.classes.forming import Standing
from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.allotment import Allotment
from planning.domain.enrolment.moves import UnplannedClass
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Scheme


class Edge(NamedTuple):
    taught: PlannedClass | UnplannedClass
    sessions: int
    grows: bool
    band: str  # That it would be in.
    would_get: int | None  # None if its degree or category is not known.


def edges_of(allotment: Allotment, unplanned: Iterable[UnplannedClass]) -> list[Edge]:
    """First those whose sessions would change most."""
    edges = [*_of_small_classes(allotment), *_of_full_classes(allotment, unplanned)]
    return sorted(edges, key=lambda edge: (-abs((edge.would_get or edge.sessions) - edge.sessions), edge.taught.name))


def _of_small_classes(allotment: Allotment) -> Iterator[Edge]:
    scheme = allotment.today.scheme
    for course in allotment.today.courses:
        for size in (course.students - 1, course.students + 1):
            band = scheme.band_of(size, course.minimum)
            if size >= scheme.full_size(course.minimum) or band not in (None, course.group.band):
                label = scheme.band_labels[band - 1] if band else _("Full size")
                gets, would_get = allotment.of(course).sessions, allotment.of(course, size).sessions
                yield Edge(course, gets, size > course.students, label, would_get)


def _of_full_classes(allotment: Allotment, unplanned: Iterable[UnplannedClass]) -> Iterator[Edge]:
    scheme = allotment.today.scheme
    hosts = {(merge.host.name, merge.host.section_id) for merge in allotment.today.applied.merges if merge.host}
    for course, full_term in allotment.today.applied.filled:
        if label := _band_with_one_less(course, scheme):
            yield Edge(course, full_term, False, label, allotment.of(course, course.students - 1).sessions)
    for taught in unplanned:
        if (taught.name, taught.section_id) in hosts:
            continue  # It has more students than the listing says.
        if taught.standing == Standing.FULL_SIZE and taught.units and (label := _band_with_one_less(taught, scheme)):
            size, degree, category = taught.students - 1, taught.degree, taught.category
            gets = allotment.at_size(size, degree, category, taught.minimum).sessions if degree and category else None
            yield Edge(taught, allotment.today.full_term_sessions, False, label, gets)


def _band_with_one_less(taught: PlannedClass | UnplannedClass, scheme: Scheme) -> str:
    """Of a full-size class. Empty if it would not be planned then either."""
    band = scheme.band_of(taught.students - 1, taught.minimum)
    return scheme.band_labels[band - 1] if band else ""
