"""The final pay by teacher and class, beside the adopted pay and with the cause of each difference."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from planning.domain.classes.forming import Standing
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.handouts.changes import natural_order
from planning.domain.handouts.editions import UNLISTED, ListedSection
from planning.domain.handouts.outcomes import ClassOutcome
from planning.domain.handouts.people import People
from planning.domain.handouts.section_states import SectionState, side_by_side
from planning.domain.model import pricing


class Cause(Enum):
    FILLED = auto()
    SIZE = auto()
    EXCEPTION = auto()
    GROUP = auto()
    NEW = auto()
    RESTORED = auto()
    CANCELLED = auto()
    EMPTIED = auto()
    UNLISTED = auto()
    UNPLANNED = auto()
    TEACHER = auto()
    JOINED = auto()
    RATE = auto()
    CONTRACT = auto()
    TOP_UP = auto()

    @property
    def label(self) -> str:
        return {
            Cause.FILLED: _("Filled, so a full term"),
            Cause.SIZE: _("Other size, so other sessions"),
            Cause.EXCEPTION: _("Exception given, changed or ended"),
            Cause.GROUP: _("Other sessions for its group"),
            Cause.NEW: _("New small class"),
            Cause.RESTORED: _("Cancellation taken back"),
            Cause.CANCELLED: _("Merged or closed"),
            Cause.EMPTIED: _("Emptied"),
            Cause.UNLISTED: _("No longer listed"),
            Cause.UNPLANNED: _("No longer planned"),
            Cause.TEACHER: _("Another teacher"),
            Cause.JOINED: _("Paid under another section"),
            Cause.RATE: _("Other wage or units"),
            Cause.CONTRACT: _("Other contract"),
            Cause.TOP_UP: _("Kept at an earlier notice"),
        }[self]


class PayDifference(NamedTuple):
    cause: Cause
    amount: Decimal


@dataclass(frozen=True, slots=True)
class PayRow:
    teacher: str  # Empty if the class names nobody.
    section: ListedSection  # The one that is paid for.
    department: str
    adopted: ClassOutcome | None  # Each only if this teacher is paid for the class in that edition.
    final: ClassOutcome | None
    causes: tuple[PayDifference, ...]  # They add up to the difference.
    top_up: Decimal = ZERO
    notice: int | None = None  # The edition that the top-up keeps to.
    shared_with: tuple[str, ...] = ()  # Its other teachers.

    @property
    def adopted_pay(self) -> Decimal:
        return self.adopted.pay if self.adopted else ZERO

    @property
    def earned(self) -> Decimal:
        return self.final.pay if self.final else ZERO

    @property
    @exact
    def pay(self) -> Decimal:
        return self.earned + self.top_up

    @property
    @exact
    def difference(self) -> Decimal:
        return self.pay - self.adopted_pay

    @property
    def notes(self) -> list[str]:
        outcome, notes = self.final or self.adopted, []
        if outcome and outcome.is_salaried:
            notes.append(_("Salaried, so not paid by the session."))
        if self.notice:
            notes.append(_("Topped up to the notice of edition %(number)s.") % {"number": self.notice})
        if self.shared_with:
            notes.append(_("Taught with %(teachers)s.") % {"teachers": "; ".join(self.shared_with)})
        return notes

    def with_final(self, final: ClassOutcome | None, people: People) -> "PayRow":
        cells = [final.teacher, *(one.teacher for one in final.listed)] if final else []
        others = dict.fromkeys(name for cell in cells for name in people.of(cell) if name != self.teacher)
        return replace(self, final=final, shared_with=tuple(others))


@dataclass(frozen=True)
class Payroll:
    """Of everyone, or of one teacher. Salaries are no part of it."""

    rows: Sequence[PayRow]
    teacher: str = ""

    @exact
    def _total(self, amounts: Iterable[Decimal]) -> Decimal:
        return sum(amounts, ZERO)

    @property
    def adopted_pay(self) -> Decimal:
        return self._total(row.adopted_pay for row in self.rows)

    @property
    def top_up(self) -> Decimal:
        return self._total(row.top_up for row in self.rows)

    @property
    def pay(self) -> Decimal:
        return self._total(row.pay for row in self.rows)

    @property
    def difference(self) -> Decimal:
        return self._total(row.difference for row in self.rows)

    @property
    def classes(self) -> int:
        return sum(row.final is not None for row in self.rows)

    def by_teacher(self) -> "list[Payroll]":
        return [Payroll(list(rows), name) for name, rows in groupby(self.rows, lambda row: row.teacher)]

    def by_cause(self) -> list[tuple[Cause, int, Decimal]]:
        """With the number of classes."""
        amounts, classes = defaultdict(list), defaultdict(set)
        for row in self.rows:
            for cause, amount in row.causes:
                amounts[cause].append(amount)
                classes[cause].add(id(row.section))
        return [(cause, len(classes[cause]), self._total(amounts[cause])) for cause in Cause if cause in amounts]


def _why_sessions(then: SectionState, now: SectionState) -> Cause:
    assert then.course
    assert now.course
    if then.is_small and not now.is_small:
        return Cause.FILLED
    if then.course.own_sessions != now.course.own_sessions:
        return Cause.EXCEPTION
    is_resized = then.is_small != now.is_small or then.course.group.band != now.course.group.band
    return Cause.SIZE if is_resized else Cause.GROUP


def _of_the_same_class(then: SectionState, now: SectionState, difference: Decimal) -> Iterator[PayDifference]:
    """Other sessions are priced at the adopted wage. The rest is due to the wage, the units or the contract."""
    assert then.course
    assert now.course
    if then.course.salaried != now.course.salaried:
        yield PayDifference(Cause.CONTRACT, difference)
        return
    by_sessions = pricing.wages(then.course, (now.sessions or 0) - (then.sessions or 0))
    yield PayDifference(_why_sessions(then, now), by_sessions)
    yield PayDifference(Cause.RATE, difference - by_sessions)


def _why_gained(then: SectionState) -> Cause:
    if then.course:
        return Cause.TEACHER if then.is_paid else Cause.JOINED
    return Cause.RESTORED if then.is_cancelled else Cause.NEW


def _why_lost(now: SectionState) -> Cause:
    if now.course:
        return Cause.TEACHER if now.is_paid else Cause.JOINED
    if now.is_cancelled:
        return Cause.CANCELLED
    return {UNLISTED: Cause.UNLISTED, Standing.EMPTY: Cause.EMPTIED}.get(now.section.standing, Cause.UNPLANNED)


def _rows(then: SectionState, now: SectionState, people: People) -> Iterator[PayRow]:
    paid_then, paid_now = (people.paid(one.section.teacher) if one.is_paid else None for one in (then, now))
    top_ups = {people.paid(top_up.teacher): top_up for top_up in now.top_ups}
    for teacher in dict.fromkeys(name for name in (paid_now, paid_then, *top_ups) if name is not None):
        adopted, final = then.outcome if teacher == paid_then else None, now.outcome if teacher == paid_now else None
        causes: list[PayDifference] = []
        if adopted and final:
            causes += _of_the_same_class(then, now, final.pay - adopted.pay)
        elif final:
            causes.append(PayDifference(_why_gained(then), final.pay))
        elif adopted:
            causes.append(PayDifference(_why_lost(now), -adopted.pay))
        top_up = top_ups.get(teacher)
        amount, notice = (top_up.amount, top_up.notice) if top_up else (ZERO, None)
        causes.append(PayDifference(Cause.TOP_UP, amount))
        department = (final or adopted or now).department
        found = tuple(cause for cause in causes if cause.amount)
        yield PayRow(teacher, now.section, department, adopted, None, found, amount, notice).with_final(final, people)


@exact
def payroll_of(adopted: Sequence[SectionState], final: Sequence[SectionState], people: People) -> Payroll:
    """By teacher, with the classes that name nobody last."""

    def place(row: PayRow) -> tuple[object, ...]:
        section = row.section
        return not row.teacher, natural_order(row.teacher), row.teacher, natural_order(section.name), section.section_id

    return Payroll(sorted((row for pair in side_by_side(adopted, final) for row in _rows(*pair, people)), key=place))
