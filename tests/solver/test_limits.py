from dataclasses import replace
from decimal import Decimal

import pytest

from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Counting, Weighting
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group, Scheme
from planning.services.example import fitted_semester
from planning.solver import schedule
from planning.solver.front import solve_front
from planning.solver.verify import InvalidFrontError, verify_front
from tests.support.builders import course, front_of, inputs_of, pairs
from tests.support.exact_method import keeps_rules
from tests.support.slow import slow_semester


@pytest.fixture(autouse=True)
def _nothing_remembered():
    schedule.forget_parts()


def test_a_front_cut_short_is_partial_and_is_not_remembered():
    inputs = slow_semester(categories=1)
    partial = solve_front(build_problem(inputs), time_limit=0)
    assert not partial.complete
    assert all(keeps_rules(inputs.rules, plan.by_group) for plan in partial)
    assert not solve_front(build_problem(inputs), time_limit=0).complete


def test_raising_from_the_progress_report_cancels():
    def cancel(share):
        raise KeyError(share)

    with pytest.raises(KeyError) as raised:
        solve_front(build_problem(slow_semester()), on_progress=cancel)
    assert 0 <= raised.value.args[0] < 1


def test_finished_parts_are_not_solved_again():
    problem = build_problem(fitted_semester())
    first = solve_front(problem)
    again = solve_front(problem, time_limit=0)
    assert again.complete
    assert pairs(again) == pairs(first)


def _thirty_groups_times(categories, **settings):
    scheme = Scheme(degrees=tuple("ABCDEFGHIJ"), categories=tuple(map(str, range(categories))))
    return inputs_of(*(course(group.id) for group in scheme.groups()), scheme=scheme, **settings)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        (inputs_of(), "no intensive courses"),
        (_thirty_groups_times(17), "510 groups; the limit is 500"),
        (_thirty_groups_times(4, full_term_sessions=200), "23,760 sessions open over all groups; the limit is 20,000"),
        (inputs_of(course(), bounds={"1.1.1": (0, 201)}), "between 0 and 200 sessions"),
        (
            inputs_of(course(), weighting=Weighting(Counting.TYPED, {Group(1, 1, 1): 10**6 + 1})),
            "between 1 and 1,000,000",
        ),
        (inputs_of(course(wage=10**22 + 1), course("2.1.1", wage=10**22)), "too many digits"),
    ],
)
def test_what_is_too_large_is_refused(inputs, message):
    with pytest.raises(PlanningError, match=message):
        front_of(inputs)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"table": bytes([2, 17])}, "bounds"),
        ({"table": bytes([3, 2])}, "rule"),
        ({"sessions": (5,)}, "wrong totals"),
        ({"profits": (Decimal("660.01"),)}, "wrong totals"),
        ({"sessions": (4, 4), "profits": (Decimal(660),) * 2, "table": bytes([2] * 4)}, "beats another"),
    ],
)
def test_the_check_catches_a_wrong_front(change, message):
    inputs = inputs_of(course(), course("2.1.1"), full_term_sessions=2, bounds={"1.1.1": (2, 3), "2.1.1": (2, 3)})
    right = replace(front_of(inputs), sessions=(4,), profits=(Decimal(660),), table=bytes([2, 2]))
    verify_front(build_problem(inputs), right)
    with pytest.raises(InvalidFrontError, match=message):
        verify_front(build_problem(inputs), replace(right, **change))
