"""The ε-constraint sweep of one part: the most gain for each number of students affected.

A point holds both figures negated, so that more `sessions` and less `cost` are better, as on the sessions front.
The work is ordered so that a sweep is useful wherever it is cut short: greedy points, the point with most gain, a few
points spread over the range, and then all the rest from the fewest students up.
"""

import time
from collections.abc import Iterable, Iterator
from itertools import islice

from ortools.sat.python import cp_model

from planning.domain.common.cached import cached_property
from planning.solver.cpsat import LARGEST_SUM
from planning.solver.merging.arrangements import PartialArrangement, best_points, draft_of, every_point
from planning.solver.merging.heuristics import Heuristics
from planning.solver.merging.model import MergeModel
from planning.solver.merging.parts import MergePart, sums_of
from planning.solver.merging.pooling import JoinedPools
from planning.solver.sweep import EpsilonSweep, Point
from planning.solver.verify import InvalidFrontError

# Listing this many arrangements takes about as long as a sweep by CP-SAT.
_MOST_LISTED = 1500
# Up to this many variables, plain search proves an optimum sooner than a linear relaxation is set up.
_SMALL_MODEL = 30
_MOST_POINTS_OF_A_RUN = 300
_SPREAD_POINTS = 6
# The share of the time left that one of the first solves may take, so that a hard one leaves time for the mild points.
_TOP_SHARE, _SPREAD_SHARE = 0.25, 0.06


class MergeSweep(EpsilonSweep[MergePart]):
    def __init__(self, part: MergePart) -> None:
        super().__init__(part)
        self._best = {0: PartialArrangement(part.classes, part.spare_units).point()}  # By students.
        # Bit n is set while a better point with exactly n students may exist.
        self._open = sums_of([kind.students for kind in part.classes if kind.students], part.size) - 1
        self._open_at_start = self._open.bit_count()
        self._model: tuple[MergeModel, cp_model.Constraint] | None = None

    @property
    def share_done(self) -> float:
        return 1.0 if self.complete else 1 - self._open.bit_count() / max(1, self._open_at_start)

    @property
    def fewest_open(self) -> int:
        """With fewer students than this, an incomplete sweep has the best points."""
        return (self._open & -self._open).bit_length() - 1

    def run(self, deadline: float) -> None:
        for _rank in self.steps(deadline):
            pass

    def steps(self, deadline: float) -> Iterator[int]:
        part = self.part
        listed = every_point(part.classes, part.spare_units, _MOST_LISTED) if self._has_time(deadline) else None
        if listed is not None:
            self.points, self.complete = best_points(listed), True
            return
        self._add_greedy_points()
        yield 1
        if part.best_only:
            self.complete = self._improve(part.size, deadline)
        else:
            yield from self._sweep(deadline)
            self.complete = not self._open
        self.points, self._model = sorted(self._best.values()), None

    def _sweep(self, deadline: float) -> Iterator[int]:
        self._improve(self.part.size, _share_of_time(deadline, _TOP_SHARE))
        top = -self._best_within(self.part.size).sessions
        for step in range(1, _SPREAD_POINTS):
            yield 2
            if self._open >> (most := top * step // _SPREAD_POINTS) & 1:
                self._improve(most, _share_of_time(deadline, _SPREAD_SHARE))
        while self._open:
            yield 2 + self.fewest_open
            if not self._improve(self.fewest_open, deadline):
                return

    def _improve(self, most: int, deadline: float) -> bool:
        """Looks for the most gain with at most this many students. Returns whether that is now proven."""
        self._model = None if self._pools.join_again() else self._model
        while self._has_time(deadline):
            built, within = self._built()
            within.proto.linear.domain[0], within.proto.linear.domain[1] = max(0, self.fewest_open), most
            # Most of a solve goes into finding a good solution, so only a better one than ours is asked for.
            built.model.proto.objective.domain[1] = self._best_within(most).cost - 1
            status = self._search(built.model, deadline)
            found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
            if found and not self._add_solution(built.doings(self._solver.response_proto.solution)):
                self._model = None
                continue
            if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
                break
            # No point from the best one's students up to `most` gains more.
            self._open &= ~((2 << most) - (1 << -self._best_within(most).sessions))
            return True
        return False

    def _built(self) -> tuple[MergeModel, cp_model.Constraint]:
        """The model, and its constraint on the students affected."""
        if self._model is None:
            built = MergeModel(self._pools.relaxed_part())
            built.model.proto.objective.domain.extend([-LARGEST_SUM, 0])
            self._model = built, built.model.add_linear_constraint(built.students, 0, self.part.size)
            settings = self._solver.parameters
            settings.linearization_level = 0 if len(built.model.proto.variables) <= _SMALL_MODEL else 2
            settings.add_lp_constraints_lazily = False
            settings.cut_level = 0  # The relaxation is tight already, and cuts make a solve three times as long.
        return self._model

    @cached_property
    def _pools(self) -> JoinedPools:
        return JoinedPools(self.part)

    @cached_property
    def _heuristics(self) -> Heuristics:
        return Heuristics(self.part.classes)

    def _best_within(self, most: int) -> Point:
        within = (point for students, point in self._best.items() if students <= most)
        return min(within, key=lambda point: (point.cost, -point.sessions))

    def _add_greedy_points(self) -> None:
        draft = PartialArrangement(self.part.classes, self.part.spare_units)
        self._add_some(self._heuristics.greedy(draft))
        self._add([draft])

    def _add_solution(self, doings: tuple[int, ...]) -> bool:
        """Returns False if it needs a pair that is barred."""
        if (draft := draft_of(self.part.classes, doings, self.part.spare_units)) is None:
            raise InvalidFrontError("CP-SAT's solution breaks a rule")
        if not self._pools.mend(draft):
            return False
        self._add([draft])
        self._add(self._heuristics.neighbours(draft))
        self._add_some(self._heuristics.undone(draft))
        return True

    def _add_some(self, drafts: Iterable[PartialArrangement]) -> None:
        """Each point holds a doing for every class, so a very large part stores only some of a long run."""
        self._add(islice(drafts, 0, None, 1 + len(self.part.classes) // _MOST_POINTS_OF_A_RUN))

    def _add(self, drafts: Iterable[PartialArrangement]) -> None:
        for draft in drafts:
            if draft.students not in self._best or -draft.gain < self._best[draft.students].cost:
                self._best[draft.students] = draft.point()


def _share_of_time(deadline: float, share: float) -> float:
    now = time.monotonic()
    return now + (deadline - now) * share
