"""How firm a front's crowding-distance choice is: the front's bend, and how far wage changes move the choice."""

from bisect import bisect_right
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from planning.domain.advice.choosing import knee
from planning.domain.advice.grid import build_grid, crowding_distances, default_step, least_crowded, stepped_floors
from planning.domain.common.money import exact
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem

WAGE_PERCENT = 5
_LEAST_BEND = Fraction(1, 20)
_LEAST_SHARE_OF_BEND = Fraction(4, 5)
_WIDEST_RANGE = Fraction(1, 5)


@dataclass(frozen=True)
class Firmness:
    bend: Fraction
    range: tuple[int, int]  # The fewest and most sessions chosen as the wages change.
    firm: bool
    at_the_bend: bool = True  # Elsewhere the choice follows the step between floors.

    @property
    def is_straight(self) -> bool:
        return self.bend < _LEAST_BEND


def firmness_of(front: Front, problem: Problem, choice: Plan | None = None) -> Firmness:
    """Of the choice at the default floors, unless another is given."""
    percents = range(-WAGE_PERCENT, WAGE_PERCENT + 1)
    chosen = [choice_at(front, problem.left_for_wages, percent) for percent in percents]
    fewest, most, bend = min(chosen), max(chosen), bend_of(front)
    narrow = most - fewest <= _WIDEST_RANGE * (front.sessions[-1] - front.sessions[0])
    at_the_bend = _height(choice or build_grid(front).choice, front) >= _LEAST_SHARE_OF_BEND * bend if bend else True
    return Firmness(bend, (fewest, most), narrow and at_the_bend and bend >= _LEAST_BEND, at_the_bend)


def bend_of(front: Front) -> Fraction:
    """The greatest height above the line between the front's ends, with both axes scaled to 0-1."""
    return _height(plan, front) if (plan := knee(front)) else Fraction(0)


def _height(plan: Plan, front: Front) -> Fraction:
    top, lowest = Fraction(front.profits[0]), Fraction(front.profits[-1])
    along = Fraction(plan.sessions - front.sessions[0], front.sessions[-1] - front.sessions[0])
    return along - (top - Fraction(plan.profit)) / (top - lowest)


@exact
def choice_at(front: Front, left_for_wages: Decimal, wage_percent: int) -> int:
    """The sessions chosen after every wage changes. The same plans stay best, and only those at a floor are priced."""
    factor = 1 + Decimal(wage_percent) / 100

    def loss(profit_today: Decimal) -> Decimal:
        return (left_for_wages - profit_today) * factor - left_for_wages

    top, lowest = -loss(front.profits[0]), -loss(front.profits[-1])
    rows = [
        (front.sessions[bisect_right(front.profits, -floor, key=loss) - 1], floor)
        for floor in stepped_floors(top, lowest, default_step(top, lowest))
    ]
    return rows[least_crowded(crowding_distances(rows)) or 0][0]
