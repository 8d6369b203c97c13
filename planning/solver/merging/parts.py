"""Some movers in, the smallest description of their problem out: interchangeable classes become one kind."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

from planning.solver.merging.choices import Choices, Host


class Kind(NamedTuple):
    """Classes that differ in nothing that counts. One that cannot go has no students here."""

    students: int = 0
    merge_gain: int = 0
    close_gain: int = 0  # 0 if it cannot close.
    into: tuple[int, ...] = ()  # The pools that it may merge into.
    loads: tuple[tuple[int, int], ...] = ()  # (load, units).
    pool: int = 0  # Where it offers seats: with the other classes of its course that accept the same movers.
    offers: tuple[tuple[int, int], ...] = ()  # (seats, extra wages), of which it makes at most one.


@dataclass(frozen=True)
class MergePart:
    """Equal parts share one sweep."""

    kinds: tuple[Kind, ...]
    counts: tuple[int, ...]
    spare_units: tuple[int, ...]  # By load.
    fill_offers: bool  # Where growing can save wages, an offer holds only for exactly that many students.
    best_only: bool  # Only the point with most gain is wanted.

    @property
    def size(self) -> int:
        return sum(kind.students * count for kind, count in zip(self.kinds, self.counts, strict=True))


class MergePiece(NamedTuple):
    """A part, its classes in the order of their kinds, and the factor taken out of its amounts."""

    part: MergePart
    ids: tuple[int, ...]
    ranks: tuple[int, ...]  # Of those that are hosts, among the classes with their code.
    factor: int


def binding_loads(movers: Collection[int], choices: Choices) -> dict[str, list[int]]:
    """The teachers who cannot spare all their classes among these."""
    taught = defaultdict(list)
    for mover in sorted(movers):
        for name in choices.movers[mover].teachers:
            taught[name].append(mover)
    return {
        name: own
        for name, own in taught.items()
        if sum(choices.movers[mover].units for mover in own) > choices.spare_units[name]
    }


def piece_of(movers: frozenset[int], choices: Choices, *, best_only: bool) -> MergePiece:
    merging = defaultdict(list)
    for mover in sorted(movers):
        if choices.movers[mover].merge_gain is not None:
            merging[choices.movers[mover].course].append(mover)
    fill = any(host.can_save for course in merging for host in choices.hosts[course])
    kinds: dict[int, Kind] = defaultdict(Kind)
    pools: dict[tuple[str | int, frozenset[int]], int] = {}
    ranks = {}
    for course, own in merging.items():
        for host in choices.hosts[course]:
            sizes = [choices.movers[mover].students for mover in own if mover != host.id and mover not in host.barred]
            if offers := _offers(host, sizes, fill=fill):
                pool = pools.setdefault((course, host.barred & movers), len(pools))
                kinds[host.id], ranks[host.id] = Kind(pool=pool, offers=offers), host.rank
    loads = binding_loads(movers, choices)
    for mover in sorted(movers):
        one = choices.movers[mover]
        into = tuple(pool for (course, barred), pool in pools.items() if course == one.course and mover not in barred)
        kinds[mover] = kinds[mover]._replace(
            students=one.students,
            merge_gain=one.merge_gain or 0,
            close_gain=one.close_gain or 0,
            into=() if one.merge_gain is None else into,
            loads=tuple((load, one.units) for load, name in enumerate(loads) if name in one.teachers),
        )
    factor, members = _in_lowest_terms(kinds)
    spare = tuple(choices.spare_units[name] for name in loads)
    part = MergePart(tuple(members), tuple(map(len, members.values())), spare, fill, best_only)
    ids = tuple(member for own in members.values() for member in own)
    return MergePiece(part, ids, tuple(ranks.get(member, 0) for member in ids), factor)


def _offers(host: Host, sizes: list[int], *, fill: bool) -> tuple[tuple[int, int], ...]:
    """Only numbers of students that some of these movers add up to."""
    within, sums = (2 << min(host.seats, sum(sizes))) - 1, 1
    for size in sizes:
        sums |= (sums << size) & within
    offers: list[tuple[int, int]] = []
    fewest = 1
    for most, extra in host.steps:
        reached = [seats for seats in range(fewest, min(most + 1, sums.bit_length())) if sums >> seats & 1]
        offers += ((seats, extra) for seats in (reached if fill else reached[-1:]))
        fewest = most + 1
    return tuple(offers)


def _in_lowest_terms(kinds: Mapping[int, Kind]) -> tuple[int, dict[Kind, list[int]]]:
    amounts = [gain for kind in kinds.values() for gain in (kind.merge_gain, kind.close_gain)]
    factor = gcd(*amounts, *(extra for kind in kinds.values() for _seats, extra in kind.offers)) or 1
    members = defaultdict(list)
    for member, kind in sorted(kinds.items(), key=lambda pair: pair[::-1]):
        offers = tuple((seats, extra // factor) for seats, extra in kind.offers)
        lowest = kind._replace(merge_gain=kind.merge_gain // factor, close_gain=kind.close_gain // factor)
        members[lowest._replace(offers=offers)].append(member)
    return factor, members
