"""The ε-constraint sweep of one part: the most gain for each number of students affected.

A point holds both figures negated, so that more `sessions` and less `cost` are better, as on the sessions front.
"""

from collections import Counter
from collections.abc import Iterator

from planning.domain.merging.fronts import CLOSES, FIRST_HOST, STAYS
from planning.solver.merging.model import MergeModel
from planning.solver.merging.parts import MergePart
from planning.solver.sweep import EpsilonSweep, Point

# Up to this many variables, plain search proves an optimum sooner than a linear relaxation is set up.
_SMALL_MODEL = 30


class MergeSweep(EpsilonSweep[MergePart]):
    def __init__(self, part: MergePart) -> None:
        super().__init__(part)
        self._classes = [kind for kind, count in zip(part.kinds, part.counts, strict=True) for _class in range(count)]
        self._movers = [at for at, kind in enumerate(self._classes) if kind.students]

    @property
    def share_done(self) -> float:
        return 1 + self.points[-1].sessions / self.part.size if self.points else 0.0

    def run(self, deadline: float) -> None:
        if len(self._movers) == 1:
            self.points += sorted(self._alone(self._movers[0]), key=lambda point: point.cost)[:1]
            finished = True
        else:
            finished = self._solve_all(deadline)
        self.points.append(self._point((STAYS,) * len(self._classes)))
        self.complete = finished

    def _alone(self, mover: int) -> Iterator[Point]:
        """With one class to place there is nothing to search. Between equals, a merge goes before closing."""
        kind = self._classes[mover]
        doings = [FIRST_HOST + at for at, host in enumerate(self._classes) if host.offers and host.pool in kind.into]
        for doing in doings + [CLOSES] * bool(kind.close_gain):
            yield self._point(tuple(doing if at == mover else STAYS for at in range(len(self._classes))))

    def _solve_all(self, deadline: float) -> bool:
        built, most = MergeModel(self.part), self.part.size
        within = built.model.add_linear_constraint(built.students, 0, most)
        small = len(built.model.proto.variables) <= _SMALL_MODEL
        self._solver.parameters.linearization_level = 0 if small else 2
        self._solver.parameters.add_lp_constraints_lazily = False
        smallest = min(self._classes[mover].students for mover in self._movers)
        while most >= smallest:
            within.proto.linear.domain[1] = most
            if (solution := self._solve(built.model, deadline)) is None:
                return False
            self.points.append(self._point(built.doings(solution)))
            if self.part.best_only or not self.points[-1].cost:
                break
            most = -self.points[-1].sessions - 1
        return True

    def _point(self, doings: tuple[int, ...]) -> Point:
        students = gain = 0
        taken_in = Counter[int]()
        for kind, doing in zip(self._classes, doings, strict=True):
            if doing != STAYS:
                students += kind.students
                gain += kind.close_gain if doing == CLOSES else kind.merge_gain
            if doing >= FIRST_HOST:
                taken_in[doing - FIRST_HOST] += kind.students
        for host, count in taken_in.items():
            gain -= next(extra for seats, extra in self._classes[host].offers if count <= seats)
        return Point(-students, -gain, doings)
