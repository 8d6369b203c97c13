"""The odds of a listing's classes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from planning.domain.classes.forming import minimum_of
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.forecast.cases import Forecast
from planning.domain.forecast.odds import Odds, Outcomes, usual_outcomes
from planning.domain.model.planned_classes import PlannedClass


class ClassOdds(NamedTuple):
    students: int
    capacity: int | None
    outcomes: Outcomes
    odds: Odds

    @property
    def is_full(self) -> bool:
        return self.students >= self.outcomes.minimum


def capacity_of(sections: Iterable[Section]) -> int | None:
    """Of a class. It is known only if that of each section is."""
    capacities = [section.capacity for section in sections]
    return None if None in capacities or not capacities else sum(filter(None, capacities))


def odds_of(sections: Sequence[Section], forecast: Forecast, outcomes: Outcomes) -> ClassOdds | None:
    """Of the class that has these sections. None if it is safely full-size."""
    students, capacity = sum(section.students for section in sections), capacity_of(sections)
    if (minimum := minimum_of(sections, outcomes.scheme)) is not None:
        outcomes = usual_outcomes(outcomes.scheme, minimum)
    if not outcomes.is_open(students):
        return None
    return ClassOdds(students, capacity, outcomes, forecast.odds(students, capacity, outcomes))


class Capacities:
    """A planned class knows no capacity, so it is looked up in the listing."""

    def __init__(self, sections: Sequence[Section]) -> None:
        self._by_class: dict[tuple[str, int], int | None] = {}
        self._by_key: dict[str, int | None] = {}
        for members in self._classes(sections):
            students, capacity = sum(one.students for one in members), capacity_of(members)
            for section in members:
                self._by_key[section.key] = self._by_class[section.key, students] = capacity

    @staticmethod
    def _classes(sections: Sequence[Section]) -> Iterator[list[Section]]:
        return ([sections[at] for at in positions] for positions in taught_together(sections))

    def __call__(self, course: PlannedClass) -> int | None:
        """Without section IDs, classes may share a name. Their sizes then tell most of them apart."""
        return self._by_class.get((course.key, course.own_students), self._by_key.get(course.key))
