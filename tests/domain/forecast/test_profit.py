from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from planning.domain.forecast import endings, profit
from planning.domain.forecast.cases import forecast_on
from planning.domain.forecast.profit import ProfitForecast, profit_with
from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass, PlannedSection
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group, Scheme
from planning.services.example import fitted_semester
from planning.solver.front import solve_front
from tests.support.forecast import AUTUMNS, plain_term, synthetic_history

ON = date(2023, 8, 18)
PLAIN = forecast_on(ON, 2780, [plain_term(AUTUMNS[0])])


def course(students, sessions, **more):
    """It earns 300 a student, and a session costs 30."""
    group = Group(Scheme().band_of(students), 1, 1)
    return PlannedClass(f"KIT-{students}", group, Decimal(3), students, sessions, Decimal(100), Decimal(10), **more)


def forecast_of(inputs, forecast=PLAIN):
    front = solve_front(build_problem(inputs))
    return ProfitForecast(inputs, forecast, lambda course: 30, front[0]), front


def test_each_class_is_priced_where_it_ends():
    inputs = Inputs((course(2, 4), course(7, 8), course(4, 6, own_sessions=11)), fixed_cost=Decimal(50))
    plan = solve_front(build_problem(inputs))[0]
    assert profit_with(inputs, plan, [2, 7, 4]) == plan.profit
    # Cancelled; in a band that had no class, so with the next larger band's sessions; the exception holds.
    assert profit_with(inputs, plan, [0, 5, 9]) == 14 * 300 - (8 + 11) * 30 - 50
    # Filled, which ends the exception.
    assert profit_with(inputs, plan, [10, 1, 12]) == 23 * 300 - (16 + 4 + 16) * 30 - 50


def test_a_salary_is_paid_wherever_its_class_ends_and_a_level_has_its_own_full_size():
    inputs = Inputs((course(7, 8, salaried=True), course(7, 8, minimum=15), course(7, 8, minimum=8)))
    found, front = forecast_of(inputs)
    salary = 16 * 30
    assert profit_with(inputs, front[0], [0, 12, 8]) == 20 * 300 - (8 + 16) * 30 - salary
    assert profit_with(inputs, front[0], [12, 15, 7]) == 34 * 300 - (16 + 8) * 30 - salary
    exact = found.range_of(front[0])
    assert found.rough_range(front[0]) == (exact.low, exact.high)


def test_students_who_moved_in_stay_whatever_the_host_does():
    own = PlannedSection("Own", "", 3, Decimal(3), Decimal(100), None)
    inputs = Inputs((course(2, 4), course(5, 6, sections=(own, replace(own, students=2, moved_in=True)))))
    plan = solve_front(build_problem(inputs))[0]
    assert [profit_with(inputs, plan, [0, size]) for size in (0, 8)] == [-4 * 30, 8 * 300 - 16 * 30]


def test_percentiles_and_the_chance_of_a_loss(monkeypatch):
    monkeypatch.setattr(endings, "SHARED_ERROR", 1e-9)
    found, front = forecast_of(Inputs((course(7, 8),), fixed_cost=Decimal(2500)))
    stays, fills = 8 * 300 - 8 * 30 - 2500, 12 * 300 - 16 * 30 - 2500
    assert found.range_of(front[0]) == (stays, fills, fills, 0.3)


def test_a_range_is_shown_no_finer_than_it_is_known():
    found = profit.ProfitRange(Decimal("237981.28"), Decimal("288488.81"), Decimal("321363.35"), 0)
    assert list(map(str, found.roughly()[:3])) == ["238000", "288000", "321000"]


def test_the_shared_error_keeps_a_large_total_uncertain():
    found, front = forecast_of(Inputs((course(4, 6),) * 400))
    low, _middle, high, _loss = found.range_of(front[0])
    assert 0.14 < (high - low) / (400 * 4 * 300) < 0.18


@pytest.fixture(scope="module")
def example():
    return forecast_of(fitted_semester(), forecast_on(ON, 1600, synthetic_history(2)))


def test_the_band_equals_the_ledger_for_every_plan(example):
    found, front = example
    for plan in front:
        exact = found.range_of(plan)
        assert found.rough_range(plan) == pytest.approx((float(exact.low), float(exact.high)), rel=1e-12)


def test_the_order_of_the_classes_does_not_matter(example):
    found, front = example
    turned = replace(found.inputs, courses=found.inputs.courses[::-1])
    again, _front = forecast_of(turned, forecast_on(ON, 1600, synthetic_history(2)))
    assert again.range_of(front[5]) == found.range_of(front[5])


@pytest.mark.parametrize("most_tried", [1000, 7])
def test_the_most_sessions_that_keep_a_profit(example, most_tried, monkeypatch):
    monkeypatch.setattr(profit, "_MOST_PLANS_TRIED", most_tried)
    found, front = example
    floor = found.range_of(front[20]).low
    assert found.keeping(floor, front) == front[20]
    assert found.keeping(floor + Decimal("0.01"), front) == front[19]
    assert found.keeping(found.range_of(front[0]).low + 1, front) is None
