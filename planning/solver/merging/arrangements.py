"""Arrangements of a part's classes without CP-SAT: valuing one, changing it class by class, and listing all.

An arrangement gives each class a doing: STAYS, CLOSES, or FIRST_HOST + the position of its host.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from planning.domain.merging.fronts import CLOSES, FIRST_HOST, STAYS
from planning.solver.merging.parts import ClassKind
from planning.solver.sweep import Point

# More movers than this nearly always have too many arrangements to list.
_MOST_MOVERS_LISTED = 10


class PartialArrangement:
    """An arrangement that keeps the rules of seats and loads while it is changed."""

    def __init__(self, classes: Sequence[ClassKind], spare_units: Sequence[int]) -> None:
        self.classes = classes
        self.doings = [STAYS] * len(classes)
        self.students = self.gain = 0
        self._taken_in = [0] * len(classes)
        self._barred_hosts = 0  # How many have taken in a number of students that they may not.
        self._spare = list(spare_units)

    @property
    def is_allowed(self) -> bool:
        return not self._barred_hosts

    def point(self) -> Point:
        # An array takes half the memory of a tuple, and a large part has thousands of points.
        return Point(-self.students, -self.gain, array("I", self.doings))

    def may_go(self, mover: int) -> bool:
        if self.doings[mover] != STAYS or self._taken_in[mover]:
            return False
        return all(units <= self._spare[load] for load, units in self.classes[mover].loads)

    def gain_of(self, mover: int, doing: int) -> int | None:
        """What it adds if a class that may go does this. None if the host goes itself or lacks the seats."""
        kind = self.classes[mover]
        if doing == CLOSES:
            return kind.close_gain
        at = doing - FIRST_HOST
        host, before = self.classes[at], self._taken_in[at]
        if self.doings[at] != STAYS or before + kind.students > host.offers[-1][0]:
            return None
        return kind.merge_gain - _extra_wages(host, before + kind.students) + _extra_wages(host, before)

    def take(self, mover: int, doing: int) -> bool:
        """Returns False, and changes nothing, if that does not fit."""
        if not self.may_go(mover) or self.gain_of(mover, doing) is None:
            return False
        self.doings[mover] = doing
        self._count(mover, doing, 1)
        return True

    def take_back(self, mover: int) -> None:
        self._count(mover, self.doings[mover], -1)
        self.doings[mover] = STAYS

    def _count(self, mover: int, doing: int, sign: int) -> None:
        kind = self.classes[mover]
        self.students += sign * kind.students
        for load, units in kind.loads:
            self._spare[load] -= sign * units
        if doing == CLOSES:
            self.gain += sign * kind.close_gain
            return
        at = doing - FIRST_HOST
        host, before = self.classes[at], self._taken_in[at]
        self._taken_in[at] = after = before + sign * kind.students
        self.gain += sign * kind.merge_gain - _extra_wages(host, after) + _extra_wages(host, before)
        self._barred_hosts += (after in host.barred_counts) - (before in host.barred_counts)


def _extra_wages(host: ClassKind, taken_in: int) -> int:
    for seats, extra in host.offers if taken_in else ():
        if taken_in <= seats:
            return extra
    return 0


def draft_of(
    classes: Sequence[ClassKind], doings: Sequence[int], spare_units: Sequence[int]
) -> PartialArrangement | None:
    """None if the doings break a rule."""
    draft = PartialArrangement(classes, spare_units)
    fits = all(draft.take(mover, doing) for mover, doing in enumerate(doings) if doing != STAYS)
    return draft if fits and draft.is_allowed else None


def ways_of(classes: Sequence[ClassKind]) -> list[list[int]]:
    """What each class could do. In a tie the earlier is taken, so a merge goes before closing."""
    hosts = [at for at, host in enumerate(classes) if host.offers]
    return [[STAYS, *ways_to_go(classes, mover, hosts)] for mover in range(len(classes))]


def ways_to_go(classes: Sequence[ClassKind], mover: int, hosts: Iterable[int]) -> list[int]:
    kind = classes[mover]
    return [
        *(
            FIRST_HOST + at
            for at in hosts
            if at != mover and classes[at].pool in kind.into and kind.students <= classes[at].offers[-1][0]
        ),
        *[CLOSES] * bool(kind.close_gain),
    ]


def every_point(classes: Sequence[ClassKind], spare_units: Sequence[int], most: int) -> list[Point] | None:
    """A point for each arrangement, or None if there are more than `most`."""
    if sum(bool(kind.students) for kind in classes) > _MOST_MOVERS_LISTED:
        return None
    points = list(islice(listed_arrangements(classes, ways_of(classes), spare_units), most + 1))
    return points if len(points) <= most else None


def best_points(points: Iterable[Point]) -> list[Point]:
    """The most gain for each number of students, from the most students down."""
    best: dict[int, Point] = {}
    for point in points:
        if point.sessions not in best or point.cost < best[point.sessions].cost:
            best[point.sessions] = point
    return sorted(best.values())


def listed_arrangements(
    classes: Sequence[ClassKind], ways: list[list[int]], spare_units: Sequence[int]
) -> Iterator[Point]:
    draft = PartialArrangement(classes, spare_units)
    movers = [mover for mover, own in enumerate(ways) if len(own) > 1]

    def with_more_going(first: int) -> Iterator[Point]:
        if draft.is_allowed:
            yield draft.point()
        for position in reversed(range(first, len(movers))):
            for doing in ways[mover := movers[position]][1:]:
                if draft.take(mover, doing):
                    yield from with_more_going(position + 1)
                    draft.take_back(mover)

    return with_more_going(0)
