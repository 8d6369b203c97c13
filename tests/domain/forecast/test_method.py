from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from planning.domain.forecast.backtest import backtest
from planning.domain.forecast.cases import forecast_on
from planning.domain.forecast.odds import Outcomes, chance_of_more_than, usual_outcomes
from planning.domain.forecast.wording import in_ten, verdict
from planning.domain.model.scheme import Band, Scheme
from tests.support.forecast import AUTUMNS, plain_term, synthetic_history, term

ON = date(2023, 8, 18)
OUTCOMES = usual_outcomes(Scheme())


def odds(forecast, students, capacity=30):
    return OUTCOMES.odds(forecast.ends(students, capacity)).shares


def test_odds_are_the_shares_of_the_like_cases():
    past = plain_term(AUTUMNS[0])
    forecast = forecast_on(ON, 2780, [past])
    assert forecast.progress.share == 2780 / 3480
    assert odds(forecast, 7) == [0, 0, 0, 0.3, 0.7]
    assert odds(forecast, 2) == [0.5, 0.5, 0, 0, 0]
    assert odds(forecast, 1) == [0.5, 0.5, 0, 0, 0]  # A cancellation stays one.
    assert odds(forecast, 9) == [0, 0, 0, 0, 1]
    cases = forecast.like_cases(8, 30)
    assert {(case.students, case.ended_with, case.would_end_with) for case in cases} == {(7, 12, 13), (7, 8, 9)}


def test_a_class_passes_its_capacity_only_if_its_like_cases_did():
    assert odds(forecast_on(ON, 2780, [plain_term(AUTUMNS[0])]), 7, capacity=8)[-1] == 0
    overbooked = term(AUTUMNS[0], [(7, 12)] * 20, capacity=8)
    assert odds(forecast_on(ON, 140, [overbooked]), 7, capacity=8)[-1] == 1


def test_capacity_chooses_among_cases_of_one_size():
    roomy, tight = term(AUTUMNS[0], [(7, 12)] * 70, capacity=40), term(AUTUMNS[1], [(7, 7)] * 70, capacity=12)
    forecast = forecast_on(ON, 490, [roomy, tight], expected_total=600)
    assert [odds(forecast, 7, capacity)[-1] for capacity in (40, 12, None)] == [1, 0, 0.5]


def test_days_are_matched_by_progress_and_not_by_the_calendar():
    past = term(AUTUMNS[3], [(5, 10, 10)] * 80 + [(2, 5, 5)] * 80)
    eight_weeks_before = date(2023, 7, 21)
    assert odds(forecast_on(eight_weeks_before, 560, [past]), 5)[-1] == 1
    assert odds(forecast_on(eight_weeks_before, 1200, [past]), 5)[-1] == 0


def test_the_like_term_is_the_latest_at_this_time_of_year():
    sizes = {date(2021, 9, 15): 10, date(2022, 9, 10): 20, date(2023, 1, 25): 30, date(2022, 7, 20): 2}
    history = [term(day, [(size // 2, size)] * 10, weeks_apart=8) for day, size in sizes.items()]
    assert forecast_on(ON, 150, history).progress.expected_total == 200
    assert forecast_on(date(2023, 12, 20), 150, history).progress.expected_total == 300
    # Summer school and autumn enrol at once.
    assert [forecast_on(date(2023, 7, 18), total, history).progress.expected_total for total in (19, 110)] == [20, 200]
    lost = forecast_on(date(2023, 4, 1), 150, history).progress
    assert (lost.expected_total, lost.same_season) == (300, False)
    assert forecast_on(ON, 150, history, expected_total=250).progress.share == 0.6


def test_a_listing_far_from_every_past_day_is_flagged():
    assert [forecast_on(ON, total, [plain_term(AUTUMNS[0])]).progress.is_far for total in (300, 2700)] == [True, False]


def test_our_own_decisions_are_not_learnt_from():
    past = replace(plain_term(AUTUMNS[0]), decided=tuple(range(100, 140)))
    assert odds(forecast_on(ON, 2780, [past]), 2)[0] == 0


def test_a_term_that_had_not_ended_is_never_seen():
    earlier, running = plain_term(AUTUMNS[0]), term(ON, [(7, None)] * 390 + [(50, 3480)])
    assert odds(forecast_on(ON, 2780, [earlier, running]), 7) == odds(forecast_on(ON, 2780, [earlier]), 7)
    assert forecast_on(ON, 2780, [running]) is None


def test_later_counts_do_not_leak_into_a_backtest():
    history = synthetic_history(3)
    students = history[1].students.copy()
    students[-1] = students[-1] // 2 + 9
    changed = [history[0], replace(history[1], students=students), replace(history[2], students=students[::-1])]
    before, after = (backtest(terms, OUTCOMES).by_term()[0][1] for terms in (history, changed))
    assert len(before.trials) == 4
    assert all(np.array_equal(one.odds, other.odds) for one, other in zip(before.trials, after.trials, strict=True))
    assert [one[:2] for one in before.ranges] == [one[:2] for one in after.ranges]
    assert after.error > 2 * before.error


def test_the_order_of_rows_and_files_does_not_matter():
    history = synthetic_history(3)
    turned = [replace(one, students=one.students[:, ::-1], capacities=one.capacities[:, ::-1]) for one in history[::-1]]
    first, second = (forecast_on(ON, 1500, terms) for terms in (history, [*turned, history[0]]))
    assert all(odds(first, size, 20) == odds(second, size, 20) for size in range(15))


def test_the_score_equals_a_calculation_by_hand():
    record = backtest([plain_term(day) for day in AUTUMNS[:2]], OUTCOMES)
    # Only one of the four steps between outcomes is ever in doubt.
    assert record.cases == 260
    assert record.error == pytest.approx((70 * 0.3**2 + 30 * 0.7**2 + 80 * 0.5**2) / 4 / 260)
    assert record.unchanged_error == pytest.approx((70 + 40) / 4 / 260)
    assert record.calibration_error() == pytest.approx(0)
    assert (record.is_better, record.ranges_held, len(record.ranges)) == (True, 1, 1)


def test_it_says_when_it_is_no_better_or_untested():
    still = term(AUTUMNS[1], [(7, 7)] * 100 + [(20, 27)] * 100)
    record = backtest([plain_term(AUTUMNS[0]), still], OUTCOMES)
    assert (record.is_better, record.improvement) == (False, None)
    assert "gives no advice" in verdict(record)
    assert backtest([still], OUTCOMES).is_better is None
    overlapping = plain_term(AUTUMNS[1] - timedelta(days=3))
    assert backtest([overlapping, still], OUTCOMES).is_better is None


def test_outcomes_follow_the_bands_and_the_minimum():
    sizes = np.arange(13)
    assert OUTCOMES.of(sizes).tolist() == [0, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4]
    assert Outcomes(Scheme(), 5).of(sizes).tolist() == [0, 1, 1, 2, 2, *[4] * 8]
    assert Outcomes(Scheme(), 12).of(sizes).tolist()[9:] == [3, 3, 3, 4]
    assert usual_outcomes(Scheme((Band(2, 3), Band(6, 7)))).of(sizes).tolist()[:9] == [0, 1, 1, 1, 2, 2, 2, 2, 3]
    assert [OUTCOMES.is_open(size) for size in (0, 14, 15)] == [True, True, False]


def test_the_chance_to_run_out_of_seats():
    assert chance_of_more_than(10, [np.array([0, 4]), np.array([6, 7, 7, 12])]) == 0.5


def test_chances_in_words():
    assert [in_ten(chance) for chance in (0, 0.05, 0.68, 1)] == [
        "fewer than 1 of 10 cases", "about 1 of 10 cases", "about 7 of 10 cases", "more than 9 of 10 cases",
    ]  # fmt: skip
