"""A term's enrolment, counted on several days."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planning.domain.common.cached import cached_property

# A section that is not listed that day, or a capacity that is not known.
ABSENT = -1
MOST_COUNTED = int(np.iinfo(np.int16).max)
# A nightly import gives hundreds of days. So many add memory, and nothing to a forecast.
MOST_DAYS = 40

Counts = NDArray[np.int16]
Sizes = NDArray[np.int64]
Texts = NDArray[Any]  # Of NumPy's strings, which take a fraction of the memory of Python's.


@dataclass(frozen=True, eq=False)
class PastTerm:
    """The arrays have a row for each day and a column for each section. The last day is final."""

    name: str
    days: tuple[date, ...]  # Rising.
    section_ids: Texts
    codes: Texts
    students: Counts
    capacities: Counts
    decided: tuple[int, ...] = ()  # The columns of sections that we merged or closed, or that took others in.

    @property
    def final_day(self) -> date:
        return self.days[-1]

    @cached_property
    def totals(self) -> Sizes:
        totals: Sizes = self.students.sum(axis=1, dtype=np.int64, where=self.students > 0)
        return totals

    @property
    def final_total(self) -> int:
        return int(self.totals[-1])

    @property
    def signature(self) -> tuple[date, int]:
        return self.final_day, self.final_total

    @cached_property
    def ends(self) -> Sizes:
        """A section that is absent on the final day ended with no students."""
        ends: Sizes = np.maximum(self.students[-1], 0).astype(np.int64)
        return ends

    def listed(self, day: int) -> Sizes:
        """The columns that can be learnt from on that day. Our own decisions say nothing of what students do."""
        usable = self.students[day] != ABSENT
        usable[list(self.decided)] = False
        return np.flatnonzero(usable)

    def on_days(self, kept: list[int]) -> "PastTerm":
        days = tuple(self.days[day] for day in kept)
        return replace(self, days=days, students=self.students[kept], capacities=self.capacities[kept])

    def thinned(self) -> "PastTerm":
        return self.on_days(spread(len(self.days)))

    def comparable_days(self) -> list[int]:
        """The days with students on which most sections have an ID of the final day, and that day itself.

        On any other the IDs are of another scheme, so nearly every section would pass for cancelled.
        """
        listed = self.students != ABSENT
        found_again = (listed & listed[-1]).sum(axis=1)
        return [int(day) for day in np.flatnonzero((2 * found_again >= listed.sum(axis=1)) & (self.totals > 0))]


def spread(count: int) -> list[int]:
    """At most MOST_DAYS evenly spaced positions among `count`, with both ends."""
    return sorted({round(at) for at in np.linspace(0, count - 1, min(count, MOST_DAYS))})


def ended_before(day: date, terms: Iterable[PastTerm]) -> list[PastTerm]:
    """The only terms that a forecast on that day may see, oldest first. One that was given twice counts once."""
    distinct = {term.signature: term for term in terms if term.final_day < day}
    return [distinct[signature] for signature in sorted(distinct)]
