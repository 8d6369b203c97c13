"""Good points of a part, found quickly and without proof.

CP-SAT then only has to beat them, and a front that is cut short still has points along its whole range.
"""

import heapq
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from planning.domain.merging.fronts import STAYS
from planning.solver.merging.arrangements import PartialArrangement, ways_to_go
from planning.solver.merging.parts import ClassKind

# Trying every host for every class would take seconds in a course with a thousand sections.
_MOST_HOSTS_TRIED = 50


class Heuristics:
    """The methods yield one draft again and again, as they change it. Every state yielded keeps all the rules."""

    def __init__(self, classes: Sequence[ClassKind]) -> None:
        by_pool = defaultdict(list)
        for at, host in enumerate(classes):
            if host.offers:
                by_pool[host.pool].append(at)
        by_pools = {
            pools: sorted(at for pool in pools for at in by_pool[pool]) for pools in {kind.into for kind in classes}
        }
        self._ways = {
            mover: ways_to_go(classes, mover, _next_after(mover, by_pools[kind.into]))
            for mover, kind in enumerate(classes)
            if kind.students
        }

    def greedy(self, draft: PartialArrangement) -> Iterator[PartialArrangement]:
        """Lets one class go after another, each time the one that gains most for a student."""

        def entry(mover: int) -> tuple[Fraction, int, int] | None:
            gain, doing = self._best_way(draft, mover)
            return (Fraction(-gain, draft.classes[mover].students), mover, doing) if gain > 0 else None

        waiting = sorted(filter(None, map(entry, self._ways)))
        while waiting:
            # An entry may be out of date, so it is worked out again when its turn comes.
            if (best := entry(heapq.heappop(waiting)[1])) is None:
                continue
            if waiting and best > waiting[0]:
                heapq.heappush(waiting, best)
            elif draft.take(*best[1:]):
                if draft.is_allowed:
                    yield draft
                else:
                    draft.take_back(best[1])

    def undone(self, draft: PartialArrangement) -> Iterator[PartialArrangement]:
        """Takes back one action after another, from the one that gains least for a student."""

        def gain_for_a_student(mover: int) -> Fraction:
            gain, doing = draft.gain, draft.doings[mover]
            draft.take_back(mover)
            gain -= draft.gain
            draft.take(mover, doing)
            return Fraction(gain, draft.classes[mover].students)

        for mover in sorted((one for one in self._ways if draft.doings[one] != STAYS), key=gain_for_a_student):
            draft.take_back(mover)
            if draft.is_allowed:
                yield draft

    def neighbours(self, draft: PartialArrangement) -> Iterator[PartialArrangement]:
        """The arrangements in which one class more or one fewer goes."""
        for mover in self._ways:
            if (doing := draft.doings[mover]) != STAYS:
                draft.take_back(mover)
                if draft.is_allowed:
                    yield draft
                draft.take(mover, doing)
            elif (doing := self._best_way(draft, mover)[1]) != STAYS:
                draft.take(mover, doing)
                if draft.is_allowed:
                    yield draft
                draft.take_back(mover)

    def _best_way(self, draft: PartialArrangement, mover: int) -> tuple[int, int]:
        """Its gain and the doing, which is STAYS if nothing gains."""
        best = (0, STAYS)
        for doing in self._ways[mover] if draft.may_go(mover) else ():
            if (gain := draft.gain_of(mover, doing) or 0) > best[0]:
                best = (gain, doing)
        return best


def _next_after(mover: int, hosts: list[int]) -> list[int]:
    start = bisect_left(hosts, mover)
    return [hosts[(start + step) % len(hosts)] for step in range(min(len(hosts), _MOST_HOSTS_TRIED))]
