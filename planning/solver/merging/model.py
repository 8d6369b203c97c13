"""One part as a CP-SAT model, and a solution of it as what each class does.

No variable says which class goes into which, since all exchanges of equal classes would have to be searched. Hosts
offer seats, and each offer flows down a graph whose nodes are the seats left and whose arcs seat one class.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate

from ortools.sat.python import cp_model

from planning.domain.merging.fronts import CLOSES, FIRST_HOST, STAYS
from planning.solver.cpsat import Model
from planning.solver.merging.parts import MergePart

Variable = cp_model.IntVar
total = cp_model.LinearExpr.sum

# In a smaller part, counting costs more than it saves.
_COUNTED_FROM = 8


class MergeModel:
    def __init__(self, part: MergePart) -> None:
        self.part, self.model = part, Model()
        self._closed: dict[int, Variable] = {}
        self._sent: dict[tuple[int, int], Variable] = {}  # By kind and pool.
        self._offered: dict[tuple[int, int], Variable] = {}  # By kind and seats.
        self._seated: dict[tuple[int, int], dict[int, Variable]] = defaultdict(dict)  # By pool and seats, then size.
        self._gains: list[tuple[Variable, int]] = []
        going = [self._add_kind(index) for index in range(len(part.kinds))]
        for pool in sorted({kind.pool for kind in part.kinds if kind.offers}):
            self._add_pool(pool)
        lost = defaultdict(list)
        for kind, gone in zip(part.kinds, going, strict=True):
            for load, units in kind.loads:
                lost[load].append(units * gone)
        for load, terms in lost.items():
            self.model.add(total(terms) <= part.spare_units[load])
        self.students = cp_model.LinearExpr.weighted_sum(going, [kind.students for kind in part.kinds])
        self.model.maximize(total([gain * variable for variable, gain in self._gains]))
        if sum(part.counts) >= _COUNTED_FROM:
            self._add_counts()

    def _add_counts(self) -> None:
        """Totals to branch on. Without them, half a host moves from one kind to the next and no bound ever falls."""
        kinds = self.part.kinds
        counted = [
            list(self._sent.values()),
            [one for (at, seats), one in self._offered.items() if seats == kinds[at].offers[-1][0]],
        ]
        for variables in counted:
            self.model.add(self.model.new_int_var(0, sum(self.part.counts), "") == total(variables))

    def _add_kind(self, index: int) -> cp_model.LinearExpr:
        """Returns how many of its classes go."""
        kind, count = self.part.kinds[index], self.part.counts[index]

        def classes(gain: int) -> Variable:
            self._gains.append((self.model.new_int_var(0, count, ""), gain))
            return self._gains[-1][0]

        sent = {(index, pool): classes(kind.merge_gain) for pool in kind.into}
        closed = {index: classes(kind.close_gain)} if kind.close_gain else {}
        offered = {(index, seats): classes(-extra) for seats, extra in kind.offers}
        self._sent |= sent
        self._closed |= closed
        self._offered |= offered
        going = [*sent.values(), *closed.values()]
        if len(going) + len(offered) > 1:
            self.model.add(total([*going, *offered.values()]) <= count)
        return total(going)

    def _add_pool(self, pool: int) -> None:
        kinds, counts = self.part.kinds, self.part.counts
        arriving, sent, available = defaultdict(list), defaultdict(list), Counter[int]()
        for (index, seats), offered in self._offered.items():
            if kinds[index].pool == pool:
                arriving[seats].append(offered)
        for index, kind in enumerate(kinds):
            if pool in kind.into:
                sent[kind.students].append(self._sent[index, pool])
                available[kind.students] += counts[index]
        # Larger classes are seated first, which leaves out most arcs.
        for size in sorted(sent, reverse=True):
            starts = {seats - size * taken for seats in arriving for taken in range(available[size])}
            arcs = {seats: self.model.new_int_var(0, available[size], "") for seats in sorted(starts) if seats >= size}
            self.model.add(total(list(arcs.values())) == total(sent[size]))
            for seats, arc in arcs.items():
                self._seated[pool, seats][size] = arc
                arriving[seats - size].append(arc)
        for seats, inflow in arriving.items():
            outflow = list(self._seated[pool, seats].values())
            if seats and self.part.fill_offers:
                self.model.add(total(outflow) == total(inflow))
            elif outflow:
                self.model.add(total(outflow) <= total(inflow))

    def doings(self, solution: Sequence[int]) -> tuple[int, ...]:
        """For each class of the part: STAYS, CLOSES, or FIRST_HOST + the position of its host."""
        kinds, left = self.part.kinds, list(solution)
        ends = list(accumulate(self.part.counts))
        unused = [list(range(end - count, end)) for end, count in zip(ends, self.part.counts, strict=True)]
        doings = [STAYS] * ends[-1]
        waiting: dict[tuple[int, int], list[int]] = defaultdict(list)
        for index, closed in self._closed.items():
            for _class in range(left[closed.index]):
                doings[unused[index].pop()] = CLOSES
        for (index, pool), sent in self._sent.items():
            waiting[pool, kinds[index].students] += (unused[index].pop() for _class in range(left[sent.index]))
        for (index, offer), offered in self._offered.items():
            pool = kinds[index].pool
            for host in (unused[index].pop(0) for _class in range(left[offered.index])):
                seats = offer
                while size := next((size for size, arc in self._seated[pool, seats].items() if left[arc.index]), 0):
                    left[self._seated[pool, seats][size].index] -= 1
                    doings[waiting[pool, size].pop()] = FIRST_HOST + host
                    seats -= size
        return tuple(doings)
