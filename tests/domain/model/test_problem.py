from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_money, plain
from planning.domain.model import snapshot
from planning.domain.model.conflicts import broken_rules, find_conflicts
from planning.domain.model.inputs import Counting, Rules
from planning.domain.model.problem import bounds_notices, build_problem
from planning.domain.model.scheme import Group, Scheme
from tests.support.builders import course, inputs_of
from tests.support.strategies import FAIR_RULES, semesters


def test_totals_worked_by_hand():
    problem = build_problem(
        inputs_of(
            course(units="1.5", students=2, fee="100.10", wage=7, overhead="0.5"),
            course(units=3, students=1, fee=200, wage=9),
            default_overhead=Decimal("0.1"),
            fixed_cost=Decimal(40),
        )
    )
    assert (problem.income, problem.overhead) == (Decimal("900.3"), Decimal("250.15"))
    assert problem.value({Group(1, 1, 1): 4}).profit == Decimal("500.15")


def test_default_bounds():
    inputs = inputs_of(course(sessions=3), course(sessions=5), course("1.1.2", sessions=20), bounds={"3.2.3": (1, 2)})
    problem = build_problem(inputs)
    assert [(totals.lower, totals.upper) for totals in problem.groups] == [(5, 16), (20, 20)]
    differing, unused = bounds_notices(inputs, problem)
    assert "from 3 to 5 approved sessions" in differing
    assert "3.2.3" in unused


def test_a_contradiction_in_the_users_words():
    inputs = inputs_of(course("1.2.3", sessions=9), course("2.2.3"), bounds={"2.2.3": (None, 8)})
    assert [str(conflict) for conflict in find_conflicts(build_problem(inputs))] == [
        "1-2 students, PhD, Laboratory/workshop (1.2.3) needs at least 9 sessions, but under the size rule it may not "
        "have more than 3-5 students, PhD, Laboratory/workshop (2.2.3), whose limit is 8."
    ]


def test_rules_reach_across_missing_groups_only_together():
    inputs = inputs_of(course("1.2.1"), course("3.1.1"))
    plan = {Group(1, 2, 1): 9, Group(3, 1, 1): 4}
    assert "breaks the size and degree rules" in broken_rules(build_problem(inputs), plan)[0]
    assert broken_rules(build_problem(replace(inputs, rules=Rules(degree=False))), plan) == []


@given(semesters(rules=FAIR_RULES, countings=list(Counting)))
def test_frozen_inputs_thaw_to_the_same_problem(inputs):
    thawed = snapshot.thaw(snapshot.freeze(inputs))
    assert (thawed.courses, build_problem(thawed)) == (inputs.courses, build_problem(inputs))


@pytest.mark.parametrize(
    ("amount", "currency", "shown"),
    [
        ("-1234.505", "USD", "−$1,234.51"),
        ("119729402", "IRR", "119,729,402\xa0IRR"),
        ("-0.001", "EUR", "€0.00"),
        ("12.5", "Toman", "12.50\xa0Toman"),
        ("123456789012345678901234567890", "", "123,456,789,012,345,678,901,234,567,890"),
    ],
)
def test_money_on_screen(amount, currency, shown):
    assert format_money(Decimal(amount), currency) == shown


def test_money_in_files():
    assert [plain(Decimal(text)) for text in ("1E+3", "-0.0", "2.500", "1E-9")] == ["1000", "0", "2.5", "0.000000001"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"bands": [[1, 3], [3, 5]]}, "overlap"),
        ({"bands": [[4, 2]]}, "run upwards"),
        ({"bands": [[1, "2"]]}, "pair of whole numbers"),
        ({"degrees": ["MSc", "msc"]}, "appears twice"),
        ({"degrees": [1]}, "needs a name"),
        ({"categories": []}, "from 1 to 50 categories"),
        ({"categories": None}, "needs a list"),
    ],
)
def test_bad_classifications(change, message):
    with pytest.raises(PlanningError, match=message):
        Scheme.from_json(Scheme().to_json() | change)
