"""A semester's forecast, and whether it is good enough to advise by."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import lru_cache

from django.db.models import Sum
from django.utils import timezone

from planning.domain.common.cached import cached_property
from planning.domain.forecast.backtest import Record, backtest
from planning.domain.forecast.cases import Forecast, forecast_on
from planning.domain.forecast.odds import Outcomes, usual_outcomes
from planning.domain.forecast.terms import PastTerm
from planning.models import CountedTerm, DayCounts, Semester
from planning.services.forecast.past_terms import TermSummary, counted_terms, load_term


class ForecastState(StrEnum):
    NO_HISTORY = "no_history"
    ENDED = "ended"  # The semester's own enrolment has.
    NO_BETTER = "no_better"
    TOO_FAR = "too_far"
    READY = "ready"


@dataclass(frozen=True)
class SemesterForecast:
    semester: Semester
    as_of: date | None = None  # An earlier day than that of the latest listing, for a plan that was made then.

    @cached_property
    def terms(self) -> list[TermSummary]:
        return counted_terms(is_example=self.semester.is_example)

    @cached_property
    def own(self) -> TermSummary | None:
        return next((term for term in self.terms if term.record.semester_id == self.semester.pk), None)

    @cached_property
    def history(self) -> tuple[PastTerm, ...]:
        return tuple(filter(None, (load_term(term.key) for term in self.terms if term.has_ended)))

    @cached_property
    def record(self) -> Record:
        return _record(self.history, usual_outcomes(self.semester.scheme))

    @cached_property
    def expected_total(self) -> int | None:
        if self.own:
            return self.own.record.expected_total
        own = CountedTerm.objects.filter(semester=self.semester, is_example=self.semester.is_example)
        return own.values_list("expected_total", flat=True).first()

    @cached_property
    def forecast(self) -> Forecast | None:
        """Whatever its record."""
        others = tuple(term for term in self.history if not (self.own and term is load_term(self.own.key)))
        return _forecast(*self._day_and_total(), others, self.expected_total) if others else None

    def _day_and_total(self) -> tuple[date, int]:
        if self.own:
            days = DayCounts.objects.filter(term=self.own.record).values_list("day", "total")
            if found := days.filter(day__lte=self.as_of or date.max).last():
                return found
        return self.as_of or timezone.localdate(), self.semester.records.aggregate(sum=Sum("students"))["sum"] or 0

    @cached_property
    def state(self) -> ForecastState:
        if self._has_ended():
            return ForecastState.ENDED
        if not self.forecast:
            return ForecastState.NO_HISTORY
        if self.record.is_better is False:
            return ForecastState.NO_BETTER
        return ForecastState.TOO_FAR if self.forecast.progress.is_far else ForecastState.READY

    def _has_ended(self) -> bool:
        if not (self.own and self.own.has_ended):
            return False
        if self.as_of is None:
            return True
        term = load_term(self.own.key)
        return self.as_of >= (term.final_day if term else self.own.last_count)

    @property
    def trusted(self) -> Forecast | None:
        """The forecast, if pages may show odds and advise by it."""
        return self.forecast if self.state is ForecastState.READY else None


@lru_cache(maxsize=4)
def _record(history: tuple[PastTerm, ...], outcomes: Outcomes) -> Record:
    return backtest(history, outcomes)


@lru_cache(maxsize=8)
def _forecast(on: date, total: int, history: tuple[PastTerm, ...], expected_total: int | None) -> Forecast | None:
    return forecast_on(on, total, history, expected_total)
