"""How far enrolment has come, and the days of past terms on which it had come as far."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from math import log
from typing import NamedTuple

import numpy as np

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.forecast.terms import PastTerm

NEAR = 0.04
# Further than this from every past day, the listing is probably a part of the institute, or of another kind of term.
FAR = 0.15
_MOST_EXPECTED = 100_000_000
_YEAR = 365.25
_SEASON_DAYS = 31
# Calendars move, so they only choose among days that are about equal in progress.
_PROGRESS_OF_A_WEEK = 0.005


class LikeDay(NamedTuple):
    term: PastTerm
    day: int
    gap: float  # In progress.

    @property
    def date(self) -> date:
        return self.term.days[self.day]


@dataclass(frozen=True)
class EnrolmentProgress:
    total: int
    expected_total: int
    like_term: PastTerm
    same_season: bool  # Otherwise no past term was at this time of year, and the latest stands in.
    like_days: tuple[LikeDay, ...]

    @property
    def share(self) -> float:
        return self.total / self.expected_total

    @property
    def is_far(self) -> bool:
        return min(day.gap for day in self.like_days) > FAR


def check_expected_total(value: Decimal) -> int:
    if not 1 <= value <= _MOST_EXPECTED or value != int(value):
        raise PlanningError(_("A whole number from 1 to %(most)s is needed.") % {"most": format_number(_MOST_EXPECTED)})
    return int(value)


def progress_of(
    total: int, on: date, terms: Sequence[PastTerm], expected_total: int | None = None
) -> EnrolmentProgress:
    """`terms` ended before `on`, and run from the oldest to the latest."""
    like = _like_term(total, on, terms)
    expected = expected_total or (like or terms[-1]).final_total
    days_left = (like.final_day - _years_back(on, like)).days if like else None
    nearest = [_nearest_day(term, total / expected, days_left) for term in terms]
    near = [day for day in nearest if day.gap <= NEAR]
    return EnrolmentProgress(total, expected, like or terms[-1], like is not None, tuple(near or nearest))


def _years_back(on: date, term: PastTerm) -> date:
    """The same day of an earlier year, as near to the term as possible."""
    middle = term.days[0] + (term.final_day - term.days[0]) / 2
    return on - timedelta(round(_YEAR * max(1, round((on - middle).days / _YEAR))))


def _days_outside(on: date, term: PastTerm) -> int:
    then = _years_back(on, term)
    return max((term.days[0] - then).days, (then - term.final_day).days, 0)


def _like_term(total: int, on: date, terms: Sequence[PastTerm]) -> PastTerm | None:
    """The latest term at this time of year."""
    latest_of_seasons: list[PastTerm] = []
    for term in reversed(terms):
        if _days_outside(on, term) <= _SEASON_DAYS and not any(_end_alike(term, one) for one in latest_of_seasons):
            latest_of_seasons.append(term)

    # Students enrol for a summer school and for the autumn in the same weeks. The total tells which this is.
    def unlikeness(term: PastTerm) -> float:
        then = np.interp(_years_back(on, term).toordinal(), [day.toordinal() for day in term.days], term.totals)
        return abs(log((total + 1) / (then + 1))) + _days_outside(on, term) / _YEAR

    return min(latest_of_seasons, key=unlikeness, default=None)


def _end_alike(one: PastTerm, other: PastTerm) -> bool:
    apart = abs((one.final_day - other.final_day).days) % _YEAR
    return min(apart, _YEAR - apart) <= _SEASON_DAYS


def _nearest_day(term: PastTerm, share: float, days_left: int | None) -> LikeDay:
    gaps = np.abs(term.totals[:-1] / term.final_total - share)
    distances = gaps.copy()
    if days_left is not None:
        weeks = np.array([abs((term.final_day - day).days - days_left) / 7 for day in term.days[:-1]])
        distances += np.where(gaps <= NEAR, np.minimum(weeks * _PROGRESS_OF_A_WEEK, NEAR), NEAR)
    day = int(distances.argmin())
    return LikeDay(term, day, float(gaps[day]))
