"""The forecast's own record: each past term is forecast from earlier ones only, and compared with how it ended."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.domain.common.cached import cached_property
from planning.domain.forecast.cases import Forecast, forecast_on
from planning.domain.forecast.endings import HIGH, LOW, draw_endings, ending_at
from planning.domain.forecast.odds import SAFE_MARGIN, Outcomes
from planning.domain.forecast.terms import ABSENT, PastTerm, Sizes, ended_before

# A final count is taken about two weeks into term, so these are about six, four, two and one weeks before it starts.
WEEKS_BEFORE_THE_END = (8, 6, 4, 3)
_CALIBRATION_STEPS = 5


class StudentRange(NamedTuple):
    low: int
    high: int
    actual: int

    @property
    def held(self) -> bool:
        return self.low <= self.actual <= self.high


@dataclass(frozen=True, eq=False)
class Trial:
    """One day of a past term. The arrays have an entry for each section that would have had odds."""

    term: PastTerm
    day: date
    outcomes: Outcomes
    students: Sizes
    ended_with: Sizes
    ends: list[Sizes]
    odds: NDArray[np.float64]

    @cached_property
    def error(self) -> float:
        return self._summed_error(self.odds)

    @cached_property
    def unchanged_error(self) -> float:
        return self._summed_error(np.eye(self.outcomes.count)[self.outcomes.of(self.students)])

    def _summed_error(self, odds: NDArray[np.float64]) -> float:
        """The ranked probability score: 0 for a sure and right forecast, 1 for a sure one at the wrong extreme."""
        happened = np.eye(self.outcomes.count)[self.outcomes.of(self.ended_with)]
        return float(((odds - happened).cumsum(axis=1) ** 2).sum()) / (self.outcomes.count - 1)

    @property
    def small(self) -> Sizes:
        return np.flatnonzero((self.students > 0) & (self.students < self.outcomes.minimum))

    @cached_property
    def student_range(self) -> StudentRange | None:
        """Of the students in that day's small sections. A history has no fees or wages to price them with."""
        if not len(small := self.small):
            return None
        totals = draw_endings([self.ends[at] for at in small]).sum(axis=0, dtype=np.int64)
        low, high = (int(totals[ending_at(share, totals)]) for share in (LOW, HIGH))
        return StudentRange(low, high, int(self.ended_with[small].sum()))


class CalibrationRow(NamedTuple):
    least: float
    most: float
    cases: int
    said: float  # The mean chance to fill.
    filled: float


@dataclass(frozen=True)
class Record:
    trials: tuple[Trial, ...]

    @property
    def cases(self) -> int:
        return sum(len(trial.students) for trial in self.trials)

    @property
    def error(self) -> float:
        return sum(trial.error for trial in self.trials) / self.cases

    @property
    def unchanged_error(self) -> float:
        """That of “every class stays as it is”."""
        return sum(trial.unchanged_error for trial in self.trials) / self.cases

    @property
    def improvement(self) -> float | None:
        return 1 - self.error / self.unchanged_error if self.unchanged_error else None

    @property
    def is_better(self) -> bool | None:
        """None if nothing could be tried."""
        return self.error < self.unchanged_error if self.trials else None

    @property
    def ranges(self) -> list[StudentRange]:
        return [found for trial in self.trials if (found := trial.student_range)]

    @property
    def ranges_held(self) -> int:
        return sum(found.held for found in self.ranges)

    def by_term(self) -> list[tuple[PastTerm, "Record"]]:
        terms = dict.fromkeys(trial.term for trial in self.trials)
        return [(term, Record(tuple(trial for trial in self.trials if trial.term is term))) for term in terms]

    def calibration(self, steps: int = _CALIBRATION_STEPS) -> list[CalibrationRow]:
        said = np.concatenate([trial.odds[:, -1] for trial in self.trials])
        filled = np.concatenate([trial.ended_with >= trial.outcomes.minimum for trial in self.trials])
        step_of = np.minimum((said * steps).astype(np.int64), steps - 1)
        return [
            CalibrationRow(
                step / steps, (step + 1) / steps, count, *(float(one[step_of == step].mean()) for one in (said, filled))
            )
            for step, count in sorted(Counter(step_of.tolist()).items())
        ]

    def calibration_error(self, steps: int = _CALIBRATION_STEPS) -> float:
        """How far the chance to fill was from the share that filled, on average over the cases."""
        return sum(row.cases * abs(row.said - row.filled) for row in self.calibration(steps)) / self.cases


def backtest(history: Sequence[PastTerm], outcomes: Outcomes) -> Record:
    terms = ended_before(date.max, history)
    return Record(tuple(trial for term in terms for trial in _trials(term, terms, outcomes)))


def _trials(term: PastTerm, history: Sequence[PastTerm], outcomes: Outcomes) -> Iterator[Trial]:
    days_left = np.array([(term.final_day - day).days for day in term.days[:-1]])
    for day in sorted({int(np.abs(days_left - 7 * weeks).argmin()) for weeks in WEEKS_BEFORE_THE_END}):
        listed = term.listed(day)
        columns = listed[term.students[day, listed] < outcomes.minimum + SAFE_MARGIN]
        if len(columns) and (forecast := forecast_on(term.days[day], int(term.totals[day]), history)):
            yield _trial(term, day, columns, forecast, outcomes)


def _trial(term: PastTerm, day: int, columns: Sizes, forecast: Forecast, outcomes: Outcomes) -> Trial:
    columns = columns[np.lexsort((term.capacities[day, columns], term.students[day, columns]))]
    students = term.students[day, columns].astype(np.int64)
    kinds = Counter(zip(students.tolist(), term.capacities[day, columns].tolist(), strict=True))
    ends = [forecast.ends(size, None if seats == ABSENT else seats) for size, seats in kinds]
    lengths = np.array([len(one) for one in ends])
    cells = np.repeat(np.arange(len(ends)), lengths) * outcomes.count + outcomes.of(np.concatenate(ends))
    odds = np.bincount(cells, minlength=len(ends) * outcomes.count).reshape(len(ends), -1) / lengths[:, None]
    kind_of = np.repeat(np.arange(len(ends)), list(kinds.values()))
    each = [ends[kind] for kind in kind_of.tolist()]
    return Trial(term, term.days[day], outcomes, students, term.ends[columns], each, odds[kind_of])
