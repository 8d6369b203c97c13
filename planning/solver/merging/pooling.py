"""Lazy constraints for the single pairs of class and host that are barred.

A part has a pool for each set of classes that hosts accept, so a few barred pairs in a large course give nearly every
host its own pool, and the model grows many times over. So pools that accept much the same classes are first treated
as one. A solution that uses a barred pair can usually be mended by exchanging classes between two hosts at the same
gain. Where it cannot, that host gets its own pool back and the model is solved again.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations, product

from planning.domain.merging.fronts import FIRST_HOST, STAYS
from planning.solver.merging.arrangements import PartialArrangement
from planning.solver.merging.parts import MOST_MOVERS_OF_A_SMALL_COURSE, MergePart

# Of the classes that either of two pools accepts, the share that both must accept.
_ALIKE = 0.7


class JoinedPools:
    def __init__(self, part: MergePart) -> None:
        self._part = part
        accepted: dict[int, set[int]] = defaultdict(set)
        for mover, kind in enumerate(part.classes):
            for pool in kind.into:
                accepted[pool].add(mover)
        self._joined_to: dict[int, int] = {}  # The number of a joined pool is the complement of its first member's.
        firsts: list[int] = []
        for pool, own in sorted(accepted.items(), key=lambda pair: -len(pair[1])):
            if len(own) > MOST_MOVERS_OF_A_SMALL_COURSE:
                alike = (first for first in firsts if len(own & accepted[first]) >= _ALIKE * len(own | accepted[first]))
                self._joined_to[pool] = ~(first := next(alike, pool))
                firsts += [pool] * (first == pool)
        self._at_first = dict(self._joined_to)

    def join_again(self) -> bool:
        """Most points need none of the pools that an earlier one did. Returns whether `relaxed_part` changes."""
        changes, self._joined_to = self._joined_to != self._at_first, dict(self._at_first)
        return changes

    def relaxed_part(self) -> MergePart:
        """The same classes in the same order, with fewer pairs barred."""
        joined = self._joined_to
        kinds = tuple(
            kind._replace(
                pool=joined.get(kind.pool, kind.pool), into=tuple(sorted({joined.get(one, one) for one in kind.into}))
            )
            for kind in self._part.kinds
        )
        return replace(self._part, kinds=kinds)

    def mend(self, draft: PartialArrangement) -> bool:
        """Rids a solution of the relaxed part of its barred pairs. If that fails, `relaxed_part` bars more."""
        for mover in _in_barred_pairs(draft):
            if not _accepts(draft, mover, draft.doings[mover]):
                _reseat(draft, mover)
        unmended = {draft.classes[draft.doings[mover] - FIRST_HOST].pool for mover in _in_barred_pairs(draft)}
        for pool in unmended:
            del self._joined_to[pool]
        return not unmended


def _accepts(draft: PartialArrangement, mover: int, doing: int) -> bool:
    return draft.classes[doing - FIRST_HOST].pool in draft.classes[mover].into


def _in_barred_pairs(draft: PartialArrangement) -> list[int]:
    doings = enumerate(draft.doings)
    return [mover for mover, doing in doings if doing >= FIRST_HOST and not _accepts(draft, mover, doing)]


def _reseat(draft: PartialArrangement, mover: int) -> None:
    """Exchanges it, alone or with the others in its host, for some classes of another host, if that loses no gain."""
    guests = defaultdict(list)
    for guest, doing in enumerate(draft.doings):
        if doing >= FIRST_HOST:
            guests[doing].append(guest)
    here = draft.doings[mover]
    for there in (doing for doing in guests if _accepts(draft, mover, doing)):
        for leaving, coming in product(([mover], guests[here]), _some_of(guests[there])):
            change = dict.fromkeys(leaving, there) | dict.fromkeys(coming, here)
            if all(_accepts(draft, *pair) for pair in change.items()) and _change_if_no_worse(draft, change):
                return


def _some_of(guests: list[int]) -> list[tuple[int, ...]]:
    return [*(some for count in range(3) for some in combinations(guests, count)), tuple(guests)]


def _change_if_no_worse(draft: PartialArrangement, change: dict[int, int]) -> bool:
    gain, before = draft.gain, {mover: draft.doings[mover] for mover in change}

    def reseated(doings: dict[int, int]) -> bool:
        for mover in doings:
            if draft.doings[mover] != STAYS:
                draft.take_back(mover)
        return all(draft.take(mover, doing) for mover, doing in doings.items())

    if reseated(change) and draft.is_allowed and draft.gain >= gain:
        return True
    reseated(before)
    return False
