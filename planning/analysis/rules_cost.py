"""What the rules cost in one semester: its front under some rules against its front without them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from planning.analysis.indicators import Indicators, Point, indicators
from planning.domain.advice.grid import default_step, stepped_floors
from planning.domain.common.cached import cached_property
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.scheme import Group

_MOST_FLOORS = 14


class RuleSet(StrEnum):
    BOTH = "both"
    SIZE = "size"
    DEGREE = "degree"
    NONE = "none"

    @property
    def label(self) -> str:
        return {
            RuleSet.BOTH: _("With both rules"),
            RuleSet.SIZE: _("Size rule alone"),
            RuleSet.DEGREE: _("Degree rule alone"),
            RuleSet.NONE: _("Without the rules"),
        }[self]

    def apply(self, inputs: Inputs) -> Inputs:
        """The fairness rule, if the semester has one, stays in force."""
        size, degree = (self in (RuleSet.BOTH, alone) for alone in (RuleSet.SIZE, RuleSet.DEGREE))
        return replace(inputs, rules=replace(inputs.rules, size=size, degree=degree))


@exact
def common_floors(ruled: Front, free: Front) -> list[Decimal]:
    """The floors of the ruled front, continued until they admit the last plan of both."""
    top, lowest = ruled.profits[0], min(ruled.profits[-1], free.profits[-1])
    step = default_step(top, ruled.profits[-1])
    if step is None or top - (max(ZERO, lowest) if top > 0 else lowest) > step * (_MOST_FLOORS - 1):
        step = default_step(top, lowest)
    return stepped_floors(top, lowest, step)


@dataclass(frozen=True)
class FloorCost:
    floor: Decimal
    ruled: Plan
    free: Plan
    money_lost: Decimal  # With the ruled plan's sessions.

    @property
    def sessions_lost(self) -> int:
        return self.free.sessions - self.ruled.sessions

    def lost_by(self, group: Group) -> int:
        return self.free.by_group[group] - self.ruled.by_group[group]


@dataclass(frozen=True)
class RulesCost:
    """Both fronts must be complete. The free one then matches every ruled plan, or beats it."""

    ruled: Front
    free: Front
    floors: list[Decimal]

    @cached_property
    @exact
    def rows(self) -> list[FloorCost]:
        rows = []
        for floor in self.floors:
            ruled, free = (front.with_at_least_profit(floor) for front in (self.ruled, self.free))
            assert ruled
            assert free
            cheapest = self.free.with_at_least_sessions(ruled.sessions)
            assert cheapest
            rows.append(FloorCost(floor, ruled, free, cheapest.profit - ruled.profit))
        return rows

    @property
    def most_sessions_lost(self) -> int:
        return max(row.sessions_lost for row in self.rows)

    @property
    def most_money_lost(self) -> Decimal:
        return max(row.money_lost for row in self.rows)

    @property
    def is_free(self) -> bool:
        return (self.ruled.sessions, self.ruled.profits) == (self.free.sessions, self.free.profits)

    def losses_by_group(self) -> dict[Group, list[int]]:
        """At each floor. Where the rules cost nothing, the plans differ only by ties, and that is no loss."""
        costly = [(row.free.sessions, row.free.profit) != (row.ruled.sessions, row.ruled.profit) for row in self.rows]
        losses = {
            group: [row.lost_by(group) * counts for row, counts in zip(self.rows, costly, strict=True)]
            for group in self.ruled.groups
        }
        return {group: lost for group, lost in losses.items() if any(lost)}

    @cached_property
    def on_grid(self) -> tuple[Indicators, Indicators]:
        """As in the paper, a point's profit is its floor."""
        return _both_ways(
            [(row.ruled.sessions, row.floor) for row in self.rows],
            [(row.free.sessions, row.floor) for row in self.rows],
        )

    def on_whole_fronts(self) -> tuple[Indicators, Indicators]:
        return _both_ways(self.ruled.points(), self.free.points())


def _both_ways(ruled: Sequence[Point], free: Sequence[Point]) -> tuple[Indicators, Indicators]:
    return indicators(ruled, free), indicators(free, ruled)


def costs_of_rules(fronts: dict[RuleSet, Front]) -> dict[RuleSet, RulesCost]:
    """Each set of rules against none, on the floors of the strictest. Empty if there is nothing to compare."""
    free = fronts.get(RuleSet.NONE)
    ruled = {rules: fronts[rules] for rules in RuleSet if rules in fronts and rules is not RuleSet.NONE}
    if not (free and ruled):
        return {}
    floors = common_floors(min(ruled.values(), key=lambda front: front.profits[0]), free)
    return {rules: RulesCost(front, free, floors) for rules, front in ruled.items()}
