"""Each cost-volume-profit figure with its meaning and its formula, in words and in numbers."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from planning.domain.common.money import format_amount, format_money, format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.finance.breakeven import ProfitAndLoss


class Working(NamedTuple):
    key: str
    label: str
    value: str
    meaning: str
    formula: str
    numbers: str  # Empty for a plain sum over the source rows.


def workings(account: ProfitAndLoss, currency: str, *, with_pay: bool = True) -> list[Working]:
    """Salaries apart from the other wages may be one teacher's pay, and so may those others."""
    found = [*_margins(account, currency), *_thresholds(account, currency)]
    if account.salaries and not with_pay:
        return [one._replace(numbers="") if one.key == "affordable_sessions" else one for one in found]
    return found


def _margins(account: ProfitAndLoss, currency: str) -> list[Working]:
    def working(key: str, label: str, meaning: str, formula: str, *terms: Decimal) -> Working:
        numbers = " − ".join(format_amount(term, currency) for term in terms)
        return Working(key, label, format_money(getattr(account, key), currency), meaning, formula, numbers)

    wages = _("units × wage × sessions, for each course")
    if account.salaries:
        wages = _("units × wage × sessions, for each course; a salary is paid for a full term")
    found = [
        working("income", _("Income"), _("What the students pay."), _("students × units × fee, for each course")),
        working("wages", _("Wages"), _("What the teachers are paid."), wages),
        working(
            "contribution",
            _("Contribution margin"),
            _("The margin before overhead. If overhead must be paid anyway, closing the courses loses this much."),
            _("income − wages"),
            account.income,
            account.wages,
        ),
        working(
            "overhead",
            _("Overhead"),
            _("The share of income that is spent on running the institute."),
            _("income × overhead share, for each course"),
        ),
    ]
    formula, terms = _("contribution margin − overhead"), [account.contribution, account.overhead]
    if account.fees:
        meaning = _("What is paid for the classes that merge or close.")
        found.append(working("fees", _("Cancellation fees"), meaning, _("the fee, for each class that goes")))
        formula, terms = _("contribution margin − overhead − cancellation fees"), [*terms, account.fees]
    meaning = _("What is left once overhead is paid too. A loss here is not in itself a reason to close a course.")
    found.append(working("margin", _("Margin after overhead"), meaning, formula, *terms))
    if account.fixed_cost:
        meaning = _("The fixed cost belongs to the semester, whichever courses run.")
        formula = _("margin after overhead − fixed cost")
        found.append(working("profit", _("Profit"), meaning, formula, account.margin, account.fixed_cost))
    return found


def _thresholds(account: ProfitAndLoss, currency: str) -> list[Working]:
    def amount(value: Decimal | Fraction) -> str:
        return format_amount(value, currency)

    students, fee, safety = account.break_even_students, account.break_even_fee, account.safety
    sessions, kept = account.affordable_sessions, amount(account.kept_income)
    costs, cost_numbers = _("wages"), amount(account.wages)
    spare, spare_numbers = _("(income − overhead)"), kept
    if account.fees:
        others = [amount(account.fees), amount(account.fixed_cost)]
        costs, cost_numbers = _("(wages + cancellation fees + fixed cost)"), f"({' + '.join([cost_numbers, *others])})"
        spare = _("(income − overhead − cancellation fees − fixed cost)")
        spare_numbers = f"({' − '.join([kept, *others])})"
    elif account.fixed_cost:
        costs, cost_numbers = _("(wages + fixed cost)"), f"({cost_numbers} + {amount(account.fixed_cost)})"
        spare, spare_numbers = _("(income − overhead − fixed cost)"), f"({kept} − {amount(account.fixed_cost)})"
    if account.salaries:
        spare = _("(income − overhead − salaries − other fixed amounts)")
        fixed = (one for one in (account.salaries, account.fees, account.fixed_cost) if one)
        spare_numbers = f"({' − '.join([kept, *map(amount, fixed)])})"
    return [
        Working(
            "break_even_students",
            _("Break-even enrolment"),
            _("None is enough") if students is None else format_number(students),
            _("The fewest students that pay for the wages and overhead. There are %(count)s now.")
            % {"count": format_number(account.students)},
            _("%(costs)s ÷ ((income − overhead) ÷ students), rounded up") % {"costs": costs},
            f"{cost_numbers} ÷ ({kept} ÷ {format_number(account.students)})",
        ),
        Working(
            "break_even_fee",
            _("Break-even fee"),
            _("None is enough") if fee is None else format_money(fee, currency),
            _("The one fee per unit at which there is neither profit nor loss. The average is %(fee)s now.")
            % {"fee": format_money(account.average_fee or 0, currency)},
            _("%(costs)s ÷ the sum of students × units × (1 − overhead share)") % {"costs": costs},
            f"{cost_numbers} ÷ {format_number(account.kept_student_units)}",
        ),
        Working(
            "safety",
            _("Margin of safety"),
            _("Not defined") if safety is None else format_percent(safety),
            _("How far enrolment can fall before there is a loss. Below zero, it is how far it must rise."),
            _("profit ÷ (income − overhead)"),
            f"{amount(account.profit)} ÷ {kept}",
        ),
        Working(
            "affordable_sessions",
            _("Sessions it pays for, per course"),
            _("No limit") if sessions is None else format_number(sessions),
            _("The most sessions, the same for each course, that can be taught without a loss."),
            _("%(spare)s ÷ the wages of one session, rounded down") % {"spare": spare},
            f"{spare_numbers} ÷ {amount(account.session_cost)}",
        ),
    ]
