"""The like cases of a class: past sections of about its size and capacity, at the same progress."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.domain.forecast.odds import Odds, Outcomes
from planning.domain.forecast.progress import EnrolmentProgress, LikeDay, progress_of
from planning.domain.forecast.terms import ABSENT, MOST_COUNTED, PastTerm, Sizes, ended_before

LIKE_CASES = 60
_FEWEST_LIKE_CASES = 10
_UNKNOWN_CAPACITY_DISTANCE = 0.5
_KEY_BASE = MOST_COUNTED + 2


class LikeCase(NamedTuple):
    term: str
    day: date
    section_id: str
    code: str
    capacity: int | None
    students: int
    ended_with: int
    would_end_with: int  # Today's class, after the same change.


class Forecast:
    """Where a class of any size and capacity may end, seen from one day."""

    def __init__(self, on: date, progress: EnrolmentProgress) -> None:
        self.on, self.progress = on, progress
        columns = [(like, like.term.listed(like.day)) for like in progress.like_days]
        self._like_day = np.repeat(np.arange(len(columns)), [len(listed) for _like, listed in columns])
        self._column = np.concatenate([listed for _like, listed in columns])
        self._size = _joined(like.term.students[like.day, listed] for like, listed in columns)
        self._capacity = _joined(like.term.capacities[like.day, listed] for like, listed in columns)
        self._end = _joined(like.term.ends[listed] for like, listed in columns)
        # Capacities get raised, so a class may pass its own by as much as its like case did.
        self._beyond_seats = np.where(
            self._capacity > 0, np.maximum(self._end - np.maximum(self._capacity, self._size), 0), MOST_COUNTED
        )
        # Cases of one size and capacity are equally near to anything, so distances are found once for each such kind.
        keys = self._size * _KEY_BASE + self._capacity - ABSENT
        self._by_kind = np.argsort(keys, kind="stable")
        kinds, self._first, self._count = np.unique(keys[self._by_kind], return_index=True, return_counts=True)
        self._kind_size, capacities = _scaled_size(kinds // _KEY_BASE), kinds % _KEY_BASE + ABSENT
        self._kind_capacity = np.where(capacities == ABSENT, np.nan, np.log1p(np.maximum(capacities, 0)))
        # In a short history, sixty cases would be most of the institute, whatever their size.
        self._wanted = min(LIKE_CASES, max(len(keys) // 4, _FEWEST_LIKE_CASES), len(keys))
        self._ends: dict[tuple[int, int | None], Sizes] = {}
        self._odds: dict[tuple[int, int | None, Outcomes], Odds] = {}

    @property
    def case_count(self) -> int:
        return len(self._size)

    def ends(self, students: int, capacity: int | None) -> Sizes:
        """One final size for each like case, rising. All are equally likely."""
        if (students, capacity) not in self._ends:
            cases = self._nearest(students, capacity)
            self._ends[students, capacity] = np.sort(self._applied(cases, students, capacity))
        return self._ends[students, capacity]

    def odds(self, students: int, capacity: int | None, outcomes: Outcomes) -> Odds:
        if (key := (students, capacity, outcomes)) not in self._odds:
            self._odds[key] = outcomes.odds(self.ends(students, capacity))
        return self._odds[key]

    def like_cases(self, students: int, capacity: int | None) -> list[LikeCase]:
        """The nearest first."""
        cases = self._nearest(students, capacity)
        found = []
        for case, end in zip(cases, self._applied(cases, students, capacity).tolist(), strict=True):
            like: LikeDay = self.progress.like_days[self._like_day[case]]
            column, seats = self._column[case], int(self._capacity[case])
            names = like.term.name, like.date, str(like.term.section_ids[column]), str(like.term.codes[column])
            counts = None if seats == ABSENT else seats, int(self._size[case]), int(self._end[case])
            found.append(LikeCase(*names, *counts, end))
        return found

    def _nearest(self, students: int, capacity: int | None) -> Sizes:
        """With every case that ties with the last, so that the order of a file's rows does not matter."""
        distances = np.abs(self._kind_size - _scaled_size(students))
        if capacity is not None:
            apart = np.abs(self._kind_capacity - np.log1p(min(capacity, MOST_COUNTED)))
            distances += np.where(np.isnan(apart), _UNKNOWN_CAPACITY_DISTANCE, apart)
        # Each kind has a case at least, so no more kinds than cases are needed.
        most = min(self._wanted, len(distances)) - 1
        kinds = np.flatnonzero(distances <= np.partition(distances, most)[most])
        kinds = kinds[np.argsort(distances[kinds], kind="stable")]
        last = kinds[np.searchsorted(self._count[kinds].cumsum(), self._wanted)]
        kinds = kinds[distances[kinds] <= distances[last]]
        counts = self._count[kinds]
        offsets = np.repeat(self._first[kinds] - (counts.cumsum() - counts), counts)
        cases: Sizes = self._by_kind[offsets + np.arange(len(offsets))]
        return cases

    def _applied(self, cases: Sizes, students: int, capacity: int | None) -> Sizes:
        """Each case's later change, applied to today's size. A cancellation stays one, and nothing else becomes one."""
        ended = self._end[cases]
        ends = np.maximum(students + ended - self._size[cases], min(students, 1))
        if capacity:
            ends = np.minimum(ends, max(min(capacity, MOST_COUNTED), students) + self._beyond_seats[cases])
        return np.where(ended == 0, 0, ends)


def _joined(parts: Iterable[NDArray[np.integer]]) -> Sizes:
    return np.concatenate(list(parts)).astype(np.int64)


def _scaled_size(students: Sizes | int) -> NDArray[np.float64]:
    """A count varies by about its square root, so 1 and 2 differ more than 21 and 22."""
    scaled: NDArray[np.float64] = 2 * np.sqrt(students)
    return scaled


def forecast_on(
    on: date, total: int, history: Sequence[PastTerm], expected_total: int | None = None
) -> Forecast | None:
    """For a listing with `total` students that day. None if no term that ended before it has anything to learn from."""
    if not (terms := ended_before(on, history)):
        return None
    forecast = Forecast(on, progress_of(total, on, terms, expected_total))
    return forecast if forecast.case_count else None
