"""The range of profit for the plans of a run."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, Self

from django.utils import timezone

from planning.domain.common.money import plain
from planning.domain.forecast.backtest import Record
from planning.domain.forecast.classes import Capacities
from planning.domain.forecast.profit import ProfitForecast, ProfitRange
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Plan
from planning.models import Adoption, Run
from planning.services.cache import Recent
from planning.services.forecast.forecasts import SemesterForecast

_FEW_CLASSES = 1000


class PlanRange(NamedTuple):
    profit: ProfitRange
    on: date
    held: int  # Of the ranges that were tried on past terms.
    tried: int

    def to_json(self) -> list[Any]:
        *amounts, chance = self.profit
        return [list(map(plain, amounts)), chance, self.on.isoformat(), self.held, self.tried]

    @classmethod
    def from_json(cls, stored: list[Any]) -> Self:
        amounts, chance, on, held, tried = stored
        low, middle, high = map(Decimal, amounts)
        return cls(ProfitRange(low, middle, high, chance), date.fromisoformat(on), held, tried)


class RunForecast(NamedTuple):
    profit: ProfitForecast
    on: date
    record: Record


_recent: Recent[ProfitForecast] = Recent()


def run_forecast(run: Run, inputs: Inputs, any_plan: Plan) -> RunForecast | None:
    """On the latest counts, or on those of its own day for a run that is out of date."""
    semester = run.semester
    ahead = SemesterForecast(semester, timezone.localdate(run.created_at) if run.is_out_of_date else None)
    if not (inputs.courses and (forecast := ahead.trusted)):
        return None
    # Capacities are in no fingerprint, so they are looked up each time, and are part of the key.
    capacity_of = Capacities(semester.records.in_planned_classes().stored().sections)
    key = run.pk, run.created_at, forecast, tuple(map(capacity_of, inputs.courses))
    profit = _recent.get(
        key, lambda: ProfitForecast(inputs, forecast, capacity_of, any_plan), small=len(inputs.courses) <= _FEW_CLASSES
    )
    return RunForecast(profit, forecast.on, ahead.record)


def plan_range(run: Run, inputs: Inputs, plan: Plan) -> PlanRange | None:
    if not (found := run_forecast(run, inputs, plan)):
        return None
    return PlanRange(found.profit.range_of(plan), found.on, found.record.ranges_held, len(found.record.ranges))


def adopted_range(adoption: Adoption) -> PlanRange | None:
    return PlanRange.from_json(adoption.profit_range) if adoption.profit_range else None
