"""The rules of merging: whether one more action fits those already taken."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from decimal import Decimal
from enum import StrEnum

from planning.domain.common.money import exact
from planning.domain.merging.case import Action, MergeCase, MergingClass


class Obstacle(StrEnum):
    NOT_SMALL = "not_small"
    SEVERAL = "several"
    KEPT = "kept"
    GONE = "gone"
    TAKES_IN = "takes_in"
    OTHER_COURSE = "other_course"
    HOST_TAKES_NO_PART = "host_takes_no_part"
    HOST_GOES = "host_goes"
    NO_SEATS = "no_seats"
    LOAD = "load"
    UNCLEAR = "unclear"  # Of a stored decision, whose class has the name of another.
    # These two depend on the reference plan, so `Pricing` finds them.
    BOUNDS = "bounds"
    FAIRNESS = "fairness"


class Arrangement:
    """The classes after some actions."""

    def __init__(self, case: MergeCase, actions: Iterable[Action] = ()) -> None:
        self.case = case
        self.gone: dict[int, Action] = {}
        self.taken_in = Counter[int]()
        self.units_lost: dict[str, Decimal] = defaultdict(Decimal)
        for action in actions:
            self.take(action)

    @exact
    def take(self, action: Action) -> None:
        mover = self.case.members[action.mover]
        self.gone[mover.id] = action
        if action.host is not None:
            self.taken_in[action.host] += mover.students
        for name in mover.loads:
            self.units_lost[name] += mover.units

    def size(self, member: MergingClass) -> int:
        return member.students + self.taken_in[member.id]

    def free_seats(self, member: MergingClass) -> int:
        return 0 if member.id in self.gone else member.free_seats - self.taken_in[member.id]

    @exact
    def spare_units(self, teacher: str) -> Decimal:
        return self.case.spare_units[teacher] - self.units_lost[teacher]

    def short_teachers(self, mover: MergingClass) -> list[str]:
        """Those who would fall below their least units if this class went too."""
        return [name for name in mover.loads if mover.units > self.spare_units(name)]

    def obstacle(self, action: Action) -> Obstacle | None:
        """A teacher's load is named only where nothing else is in the way."""
        mover = self.case.members.get(action.mover)
        if mover is None or mover.group is None:
            return Obstacle.NOT_SMALL
        if not mover.may_go:
            return Obstacle.SEVERAL if mover.several else Obstacle.KEPT
        if mover.id in self.gone:
            return Obstacle.GONE
        if self.taken_in[mover.id]:
            return Obstacle.TAKES_IN
        if action.host is not None and (obstacle := self._at_host(mover, self.case.members.get(action.host))):
            return obstacle
        return Obstacle.LOAD if self.short_teachers(mover) else None

    def _at_host(self, mover: MergingClass, host: MergingClass | None) -> Obstacle | None:
        if host is None or host.id == mover.id or not mover.code or host.code != mover.code:
            return Obstacle.OTHER_COURSE
        if not host.may_host:
            return Obstacle.HOST_TAKES_NO_PART
        if host.id in self.gone:
            return Obstacle.HOST_GOES
        return Obstacle.NO_SEATS if mover.students > self.free_seats(host) else None

    def ends_course(self, mover: MergingClass) -> bool:
        """Whether no other section of its course is left, as far as codes tell."""
        return all(other.id in self.gone or not other.students for other in self.case.others(mover))
