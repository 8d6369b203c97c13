"""Keeping a semester's counts day by day, and telling when they are final."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.forecast.terms import ABSENT, MOST_COUNTED, Counts

ADD_AND_DROP = timedelta(weeks=2)
_QUIET = timedelta(days=30)


class CountedSection(NamedTuple):
    """A column of a term's counts. A section keeps its column through the term, listed or not."""

    identity: Identity
    code: str

    @property
    def label(self) -> str:
        return self.identity.section_id or self.identity.name


def columns_of(known: Sequence[CountedSection], finder: SectionFinder) -> dict[int, int]:
    """The column of each of the finder's sections that has one, by its position."""
    columns: dict[int, int] = {}
    found = [finder.find(one.identity) for one in known]
    # Sections that nothing tells apart are taken in their order, after all that are sure.
    for column in sorted(range(len(known)), key=lambda at: found[at].ambiguous):
        position = next((at for at in found[column].candidates if at not in columns), None)
        if position is not None:
            columns[position] = column
    return columns


def count_day(known: Sequence[CountedSection], sections: Sequence[Section]) -> tuple[list[CountedSection], Counts]:
    """The columns with any new ones added, and a row each of students and capacities."""
    finder, counted = SectionFinder(sections), list(known)
    columns = columns_of(known, finder)
    for position, section in enumerate(sections):
        identity = Identity(section.section_id, section.name) if section.section_id else finder.identity(position)
        column = columns.setdefault(position, len(counted))
        counted[column : column + 1] = [CountedSection(identity, section.code)]
    counts = np.full((2, len(counted)), ABSENT, np.int16)
    order = [columns[position] for position in range(len(sections))]
    counts[0, order] = [min(section.students, MOST_COUNTED) for section in sections]
    counts[1, order] = [ABSENT if one.capacity is None else min(one.capacity, MOST_COUNTED) for one in sections]
    return counted, counts


def has_ended(first_count: date, last_count: date, starts_on: date | None, today: date) -> bool:
    """Whether a semester's counts can be taken as final, where nobody has said."""
    is_quiet = today - last_count > _QUIET
    if starts_on is None:
        return is_quiet and last_count - first_count >= ADD_AND_DROP
    return last_count - starts_on >= ADD_AND_DROP or (is_quiet and last_count >= starts_on)


def until_final(days: Sequence[date], starts_on: date | None, census: date | None) -> Sequence[date]:
    """Imports may go on all term, but who leaves after adding and dropping changes no plan."""
    if census:
        return [day for day in days if day <= census]
    late = [at for at, day in enumerate(days) if starts_on and day - starts_on >= ADD_AND_DROP]
    return days[: late[0] + 1] if late else days
