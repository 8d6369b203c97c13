"""What actions gain under a reference plan, with the working and without the solver."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from planning.domain.common.cached import cached_property
from planning.domain.common.money import ZERO, exact
from planning.domain.merging.case import Action, MergeCase, MergingClass
from planning.domain.merging.doubts import Doubt, doubts_about
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.model import pricing
from planning.domain.model.class_sessions import ClassSessions, group_at
from planning.domain.model.scheme import Group


@dataclass(frozen=True)
class PricedAction:
    """One action with its working. Where several go into one class, each pays for the growth that it causes."""

    mover: MergingClass
    host: MergingClass | None
    sessions: int  # Those that the mover would have had.
    wages_saved: Decimal
    host_sizes: tuple[int, int]  # Before and after.
    host_sessions: tuple[int, int]
    extra_wages: Decimal
    loss: Decimal
    income_lost: Decimal
    fee: Decimal
    ends_course: bool
    fills_host: bool = False  # With this action, a small class becomes full-size.

    @property
    def action(self) -> Action:
        return Action(self.mover.id, self.host.id if self.host else None)

    @property
    def freed_units(self) -> Decimal:
        """Those of a salaried teacher, who is paid all the same. They are never added to the gain."""
        return pricing.freed_units(self.mover)

    @property
    def doubts(self) -> list[Doubt]:
        return doubts_about(self.mover.traits, self.host.traits) if self.host else []

    @property
    @exact
    def gain(self) -> Decimal:
        return self.wages_saved - self.extra_wages - self.income_lost - self.fee

    @property
    @exact
    def break_even_loss(self) -> Fraction | None:
        """The share of lost students at which it stops paying. None if the class brings no income."""
        return Fraction(self.gain + self.income_lost) / Fraction(self.mover.income) if self.mover.income else None


@dataclass(frozen=True)
class Pricing:
    case: MergeCase
    reference: Mapping[Group, int]  # The sessions of each group that has classes.

    @cached_property
    def class_sessions(self) -> ClassSessions:
        return ClassSessions(self.reference, self.case)

    def sessions_of(self, member: MergingClass, size: int) -> int:
        return self.class_sessions.of(member, size)

    @exact
    def wages(self, member: MergingClass, size: int) -> Decimal:
        """Nothing for a class that is not planned: its wages are outside the semester's scope, and never change."""
        return pricing.wages(member, self.sessions_of(member, size))

    def size_obstacle(self, host: MergingClass, size: int) -> Obstacle | None:
        """What leaves no number of sessions for a class that grows to this size."""
        group = group_at(host, size, self.case.scheme)
        if group is None or group == host.group or group in self.reference or host.own_sessions is not None:
            return None
        if self.class_sessions.breaks_bounds(group):
            return Obstacle.BOUNDS
        return Obstacle.FAIRNESS if self.class_sessions.breaks_fairness(group) else None

    def obstacle(self, action: Action, so_far: Arrangement) -> Obstacle | None:
        """That of the arrangement, or else that of the size which its host would reach."""
        if (found := so_far.obstacle(action)) or action.host is None:
            return found
        host = self.case.members[action.host]
        return self.size_obstacle(host, so_far.size(host) + self.case.members[action.mover].students)

    @exact
    def own_gain(self, mover: MergingClass, *, closing: bool) -> Decimal:
        """Before the extra wages of the class that takes it in."""
        terms = self.case.terms
        return self.wages(mover, mover.students) - mover.income * terms.loss(closing=closing) - terms.cancel_fee

    def steps(self, actions: Iterable[Action]) -> list[PricedAction]:
        arrangement, steps = Arrangement(self.case), []
        for action in actions:
            steps.append(self.step(action, arrangement))
            arrangement.take(action)
        return steps

    @exact
    def step(self, action: Action, so_far: Arrangement) -> PricedAction:
        mover, terms, scheme = self.case.members[action.mover], self.case.terms, self.case.scheme
        host = None if action.host is None else self.case.members[action.host]
        before = so_far.size(host) if host else 0
        after = before + mover.students if host else 0
        loss = terms.loss(closing=host is None)
        return PricedAction(
            mover=mover,
            host=host,
            sessions=self.sessions_of(mover, mover.students),
            wages_saved=self.wages(mover, mover.students),
            host_sizes=(before, after),
            host_sessions=(self.sessions_of(host, before), self.sessions_of(host, after)) if host else (0, 0),
            extra_wages=self.wages(host, after) - self.wages(host, before) if host else ZERO,
            loss=loss,
            income_lost=mover.income * loss,
            fee=terms.cancel_fee,
            ends_course=host is None and so_far.ends_course(mover),
            fills_host=bool(host and group_at(host, before, scheme) and not group_at(host, after, scheme)),
        )


@exact
def total_gain(steps: Iterable[PricedAction]) -> Decimal:
    return sum((step.gain for step in steps), ZERO)


@exact
def total_freed(steps: Iterable[PricedAction]) -> Decimal:
    return sum((step.freed_units for step in steps), ZERO)
