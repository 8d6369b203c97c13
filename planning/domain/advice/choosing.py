"""Other ways to pick a plan from a front, and comparing plans."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from planning.domain.common.money import exact
from planning.domain.model.conflicts import broken_rules
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import GroupTotals, Problem
from planning.domain.model.scheme import Group


@exact
def knee(front: Front) -> Plan | None:
    """The plan furthest above the line between the front's ends, ties to the higher profit. None if it is straight."""
    sessions_span, profit_span = front.sessions[-1] - front.sessions[0], front.profits[0] - front.profits[-1]
    heights = [
        (sessions - front.sessions[0]) * profit_span - (front.profits[0] - profit) * sessions_span
        for sessions, profit in front.points()
    ]
    highest = max(heights)
    return front[heights.index(highest)] if highest > 0 else None


@dataclass(frozen=True)
class GroupChange:
    totals: GroupTotals
    before: int
    after: int

    @property
    def sessions(self) -> int:
        return self.after - self.before

    @property
    def wages(self) -> Decimal:
        return self.totals.wages(self.sessions)


@dataclass(frozen=True)
class Difference:
    """What moving from one plan to another changes."""

    before: Plan
    after: Plan
    groups: tuple[GroupChange, ...]

    @property
    def sessions(self) -> int:
        return self.after.sessions - self.before.sessions

    @property
    @exact
    def cost(self) -> Decimal:
        return self.before.profit - self.after.profit

    @property
    @exact
    def gain(self) -> Decimal:
        return self.after.profit - self.before.profit

    @property
    def changed(self) -> list[GroupChange]:
        """Those that gain sessions come first."""
        return sorted((change for change in self.groups if change.sessions), key=lambda change: change.sessions < 0)


def difference(problem: Problem, before: Plan, after: Plan) -> Difference:
    changes = (
        GroupChange(totals, before.by_group[group], after.by_group[group]) for group, totals in problem.by_group.items()
    )
    return Difference(before, after, tuple(changes))


def next_step(problem: Problem, front: Front, plan: Plan) -> Difference | None:
    following = front.with_at_least_sessions(plan.sessions + 1)
    return difference(problem, plan, following) if following else None


@dataclass(frozen=True)
class Assessment:
    plan: Plan
    broken: list[str]
    better: list[Difference]  # To the plans that beat it with the most profit, and with the most sessions.


def assess(problem: Problem, front: Front, sessions: Mapping[Group, int]) -> Assessment:
    plan = problem.value(sessions)
    rivals = (front.with_at_least_sessions(plan.sessions), front.with_at_least_profit(plan.profit))
    better = {
        rival.sessions: difference(problem, plan, rival)
        for rival in rivals
        if rival
        and rival.sessions >= plan.sessions
        and rival.profit >= plan.profit
        and (rival.sessions, rival.profit) != (plan.sessions, plan.profit)
    }
    return Assessment(plan, broken_rules(problem, sessions), list(better.values()))
