from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planning.domain.model.inputs import Bounds, Counting, Rules
from planning.domain.model.problem import build_problem
from planning.solver.repair import ContradictoryBoundsError
from tests.support.builders import course, front_of, inputs_of, pairs
from tests.support.exact_method import exact_front, keeps_rules
from tests.support.strategies import FAIR_RULES, HUGE_WAGES, RULES, TYING_WAGES, semesters


def assert_exact(inputs):
    front = front_of(inputs)
    assert [(sessions, Fraction(profit)) for sessions, profit in pairs(front)] == exact_front(inputs)
    assert front.complete
    assert all(keeps_rules(inputs.rules, plan.by_group) for plan in front)


@given(semesters())
@settings(max_examples=150)
def test_missing_groups_and_fractional_units(inputs):
    assert_exact(inputs)


@given(semesters(wages=TYING_WAGES, units=st.just(Decimal(1))))
def test_ties_and_zero_wages(inputs):
    assert_exact(inputs)


@given(semesters(wages=HUGE_WAGES, units=st.sampled_from([Decimal(1), Decimal(2)]), rules=RULES | FAIR_RULES))
def test_amounts_past_two_to_the_53(inputs):
    assert_exact(inputs)


@given(semesters(countings=list(Counting)))
def test_weights(inputs):
    assert_exact(inputs)


@given(semesters(rules=FAIR_RULES, countings=list(Counting)))
def test_fairness_rule(inputs):
    assert_exact(inputs)


@given(semesters(rules=RULES | FAIR_RULES, may_contradict=True))
@settings(max_examples=150)
def test_contradictions_are_found_exactly_when_there_is_no_plan_and_mended_by_the_smallest_change(inputs):
    if exact_front(inputs):
        assert_exact(inputs)
        return
    with pytest.raises(ContradictoryBoundsError) as raised:
        front_of(inputs)
    repairs = raised.value.repairs
    mended = {repair.totals.group: Bounds(repair.lower, repair.upper) for repair in repairs}
    assert exact_front(replace(inputs, bounds=inputs.bounds | mended))

    groups = build_problem(inputs).groups
    least = min(
        sum(
            max(0, totals.lower - count) + max(0, count - totals.upper)
            for totals, count in zip(groups, counts, strict=True)
        )
        for counts in product(range(5), repeat=len(groups))
        if keeps_rules(inputs.rules, {totals.group: count for totals, count in zip(groups, counts, strict=True)})
    )
    assert sum(repair.totals.lower - repair.lower + repair.upper - repair.totals.upper for repair in repairs) == least


@given(semesters(countings=list(Counting)))
@settings(max_examples=60)
def test_dropping_a_rule_never_loses_sessions_at_any_floor(inputs):
    fronts = {
        (size, degree): front_of(replace(inputs, rules=Rules(size, degree)))
        for size, degree in product([True, False], repeat=2)
    }
    for (strict, strict_front), (loose, loose_front) in product(fronts.items(), repeat=2):
        if loose[0] <= strict[0] and loose[1] <= strict[1]:
            for plan in strict_front:
                assert loose_front.with_at_least_profit(plan.profit).sessions >= plan.sessions


@pytest.mark.parametrize(
    "inputs",
    [
        pytest.param(inputs_of(course()), id="a single course"),
        pytest.param(inputs_of(course(wage=0), course("2.1.1", wage=0)), id="every wage zero"),
        pytest.param(inputs_of(course(fee=1), course("3.2.1", fee=1)), id="no profitable plan"),
        pytest.param(inputs_of(course(sessions=16)), id="no room at all"),
        pytest.param(inputs_of(course("1.2.1", wage=1), course("3.1.1", wage=50)), id="rules across missing groups"),
        pytest.param(
            inputs_of(course("1.1.1", wage=10**23 + 1, fee="0.00000000000000000001"), course("1.1.2", wage=10**23)),
            id="totals past 64 bits and 28 digits",
        ),
    ],
)
def test_edge_cases(inputs):
    assert_exact(inputs)
