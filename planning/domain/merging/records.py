"""Applied merges and closings, as a run freezes them and a report tells them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from planning.domain.courses import Course
from planning.domain.money import ZERO, exact


class Party(NamedTuple):
    """A class as it was before the action."""

    name: str
    section_id: str
    teacher: str
    department: str
    when: str
    students: int
    capacity: int | None


class Merge(NamedTuple):
    mover: Party
    host: Party | None  # None if the class closes.
    loss: Decimal  # The share of its income that is assumed to be lost.
    income_lost: Decimal
    lost_overhead: Decimal  # The overhead of that income, which is spent all the same.
    fee: Decimal
    gain: Decimal  # At the sessions that it was judged by.
    ends_course: bool

    @property
    def host_after(self) -> int:
        return self.mover.students + self.host.students if self.host else 0


class Totals(NamedTuple):
    income: Decimal = ZERO
    overhead: Decimal = ZERO
    wages: Decimal = ZERO


@dataclass(frozen=True)
class Applied:
    """What keeps a semester's scope the same once some of its small classes are gone.

    `carried` has the classes that left the bands, each with the income that is kept and with its own sessions: none
    if it moved or closed, and a full term if it grew.
    """

    merges: tuple[Merge, ...] = ()
    carried: tuple[Course, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.merges or self.carried)

    @property
    @exact
    def fees(self) -> Decimal:
        return sum((merge.fee for merge in self.merges), ZERO)

    @property
    @exact
    def lost_overhead(self) -> Decimal:
        return sum((merge.lost_overhead for merge in self.merges), ZERO)

    @property
    @exact
    def gain(self) -> Decimal:
        return sum((merge.gain for merge in self.merges), ZERO)

    @property
    def grown(self) -> tuple[Course, ...]:
        """The carried classes that are still taught, and paid for."""
        return tuple(course for course in self.carried if course.own_sessions)

    @property
    def students(self) -> int:
        return sum(merge.mover.students for merge in self.merges)

    @exact
    def totals(self, default_overhead: Decimal) -> Totals:
        money = [course.money(course.own_sessions or 0, default_overhead) for course in self.carried]
        return Totals(*(sum((getattr(one, name) for one in money), ZERO) for name in Totals._fields))

    @exact
    def money(self, default_overhead: Decimal) -> tuple[Decimal, Decimal, Decimal, Decimal]:
        """Income, overhead, wages and profit, as one row below the classes. Fees go with the overhead."""
        income, overhead, wages = self.totals(default_overhead)
        overhead += self.lost_overhead + self.fees
        return income, overhead, wages, income - overhead - wages

    def within(self, has_department: Callable[[str], bool]) -> "Applied":
        """An action belongs to the department of the class that goes. Another department's class stays unnamed."""

        def shown(merge: Merge) -> Merge:
            if merge.host is None or has_department(merge.host.department):
                return merge
            return merge._replace(host=Party("", "", "", "", "", merge.host.students, merge.host.capacity))

        return Applied(
            tuple(shown(merge) for merge in self.merges if has_department(merge.mover.department)),
            tuple(course for course in self.carried if has_department(course.department)),
        )

    def with_carried(self, carried: Sequence[Course]) -> "Applied":
        return replace(self, carried=tuple(carried))
