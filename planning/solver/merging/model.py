"""One part as a CP-SAT model, and a solution of it as what each class does.

The time of a solve depends on how close the linear relaxation comes to the optimum, so each course is modelled as
tightly as its size allows. A small course chooses one of its listed arrangements. In a large one, no variable says
which class goes into which, since all exchanges of equal classes would have to be searched. Its hosts offer seats, and
each offer flows down a graph whose nodes are the seats left and whose arcs seat one class.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import accumulate

from ortools.sat.python import cp_model

from planning.domain.classes.joining import connected
from planning.domain.merging.fronts import CLOSES, FIRST_HOST, STAYS
from planning.solver.cpsat import LARGEST_SUM
from planning.solver.merging.arrangements import every_point
from planning.solver.merging.parts import MergePart
from planning.solver.sweep import Point

Variable = cp_model.IntVar
Terms = list[tuple[Variable, int]]
total = cp_model.LinearExpr.sum

_MOST_LISTED = 1500  # Enough for six sections that may all merge into each other.
# In a smaller course, counting costs more than it saves.
_COUNTED_FROM = 8


def _weighted(terms: Terms) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum([variable for variable, _ in terms], [weight for _, weight in terms])


class MergeModel:
    """It minimises the gain negated."""

    def __init__(self, part: MergePart) -> None:
        self.part, self.model = part, cp_model.CpModel()
        ends = list(accumulate(part.counts))
        self._positions = [range(end - count, end) for end, count in zip(ends, part.counts, strict=True)]  # By kind.
        self._listed: list[tuple[Variable, list[int], Point]] = []  # With the positions of the course's classes.
        self._closed: dict[int, Variable] = {}
        self._sent: dict[tuple[int, int], Variable] = {}  # By kind and pool.
        self._offered: dict[tuple[int, int], Variable] = {}  # By kind and seats.
        self._seated: dict[tuple[int, int], dict[int, Variable]] = defaultdict(dict)  # By pool and seats, then size.
        self._costs: Terms = []
        self._students: Terms = []
        self._units: dict[int, Terms] = defaultdict(list)  # By load.
        for course in self._courses():
            if not self._add_listed(course):
                self._add_flows(course)
        for load, terms in self._units.items():
            self.model.add(_weighted(terms) <= part.spare_units[load])
        self.students = _weighted(self._students)
        self.model.minimize(_weighted(self._costs))

    def _courses(self) -> list[list[int]]:
        """The kinds, in sets that no merge crosses."""
        ties: list[tuple[int, Hashable]] = [(at, pool) for at, kind in enumerate(self.part.kinds) for pool in kind.into]
        ties += ((at, kind.pool) for at, kind in enumerate(self.part.kinds) if kind.offers)
        return connected(len(self.part.kinds), ties)

    def _add_listed(self, course: list[int]) -> bool:
        """Returns False if it has too many arrangements, or their amounts are too large."""
        positions = [position for index in course for position in self._positions[index]]
        classes = [self.part.classes[position] for position in positions]
        if (points := every_point(classes, self.part.spare_units, _MOST_LISTED)) is None:
            return False
        # The rest of the part sees only an arrangement's students and the units that it takes from each load.
        best: dict[tuple[int, tuple[tuple[int, int], ...]], Point] = {}
        for point in points:
            going = (kind for kind, doing in zip(classes, point.values, strict=True) if doing != STAYS)
            key = point.sessions, tuple(sorted(load for kind in going for load in kind.loads))
            if point.cost < (best[key].cost if key in best else 0):
                best[key] = point
        # CP-SAT adds up all the terms of a sum as if they could be chosen together, and that must not overflow.
        largest = sum(-point.cost + sum(units for _load, units in loads) for (_students, loads), point in best.items())
        if largest > LARGEST_SUM // (2 * len(self.part.kinds)):
            return False
        chosen = [self.model.new_bool_var("") for _point in best]
        self.model.add_at_most_one(chosen)
        for variable, ((_students, loads), point) in zip(chosen, best.items(), strict=True):
            self._listed.append((variable, positions, point))
            self._add_terms(variable, -point.cost, -point.sessions, loads)
        return True

    def _add_terms(self, variable: Variable, gain: int, students: int, loads: Sequence[tuple[int, int]]) -> None:
        self._costs.append((variable, -gain))
        self._students.append((variable, students))
        for load, units in loads:
            self._units[load].append((variable, units))

    def _add_flows(self, course: list[int]) -> None:
        kinds, count = self.part.kinds, sum(self.part.counts[index] for index in course)
        for index in course:
            self._add_kind(index)
        for pool in sorted({kinds[index].pool for index in course if kinds[index].offers}):
            self._add_pool(pool, course)
        if count >= _COUNTED_FROM:
            # Totals to branch on. Without them, half a host moves from one kind to the next and no bound ever falls.
            sent = [self._sent[index, pool] for index in course for pool in kinds[index].into]
            filled = [self._offered[index, kinds[index].offers[-1][0]] for index in course if kinds[index].offers]
            for variables in (sent, filled):
                self.model.add(self.model.new_int_var(0, count, "") == total(variables))

    def _add_kind(self, index: int) -> None:
        kind, count = self.part.kinds[index], self.part.counts[index]
        variables = []

        def classes(gain: int, *, going: bool) -> Variable:
            variables.append(self.model.new_int_var(0, count, ""))
            self._add_terms(variables[-1], gain, kind.students * going, kind.loads * going)
            return variables[-1]

        self._sent |= {(index, pool): classes(kind.merge_gain, going=True) for pool in kind.into}
        self._closed |= {index: classes(kind.close_gain, going=True)} if kind.close_gain else {}
        self._offered |= {(index, seats): classes(-extra, going=False) for seats, extra in kind.offers}
        if len(variables) > 1:
            self.model.add(total(variables) <= count)

    def _add_pool(self, pool: int, course: list[int]) -> None:
        arriving, sent, available = defaultdict(list), defaultdict(list), Counter[int]()
        for index in course:
            kind = self.part.kinds[index]
            for seats, _extra in kind.offers if kind.pool == pool else ():
                arriving[seats].append(self._offered[index, seats])
            if (index, pool) in self._sent:
                sent[kind.students].append(self._sent[index, pool])
                available[kind.students] += self.part.counts[index]
        # Larger classes are seated first, which leaves out most arcs.
        for size in sorted(sent, reverse=True):
            starts = {left for seats in arriving for left in range(seats, size - 1, -size)[: available[size]]}
            arcs = {seats: self.model.new_int_var(0, available[size], "") for seats in sorted(starts)}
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
        unused = list(map(list, self._positions))
        doings = [STAYS] * len(self.part.classes)
        for variable, positions, point in self._listed:
            for position, doing in zip(positions, point.values, strict=True) if left[variable.index] else ():
                doings[position] = doing if doing < FIRST_HOST else FIRST_HOST + positions[doing - FIRST_HOST]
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
