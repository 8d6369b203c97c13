from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

from planning.domain.advice.firmness import bend_of, firmness_of
from planning.domain.advice.grid import build_grid
from planning.domain.advice.plan_summary import PlanSummary
from planning.domain.advice.recommendation import recommendation_of
from planning.domain.advice.students import student_offer
from planning.domain.advice.taught import teaching_of
from planning.domain.common.money import format_money_in_words
from planning.domain.model.conflicts import broken_rules
from planning.domain.model.inputs import Counting, Weighting
from planning.domain.model.problem import build_problem
from planning.solver.by_students import solve_by_students
from tests.support.builders import course, front_of, front_through, inputs_of

MIXED = inputs_of(
    course("1.1.1", students=1, wage=7, fee=90),
    course("3.1.2", wage=9, fee=9),
    course("2.1.3", wage=30, fee=12),
    course("3.1.3", wage=11, fee=9),
    full_term_sessions=6,
)


@pytest.mark.parametrize(
    ("points", "bend"),
    [
        ([(1, 10)], 0),
        ([(1, 10), (2, 0)], 0),
        ([(1, 10), (2, 5), (3, 0)], 0),
        ([(1, 10), (2, 1), (3, 0)], 0),
        ([(1, 10), (2, 9), (3, 0)], Fraction(2, 5)),
    ],
)
def test_bend(points, bend):
    assert bend_of(front_through(*points)) == bend


@pytest.mark.parametrize("fixed_cost", [0, 150, 900])
def test_the_range_is_what_solving_again_at_each_wage_gives(fixed_cost):
    inputs = replace(MIXED, fixed_cost=Decimal(fixed_cost))
    chosen = []
    for percent in range(95, 106):
        courses = tuple(replace(one, wage=one.wage * percent / 100) for one in inputs.courses)
        chosen.append(build_grid(front_of(replace(inputs, courses=courses))).choice.sessions)
    assert firmness_of(front_of(inputs), build_problem(inputs)).range == (min(chosen), max(chosen))


@pytest.mark.parametrize(
    ("fee", "floors", "headline"),
    [
        (100, None, "Every extra session costs about the same"),
        (10, None, "No plan pays"),
        (20, [20, -80, -100], "The marked plan makes a loss"),
    ],
)
def test_a_doubtful_choice_is_not_the_answer(fee, floors, headline):
    inputs = inputs_of(course(fee=fee))
    front = front_of(inputs)
    choice = build_grid(front, floors=floors and map(Decimal, floors)).choice
    verdict = recommendation_of(choice, front, build_problem(inputs), inputs)
    assert (verdict.is_answer, verdict.headline, verdict.label) == (False, headline, "Marked")


def test_the_offer_is_the_most_that_any_plan_gives_students_for_the_money():
    problem, front = build_problem(MIXED), front_of(MIXED)
    table = solve_by_students(problem, front)
    every = (dict(zip(problem.by_group, counts, strict=True)) for counts in product(range(2, 7), repeat=4))
    valid = [problem.value(sessions) for sessions in every if not broken_rules(problem, sessions)]
    offers = [student_offer(plan, table, front, problem, MIXED) for plan in front]
    for plan, offer in zip(front, offers, strict=True):
        most = max(teaching_of(other, MIXED).student_sessions for other in valid if other.profit >= plan.profit)
        best = offer.plan if offer else plan
        assert (teaching_of(best, MIXED).student_sessions, best.profit >= plan.profit) == (most, True)
    assert any(offers)


def test_nothing_is_offered_where_students_are_counted_already():
    inputs = replace(MIXED, weighting=Weighting(Counting.STUDENTS))
    front = front_of(inputs)
    assert solve_by_students(build_problem(inputs), front) == front.table


@pytest.mark.parametrize(
    ("sessions", "trade"),
    [
        ((2, 2), "The most profitable plan"),
        ((4, 2), "4 more sessions for 2 classes, for 40 (8% of the profit)"),
        ((1, 2), "2 sessions fewer for 2 classes, which saves 20"),
        ((3, 1), "2 more sessions for 2 classes and 1 session fewer for 1 class, at no cost"),
        ((2, 40), "38 more sessions for 1 class, for 760 more in wages"),
    ],
)
def test_a_plan_in_what_is_taught(sessions, trade):
    inputs = inputs_of(course(), course(), course("1.1.2", wage=20))
    problem = build_problem(inputs)
    plan = problem.value(dict(zip(problem.by_group, sessions, strict=True)))
    assert PlanSummary(plan, front_of(inputs), problem, inputs).trade == trade


@pytest.mark.parametrize(
    ("amount", "words"), [(999_999, "$999,999.00"), (1_234_567, "$1.23 million"), (16_934_000, "$16.9 million")]
)
def test_money_in_a_headline(amount, words):
    assert format_money_in_words(Decimal(amount), "USD") == words
