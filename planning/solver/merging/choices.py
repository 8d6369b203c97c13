"""What each class of a priced case can still do, with all amounts as integers."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from planning.domain.classes.joining import connected
from planning.domain.common.money import decimal_places, exact
from planning.domain.merging.case import Action, MergingClass
from planning.domain.merging.doubts import doubtful_movers
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.gains import Pricing
from planning.domain.model.pricing import session_cost


class Mover(NamedTuple):
    course: str | int  # Its code. Where that is not all one course for merging, the id of one class of its set.
    students: int
    units: int
    merge_gain: int | None  # Before the host's extra wages. None if it cannot merge, or that never pays.
    close_gain: int | None
    teachers: tuple[str, ...]


class Host(NamedTuple):
    id: int
    rank: int  # Among the classes with its code.
    steps: tuple[tuple[int, int], ...]  # (most students taken in, extra wages), by rising students.
    barred: frozenset[int]  # The movers that it may not take in.
    barred_counts: frozenset[int] = frozenset()  # The numbers of students that it may not take in, in all.

    @property
    def can_save(self) -> bool:
        """Without the size rule, a class may get fewer sessions by growing."""
        return any(later < earlier for earlier, later in pairwise([0, *(extra for _most, extra in self.steps)]))

    @property
    def seats(self) -> int:
        return self.steps[-1][0]


@dataclass(frozen=True)
class Choices:
    """What is left open after the accepted actions."""

    movers: dict[int, Mover]  # Kept classes too, so that keeping can be priced.
    hosts: dict[str | int, list[Host]]
    spare_units: dict[str, int]
    places: int  # By which amounts were shifted.


@exact
def open_choices(pricing: Pricing) -> Choices:
    case = pricing.case
    start, planned = Arrangement(case, case.accepted), case.planned
    gains = {(one.id, closing): pricing.own_gain(one, closing=closing) for one in planned for closing in (False, True)}
    places = max(map(decimal_places, {*gains.values(), *map(session_cost, planned)}), default=0)
    unit_places = max(map(decimal_places, {*case.spare_units.values(), *(one.units for one in planned)}), default=0)
    hosts: dict[str | int, list[Host]] = {code: [] for code in case.by_code}
    for code, host in _hosts(pricing, start, places):
        hosts[code].append(host)
    saving = {code for code, found in hosts.items() if any(host.can_save for host in found)}
    movers = {}
    for one in planned:
        if one.several or one.id in start.gone or start.taken_in[one.id] or start.short_teachers(one):
            continue
        merge_gain, close_gain = (_whole(gains[one.id, closing], places) for closing in (False, True))
        # A merge that only pays beside others, which share the host's extra wages, must stay in.
        merges = (merge_gain > 0 or one.code in saving) and any(
            host.id != one.id and one.id not in host.barred and one.students <= host.seats
            for host in hosts.get(one.code, ())
        )
        closes = case.terms.allow_closing and close_gain > 0 and Action(one.id, None) not in case.rejected
        if merges or closes:
            movers[one.id] = Mover(
                course=one.code or one.id,
                students=one.students,
                units=_whole(one.units, unit_places),
                merge_gain=merge_gain if merges else None,
                close_gain=close_gain if closes else None,
                teachers=one.loads,
            )
    spare = {name: max(0, _whole(start.spare_units(name), unit_places)) for name in case.spare_units}
    for code, course in case.by_code.items():
        if hosts[code] and all(host.barred for host in hosts[code]):
            _split_course([one.id for one in course], hosts.pop(code), movers, hosts)
    return Choices(movers, hosts, spare, places)


def _split_course(
    ids: list[int], own: list[Host], movers: dict[int, Mover], hosts: dict[str | int, list[Host]]
) -> None:
    """Makes a course of each set of classes that no merge crosses, such as the topics under one code."""
    by_id, bars = {host.id: host for host in own}, {host.barred for host in own}
    ties = [(at, by_id[key].barred) for at, key in enumerate(ids) if key in by_id]
    ties += ((at, barred) for at, key in enumerate(ids) if key in movers for barred in bars if key not in barred)
    for linked in connected(len(ids), ties):
        keys = [ids[at] for at in linked]
        hosts[keys[0]] = [by_id[key] for key in keys if key in by_id]
        movers |= {key: movers[key]._replace(course=keys[0]) for key in keys if key in movers}


def _whole(amount: Decimal, places: int) -> int:
    return int(amount.scaleb(places))


def _hosts(pricing: Pricing, start: Arrangement, places: int) -> Iterator[tuple[str, Host]]:
    """Each with its code."""
    case, rejected = pricing.case, defaultdict(set)
    for action in case.rejected:
        rejected[action.host].add(action.mover)
    for code, course in case.by_code.items():
        doubtful = {} if case.terms.allow_doubtful else doubtful_movers({one.id: one.traits for one in course})
        for rank, member in enumerate(course):
            if (free := start.free_seats(member)) > 0:
                barred, size = doubtful.get(member.id, frozenset()) | rejected[member.id], start.size(member)
                steps = _steps(member, size, free, pricing, places)
                yield code, Host(member.id, rank, steps, barred, _barred_counts(member, size, free, pricing))


def _barred_counts(member: MergingClass, size: int, free: int, pricing: Pricing) -> frozenset[int]:
    """Those that would put it in a group for which no number of sessions is left."""
    still_small = min(free, pricing.case.scheme.full_size(member.minimum) - 1 - size)
    return frozenset(more for more in range(1, still_small + 1) if pricing.size_obstacle(member, size + more))


def _steps(member: MergingClass, size: int, free: int, pricing: Pricing, places: int) -> tuple[tuple[int, int], ...]:
    ends = [*(end - size for end in pricing.case.scheme.band_ends(member.minimum) if size < end < size + free), free]
    now = pricing.wages(member, size)
    steps = [(most, _whole(pricing.wages(member, size + most) - now, places)) for most in ends]
    return (*(step for step, later in pairwise(steps) if step[1] != later[1]), steps[-1])
