"""A plan's totals on one day's enrolment, and what accounts for the difference between two days."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from planning.domain.enrolment.allotment import Allotment
from planning.domain.enrolment.moves import Kind, Move
from planning.domain.money import ZERO, exact


class Figures(NamedTuple):
    classes: int
    students: int
    sessions: int  # Actually taught.
    profit: Decimal
    currency: str


class Tally(NamedTuple):
    kind: Kind
    classes: int
    effect: Decimal


def figures_of(allotment: Allotment) -> Figures:
    courses = allotment.today.courses
    students = sum(course.students for course in courses)
    sessions = sum(allotment.of(course).sessions for course in courses)
    return Figures(len(courses), students, sessions, allotment.profit(), allotment.today.currency)


@exact
def tallies_of(moves: Sequence[Move]) -> list[Tally]:
    """The moves are sorted by kind."""
    effects = {kind: [move.effect for move in alike] for kind, alike in groupby(moves, lambda move: move.kind)}
    return [Tally(kind, len(amounts), sum(amounts, ZERO)) for kind, amounts in effects.items()]


@exact
def difference(then: Figures, now: Figures) -> Decimal | None:
    """None if the currency was changed. Naming it later does not change the amounts."""
    return now.profit - then.profit if then.currency in ("", now.currency) else None


@exact
def remainder(change: Decimal, tallies: Sequence[Tally]) -> Decimal:
    """What no listed class accounts for: rates, the fixed cost, and the lines that merges carry."""
    return change - sum(tally.effect for tally in tallies)
