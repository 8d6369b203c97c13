"""The ε-constraint sweep of one part: the most gain for each number of students affected.

A point holds both figures negated, so that more `sessions` and less `cost` are better, as on the sessions front.
"""

import time
from math import prod

from planning.domain.merging.fronts import STAYS
from planning.solver.merging.arrangements import listed_points, point_of, ways_of
from planning.solver.merging.model import MergeModel
from planning.solver.merging.parts import MergePart
from planning.solver.sweep import EpsilonSweep, Point
from planning.solver.verify import InvalidFrontError

# Listing this many arrangements takes about as long as one call of CP-SAT.
_MOST_LISTED = 500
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
        ways = ways_of(self._classes)
        if prod(map(len, ways)) > _MOST_LISTED:
            finished = self._solve_all(deadline)
        elif finished := time.monotonic() < deadline:
            self.points += listed_points(self._classes, ways, self.part.spare_units)
        self.points.append(self._point((STAYS,) * len(self._classes)))
        self.complete = finished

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
        if point := point_of(self._classes, doings, self.part.spare_units):
            return point
        raise InvalidFrontError("CP-SAT's solution breaks a rule")
