"""The few figures by which what-if fronts are compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from planning.domain.advice.grid import build_grid
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.model.plans import Front


@dataclass(frozen=True)
class ComparedFigure:
    """One figure for each front, each with its difference from the first. None where a front has no such plan."""

    label: str
    is_money: bool
    cells: list[tuple[Decimal | int | None, Decimal | int | None]]


@exact
def compared_figure(label: str, values: Sequence[Decimal | int | None], *, is_money: bool = False) -> ComparedFigure:
    base = values[0]
    return ComparedFigure(
        label, is_money, [(value, None if value is None or base is None else value - base) for value in values]
    )


def compare_fronts(fronts: Sequence[Front], unit: str) -> list[ComparedFigure]:
    """The first front is the semester as it is."""
    choices = [build_grid(front).choice for front in fronts]
    same_sessions = (front.with_at_least_sessions(choices[0].sessions) for front in fronts)
    same_profit = (front.with_at_least_profit(choices[0].profit) for front in fronts)
    even = (front.with_at_least_profit(ZERO) for front in fronts)
    words = {"unit": unit}
    return [
        compared_figure(_("Highest profit"), [front.profits[0] for front in fronts], is_money=True),
        compared_figure(_("Most %(unit)s without a loss") % words, [plan.sessions if plan else None for plan in even]),
        compared_figure(_("Recommended plan: %(unit)s") % words, [plan.sessions for plan in choices]),
        compared_figure(_("Recommended plan: profit"), [plan.profit for plan in choices], is_money=True),
        compared_figure(
            _("Profit with today's recommended %(unit)s") % words,
            [plan.profit if plan else None for plan in same_sessions],
            is_money=True,
        ),
        compared_figure(
            _("Most %(unit)s at today's recommended profit") % words,
            [plan.sessions if plan else None for plan in same_profit],
        ),
    ]
