"""Describe the problem of some classes that may go as a part, in which interchangeable classes are one kind."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

from planning.domain.common.cached import cached_property
from planning.solver.merging.choices import Choices, Host

# A course with no more classes that may go usually has so few arrangements that they can be listed.
MOST_MOVERS_OF_A_SMALL_COURSE = 6


class ClassKind(NamedTuple):
    """Classes that differ in nothing that counts. One that cannot go has no students here."""

    students: int = 0
    merge_gain: int = 0
    close_gain: int = 0  # 0 if it cannot close.
    into: tuple[int, ...] = ()  # The pools that it may merge into.
    loads: tuple[tuple[int, int], ...] = ()  # (load, units).
    pool: int = 0  # Where it offers seats: with the other classes of its course that accept the same movers.
    offers: tuple[tuple[int, int], ...] = ()  # (seats, extra wages), of which it makes at most one.
    barred_counts: tuple[int, ...] = ()  # The numbers of students that it may not take in.


@dataclass(frozen=True)
class MergePart:
    """Equal parts share one sweep."""

    kinds: tuple[ClassKind, ...]
    counts: tuple[int, ...]
    spare_units: tuple[int, ...]  # By load.
    fill_offers: bool  # An offer holds only for exactly that many students, since fewer may cost more or be barred.
    best_only: bool  # Only the point with most gain is wanted.

    @cached_property
    def classes(self) -> list[ClassKind]:
        return [kind for kind, count in zip(self.kinds, self.counts, strict=True) for _class in range(count)]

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
    fill = any(host.can_save or host.barred_counts for course in merging for host in choices.hosts[course])
    kinds: dict[int, ClassKind] = defaultdict(ClassKind)
    pools: dict[tuple[str | int, frozenset[int]], int] = {}
    own_pools: dict[str | int, dict[int, frozenset[int]]] = defaultdict(dict)
    ranks = {}
    for course, own in merging.items():
        for host in choices.hosts[course]:
            sizes = [choices.movers[mover].students for mover in own if mover != host.id and mover not in host.barred]
            if offers := _offers(host, sizes, fill=fill):
                pool = pools.setdefault((course, host.barred & movers), len(pools))
                kinds[host.id] = ClassKind(pool=pool, offers=offers, barred_counts=tuple(sorted(host.barred_counts)))
                ranks[host.id] = host.rank
                own_pools[course][pool] = host.barred
    loads, spare = _loads(movers, choices)
    for mover in sorted(movers):
        one = choices.movers[mover]
        into = tuple(pool for pool, barred in own_pools[one.course].items() if mover not in barred)
        kinds[mover] = kinds[mover]._replace(
            students=one.students,
            merge_gain=one.merge_gain or 0,
            close_gain=one.close_gain or 0,
            into=() if one.merge_gain is None else into,
            loads=tuple(loads[mover]),
        )
    factor, members = _in_lowest_terms(kinds)
    part = MergePart(tuple(members), tuple(map(len, members.values())), spare, fill, best_only)
    ids = tuple(member for own in members.values() for member in own)
    return MergePiece(part, ids, tuple(ranks.get(member, 0) for member in ids), factor)


def _loads(movers: frozenset[int], choices: Choices) -> tuple[dict[int, list[tuple[int, int]]], tuple[int, ...]]:
    """Each mover's loads and units, and each load's spare units.

    A load is counted in the largest unit that divides its classes'. Rounding the spare units down to that unit loses no
    arrangement, and keeps the linear relaxation from letting part of a class go.
    """
    loads, spare = defaultdict(list), []
    for load, (name, own) in enumerate(binding_loads(movers, choices).items()):
        unit = gcd(*(choices.movers[mover].units for mover in own))
        spare.append(choices.spare_units[name] // unit)
        for mover in own:
            loads[mover].append((load, choices.movers[mover].units // unit))
    return loads, tuple(spare)


def sums_of(sizes: list[int], most: int) -> int:
    """Bit n is set if some of the sizes add up to n, for n up to `most`."""
    within, sums = (2 << min(most, sum(sizes))) - 1, 1
    for size in sizes:
        if (sums := sums | (sums << size) & within) == within:
            break
    return sums


def _offers(host: Host, sizes: list[int], *, fill: bool) -> tuple[tuple[int, int], ...]:
    """Only numbers of students that some of these movers add up to."""
    sums = sums_of(sizes, host.seats) & ~sum(1 << count for count in host.barred_counts)
    offers: list[tuple[int, int]] = []
    fewest = 1
    for most, extra in host.steps:
        reached = [seats for seats in range(fewest, min(most + 1, sums.bit_length())) if sums >> seats & 1]
        offers += ((seats, extra) for seats in (reached if fill else reached[-1:]))
        fewest = most + 1
    return tuple(offers)


def _in_lowest_terms(kinds: Mapping[int, ClassKind]) -> tuple[int, dict[ClassKind, list[int]]]:
    amounts = [gain for kind in kinds.values() for gain in (kind.merge_gain, kind.close_gain)]
    factor = gcd(*amounts, *(extra for kind in kinds.values() for _seats, extra in kind.offers)) or 1
    members = defaultdict(list)
    for member, kind in sorted(kinds.items(), key=lambda pair: pair[::-1]):
        offers = tuple((seats, extra // factor) for seats, extra in kind.offers)
        lowest = kind._replace(merge_gain=kind.merge_gain // factor, close_gain=kind.close_gain // factor)
        members[lowest._replace(offers=offers)].append(member)
    return factor, members
