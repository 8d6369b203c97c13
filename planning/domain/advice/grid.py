"""The paper's sample of the front, one plan for each profit floor, and the plan that it recommends."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import lcm, prod

from planning.domain.common.checks import check_step
from planning.domain.common.errors import PlanningError
from planning.domain.common.limits import MAX_GRID_ROWS
from planning.domain.common.money import ZERO, exact, format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model.plans import Front, Plan

_DEFAULT_STEPS = 7
_ROUND_STEPS = tuple(map(Decimal, ("10", "5", "2.5", "2", "1")))


@dataclass(frozen=True)
class GridRow:
    floor: Decimal
    plan: Plan
    crowding: Fraction | None  # None in the first and last rows.


@dataclass(frozen=True)
class Grid:
    rows: tuple[GridRow, ...]
    step: Decimal | None  # None when the floors were given, or the front has one plan.
    choice: Plan
    chosen_row: int | None  # None with fewer than three rows: the choice is then the most profitable plan.
    unreachable_floors: tuple[Decimal, ...] = ()

    @property
    def crowding(self) -> Fraction | None:
        return None if self.chosen_row is None else self.rows[self.chosen_row].crowding


@exact
def default_step(top: Decimal, lowest: Decimal) -> Decimal | None:
    span = top - (max(ZERO, lowest) if top > 0 else lowest)
    if not span:
        return None
    seventh = span / _DEFAULT_STEPS
    return min((step.scaleb(seventh.adjusted()) for step in _ROUND_STEPS), key=lambda step: abs(step - seventh))


@exact
def stepped_floors(top: Decimal, lowest: Decimal, step: Decimal | None, max_rows: int = MAX_GRID_ROWS) -> list[Decimal]:
    """From `top` down to the first floor that admits the `lowest` profit, stopping at 0 if any plan makes a profit."""
    if step is None:
        return [top]
    bottom = ZERO if top > 0 else lowest
    floors = [top]
    while floors[-1] > max(bottom, lowest):
        if len(floors) == max_rows:
            raise PlanningError(
                _("A step of %(step)s makes more than %(most)s profit floors. Choose a larger step.")
                % {"step": format_number(step), "most": format_number(max_rows)}
            )
        floors.append(max(bottom, floors[-1] - step))
    return floors


def crowding_distances(points: Sequence[tuple[int | Decimal, Decimal]]) -> list[Fraction | None]:
    """For each interior point, the distance between its neighbours as shares of each axis's range, added up."""
    axes = [axis for axis in map(_in_whole_numbers, zip(*points, strict=True)) if max(axis) > min(axis)]
    spans = [max(axis) - min(axis) for axis in axes]
    common = prod(spans)
    distances: list[Fraction | None] = [None] * len(points)
    for index in range(1, len(points) - 1):
        gaps = (abs(axis[index + 1] - axis[index - 1]) * common // span for axis, span in zip(axes, spans, strict=True))
        distances[index] = Fraction(sum(gaps), common)
    return distances


def _in_whole_numbers(values: Iterable[int | Decimal]) -> list[int]:
    """All scaled alike, since adding fractions is slow."""
    ratios = [value.as_integer_ratio() for value in values]
    scale = lcm(*(denominator for _numerator, denominator in ratios))
    return [numerator * scale // denominator for numerator, denominator in ratios]


def least_crowded(distances: Sequence[Fraction | None]) -> int | None:
    """The index of the largest distance. Points come by falling profit, so a tie goes to the higher profit."""
    interior = {index: distance for index, distance in enumerate(distances) if distance is not None}
    return max(interior, key=interior.__getitem__, default=None)


def build_grid(
    front: Front, *, step: Decimal | None = None, floors: Iterable[Decimal] | None = None, max_rows: int = MAX_GRID_ROWS
) -> Grid:
    top, lowest = front.profits[0], front.profits[-1]
    if floors is None:
        step = default_step(top, lowest) if step is None else check_step(step)
        wanted = stepped_floors(top, lowest, step, max_rows)
    else:
        step, wanted = None, sorted(set(floors), reverse=True)
        if len(wanted) > max_rows:
            raise PlanningError(_("Give at most %(most)s profit floors.") % {"most": format_number(max_rows)})
    reached = [(floor, plan) for floor in wanted if (plan := front.with_at_least_profit(floor))]
    if not reached:
        raise PlanningError(
            _("No plan reaches any of these floors: the highest profit is %(top)s.") % {"top": format_number(top)}
        )
    distances = crowding_distances([(plan.sessions, floor) for floor, plan in reached])
    rows = tuple(GridRow(floor, plan, distance) for (floor, plan), distance in zip(reached, distances, strict=True))
    chosen_row = least_crowded(distances)
    choice = front[0] if chosen_row is None else rows[chosen_row].plan
    return Grid(rows, step, choice, chosen_row, tuple(floor for floor in wanted if floor > top))
