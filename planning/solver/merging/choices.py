"""A priced case in, what each class can still do out, in integers."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from planning.domain.merging.case import Action, Member
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.gains import Pricing
from planning.domain.money import decimal_places, exact


class Mover(NamedTuple):
    course: str | int  # Its code, or its own id if it can only close.
    students: int
    units: int
    merge_gain: int | None  # Before the host's extra wages. None if it cannot merge, or that never pays.
    close_gain: int | None
    teachers: tuple[str, ...]


class Host(NamedTuple):
    id: int
    rank: int  # Among the classes with its code.
    steps: tuple[tuple[int, int], ...]  # (most students taken in, extra wages), by rising students.
    barred: frozenset[int]  # The movers that were rejected for it.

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
    places = max(map(decimal_places, {*gains.values(), *(one.units * one.wage for one in planned)}), default=0)
    unit_places = max(map(decimal_places, {*case.spare_units.values(), *(one.units for one in planned)}), default=0)
    hosts: dict[str | int, list[Host]] = {code: list(_hosts(code, pricing, start, places)) for code in case.by_code}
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
    return Choices(movers, hosts, spare, places)


def _whole(amount: Decimal, places: int) -> int:
    return int(amount.scaleb(places))


def _hosts(code: str, pricing: Pricing, start: Arrangement, places: int) -> Iterator[Host]:
    case = pricing.case
    for rank, member in enumerate(case.by_code[code]):
        if (free := start.free_seats(member)) > 0:
            barred = frozenset(action.mover for action in case.rejected if action.host == member.id)
            yield Host(member.id, rank, _steps(member, start.size(member), free, pricing, places), barred)


def _steps(member: Member, size: int, free: int, pricing: Pricing, places: int) -> tuple[tuple[int, int], ...]:
    ends = [*(band.most - size for band in pricing.case.scheme.bands if size < band.most < size + free), free]
    now = pricing.wages(member, size)
    steps = [(most, _whole(pricing.wages(member, size + most) - now, places)) for most in ends]
    return (*(step for step, later in pairwise(steps) if step[1] != later[1]), steps[-1])
