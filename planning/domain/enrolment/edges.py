"""The classes that one student would take into another band."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from planning.domain.classes.forming import Standing
from planning.domain.courses import Course
from planning.domain.enrolment.allotment import Allotment
from planning.domain.enrolment.moves import Unplanned
from planning.domain.text import gettext as _


class Edge(NamedTuple):
    taught: Course | Unplanned
    sessions: int
    grows: bool
    band: str  # That it would be in.
    would_get: int | None  # None if its degree or category is not known.


def edges_of(allotment: Allotment, unplanned: Iterable[Unplanned]) -> list[Edge]:
    """First those whose sessions would change most."""
    edges = [*_of_small_classes(allotment), *_of_full_classes(allotment, unplanned)]
    return sorted(edges, key=lambda edge: (-abs((edge.would_get or edge.sessions) - edge.sessions), edge.taught.name))


def _of_small_classes(allotment: Allotment) -> Iterator[Edge]:
    scheme = allotment.today.scheme
    for course in allotment.today.courses:
        for size in (course.students - 1, course.students + 1):
            band = scheme.band_of(size)
            if size > scheme.bands[-1].most or band not in (None, course.group.band):
                label = scheme.bands[band - 1].label if band else _("Full size")
                gets, would_get = allotment.of(course).sessions, allotment.of(course, size).sessions
                yield Edge(course, gets, size > course.students, label, would_get)


def _of_full_classes(allotment: Allotment, unplanned: Iterable[Unplanned]) -> Iterator[Edge]:
    last = allotment.today.scheme.bands[-1]
    hosts = {(merge.host.name, merge.host.section_id) for merge in allotment.today.applied.merges if merge.host}
    for taught in unplanned:
        if (taught.name, taught.section_id) in hosts:
            continue  # It has more students than the listing says.
        if taught.standing == Standing.FULL_SIZE and taught.students == last.most + 1 and taught.units:
            degree, category = taught.degree, taught.category
            would_get = allotment.at_size(last.most, degree, category).sessions if degree and category else None
            yield Edge(taught, allotment.today.full_term_sessions, False, last.label, would_get)
