"""A plan's totals on one day's enrolment, and what accounts for the difference between two days."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from planning.domain.common.money import ZERO, exact
from planning.domain.enrolment.allotment import Allotment
from planning.domain.enrolment.moves import Move, MoveKind


class Figures(NamedTuple):
    classes: int  # The small ones.
    students: int
    sessions: int  # Actually taught.
    profit: Decimal
    currency: str


class MoveTotal(NamedTuple):
    kind: MoveKind
    classes: int
    effect: Decimal


def figures_of(allotment: Allotment) -> Figures:
    lines = allotment.lines
    small, students = sum(line.is_small for line in lines), sum(line.students for line in lines)
    return Figures(small, students, sum(line.sessions for line in lines), allotment.profit(), allotment.today.currency)


@exact
def tallies_of(moves: Sequence[Move]) -> list[MoveTotal]:
    """The moves are sorted by kind."""
    effects = {kind: [move.effect for move in alike] for kind, alike in groupby(moves, lambda move: move.kind)}
    return [MoveTotal(kind, len(amounts), sum(amounts, ZERO)) for kind, amounts in effects.items()]


@exact
def difference(then: Figures, now: Figures) -> Decimal | None:
    """None if the currency was changed. Naming it later does not change the amounts."""
    return now.profit - then.profit if then.currency in ("", now.currency) else None


@exact
def remainder(change: Decimal, tallies: Sequence[MoveTotal]) -> Decimal:
    """What no listed class accounts for: mostly the fixed cost."""
    return change - sum(tally.effect for tally in tallies)
