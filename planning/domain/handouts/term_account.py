"""The totals of the adoption and of the census, side by side."""

from decimal import Decimal
from typing import NamedTuple

from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.finance.breakeven import account_from
from planning.domain.handouts.editions import EditionContent


class AccountRow(NamedTuple):
    label: str
    adopted: Decimal | int
    final: Decimal | int
    difference: Decimal | int
    is_money: bool


def _figures(content: EditionContent) -> dict[str, Decimal | int]:
    account, lines = account_from(content.lines, content.inputs.default_overhead), content.lines
    return {
        _("Small classes"): sum(line.is_small for line in lines),
        _("Students"): account.students,
        _("Sessions taught"): account.course_sessions,
        _("Income"): account.income,
        _("Overhead"): account.overhead,
        _("Wages"): account.cash_wages,
        _("Top-ups"): content.topped_up,
        _("Salaries"): account.salaries,
        _("Cancellation fees"): account.fees,
        _("Fixed cost"): account.fixed_cost,
    }


@exact
def account_rows(adopted: EditionContent, final: EditionContent) -> list[AccountRow]:
    """The profit comes last. An amount that is nothing on both days is left out."""
    then, now = _figures(adopted), _figures(final)
    rows = [
        AccountRow(name, then[name], now[name], now[name] - then[name], isinstance(now[name], Decimal)) for name in now
    ]
    profit = AccountRow(_("Profit"), adopted.profit, final.profit, final.profit - adopted.profit, True)
    return [*(row for row in rows if not row.is_money or (row.adopted, row.final) != (ZERO, ZERO)), profit]
