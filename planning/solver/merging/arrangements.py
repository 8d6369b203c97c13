"""The points of a part with so few arrangements that listing them is quicker than setting CP-SAT up."""

from collections.abc import Sequence
from itertools import product

from planning.domain.merging.fronts import CLOSES, FIRST_HOST, STAYS
from planning.solver.merging.parts import Kind
from planning.solver.sweep import Point


def ways_of(classes: Sequence[Kind]) -> list[list[int]]:
    """What each class could do. Between equals the earlier is taken, so a merge goes before closing."""
    hosts = [(at, host) for at, host in enumerate(classes) if host.offers]
    return [
        [
            STAYS,
            *(
                FIRST_HOST + at
                for at, host in hosts
                if at != own and host.pool in kind.into and kind.students <= host.offers[-1][0]
            ),
            *[CLOSES] * bool(kind.close_gain),
        ]
        for own, kind in enumerate(classes)
    ]


def listed_points(classes: Sequence[Kind], ways: list[list[int]], spare_units: Sequence[int]) -> list[Point]:
    """The most gain for each number of students, from the most students down."""
    best: dict[int, Point] = {}
    for doings in product(*ways):
        point = point_of(classes, doings, spare_units)
        if point and (point.sessions not in best or point.cost < best[point.sessions].cost):
            best[point.sessions] = point
    return sorted(best.values())


def point_of(classes: Sequence[Kind], doings: tuple[int, ...], spare_units: Sequence[int]) -> Point | None:
    """None if the doings break a rule."""
    students = gain = 0
    taken_in: dict[int, int] = {}
    spare = list(spare_units)
    for kind, doing in zip(classes, doings, strict=True):
        if doing == STAYS:
            continue
        students += kind.students
        gain += kind.close_gain if doing == CLOSES else kind.merge_gain
        if (host := doing - FIRST_HOST) >= 0:
            taken_in[host] = taken_in.get(host, 0) + kind.students
            if doings[host] != STAYS or taken_in[host] > classes[host].offers[-1][0]:
                return None
        for load, units in kind.loads:
            spare[load] -= units
            if spare[load] < 0:
                return None
    for host, count in taken_in.items():
        gain -= next(extra for seats, extra in classes[host].offers if count <= seats)
    return Point(-students, -gain, doings)
