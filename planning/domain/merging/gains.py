"""What actions gain under a reference plan, with the working and without the solver."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from planning.domain.merging.case import Action, Case, Member
from planning.domain.merging.fitting import Arrangement
from planning.domain.money import ZERO, exact
from planning.domain.scheme import Group

# Shorter runs of letters are subjects and section labels.
_TITLE_WORD = re.compile(r"[^\W\d_]{4,}")


@dataclass(frozen=True)
class Step:
    """One action with its working. Where several go into one class, each pays for the growth that it causes."""

    mover: Member
    host: Member | None
    sessions: int  # Those that the mover would have had.
    wages_saved: Decimal
    host_sizes: tuple[int, int]  # Before and after.
    host_sessions: tuple[int, int]
    extra_wages: Decimal
    loss: Decimal
    income_lost: Decimal
    fee: Decimal
    ends_course: bool

    @property
    def action(self) -> Action:
        return Action(self.mover.id, self.host.id if self.host else None)

    @property
    def titles_differ(self) -> bool:
        """One code can cover several subjects, as with special topics and ensembles."""
        if self.host is None:
            return False
        own, other = (set(_TITLE_WORD.findall(member.name.casefold())) for member in (self.mover, self.host))
        return own != other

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
    case: Case
    reference: Mapping[Group, int]  # The sessions of each group that has classes.

    def sessions(self, group: Group, size: int) -> int:
        """For a class of this group's degree and category, at any size."""
        for position, band in enumerate(self.case.scheme.bands, start=1):
            if size <= band.most and (found := Group(position, group.degree, group.category)) in self.reference:
                return self.reference[found]
        return self.case.full_term_sessions

    def sessions_of(self, member: Member, size: int) -> int:
        if member.own_sessions is not None:
            return member.own_sessions
        return self.sessions(member.group, size) if member.group else self.case.full_term_sessions

    @exact
    def wages(self, member: Member, size: int) -> Decimal:
        """Nothing for a class that is not planned: its wages are outside the semester's scope, and never change."""
        return member.units * member.wage * self.sessions_of(member, size)

    @exact
    def own_gain(self, mover: Member, *, closing: bool) -> Decimal:
        """Before the extra wages of the class that takes it in."""
        terms = self.case.terms
        return self.wages(mover, mover.students) - mover.income * terms.loss(closing=closing) - terms.cancel_fee

    def steps(self, actions: Iterable[Action]) -> list[Step]:
        arrangement, steps = Arrangement(self.case), []
        for action in actions:
            steps.append(self.step(action, arrangement))
            arrangement.take(action)
        return steps

    @exact
    def step(self, action: Action, so_far: Arrangement) -> Step:
        mover, terms = self.case.members[action.mover], self.case.terms
        host = None if action.host is None else self.case.members[action.host]
        before = so_far.size(host) if host else 0
        after = before + mover.students if host else 0
        loss = terms.loss(closing=host is None)
        return Step(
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
        )


@exact
def total_gain(steps: Iterable[Step]) -> Decimal:
    return sum((step.gain for step in steps), ZERO)
