"""Cases worked by hand."""

from decimal import Decimal
from fractions import Fraction

import pytest

from planning.domain.common.money import format_short
from planning.domain.finance.breakeven import account_under, beside_alternatives
from planning.domain.finance.workings import workings
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group
from tests.support.builders import course, inputs_of

# Income 4 × 3 × 200 = 2,400, of which 600 is overhead; one session costs 3 × 50 = 150.
MAPS = course("2.1.1", units=3, students=4, sessions=6, fee=200, wage=50, overhead="0.25")
# Income 1 × 2 × 300 = 600, of which 300 is overhead; one session costs 2 × 40 = 80.
RIVERS = course("1.1.1", units=2, students=1, sessions=4, fee=300, wage=40)
INPUTS = inputs_of(MAPS, RIVERS, default_overhead=Decimal("0.5"), fixed_cost=Decimal(80))
PLAN = build_problem(INPUTS).value({Group(2, 1, 1): 10, Group(1, 1, 1): 5})


def figures(account):
    return [account.break_even_students, account.break_even_fee, account.safety, account.affordable_sessions]


def test_a_course_that_pays():
    account = account_under(PLAN, INPUTS, [MAPS])
    assert (account.income, account.wages, account.contribution, account.margin) == (2400, 1500, 900, 300)
    # Each student leaves 450, and 1,500 ÷ 450 is 3.33; 9 units are kept of 12; 1,800 pays for 12 sessions exactly.
    assert figures(account) == [4, Fraction(1500, 9), Fraction(1, 6), 12]


def test_a_course_that_loses_after_overhead_still_contributes():
    account = account_under(PLAN, INPUTS, [RIVERS])
    assert (account.contribution, account.margin, account.profit) == (200, -100, -100)
    assert figures(account) == [2, 400, Fraction(-1, 3), 3]


def test_only_the_semester_bears_the_fixed_cost():
    account = account_under(PLAN, INPUTS)
    assert (account.contribution, account.margin, account.profit) == (1100, 200, 120)
    assert account.profit == PLAN.profit
    # 1,980 is to be covered by 2,100 from 5 students, or by 10 kept units; 2,020 ÷ 230 is 8.8.
    assert figures(account) == [5, 198, Fraction(120, 2100), 8]


def test_beside_the_approved_sessions_and_a_full_term():
    accounts = beside_alternatives(PLAN, INPUTS).values()
    assert [(account.course_sessions, account.profit) for account in accounts] == [(10, 800), (15, 120), (32, -1660)]


def test_a_formula_shows_its_numbers():
    shown = {working.key: working for working in workings(account_under(PLAN, INPUTS), "")}
    assert shown["break_even_students"].numbers == "(1,900 + 80) ÷ (2,100 ÷ 5)"
    assert (shown["profit"].numbers, shown["profit"].value) == ("200 − 80", "120")


@pytest.mark.parametrize(
    ("only", "expected"),
    [
        (course(fee=0), [None, 10, None, 0]),
        (course(overhead=1), [None, None, None, 0]),
        (course(wage=0), [0, 0, 1, None]),
        (course(fee=0, wage=0), [0, 0, None, None]),
        (course(fee=10), [2, 10, 0, 2]),
    ],
)
def test_nothing_is_divided_by_zero(only, expected):
    inputs = inputs_of(only)
    account = account_under(build_problem(inputs).value({only.group: 2}), inputs)
    assert figures(account) == expected
    assert all(working.value for working in workings(account, "USD"))


def test_short_amounts_for_chart_labels():
    assert [format_short(Decimal(amount)) for amount in (2337389608, -464618000, 9999)] == ["2.3B", "−464.6M", "9,999"]
