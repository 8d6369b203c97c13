"""The ε-constraint sweep of one part: the cheapest way to reach each number of sessions."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from operator import mul
from typing import Generic, NamedTuple, Protocol, TypeVar

from ortools.sat.python import cp_model

from planning.domain.common.cached import cached_property
from planning.solver.cpsat import exact_solver
from planning.solver.parts import Part

# Up to this many yes-or-no choices, plain search proves an optimum sooner than a linear relaxation is set up.
_SMALL_LAYER = 24


class Point(NamedTuple):
    sessions: int
    cost: int
    values: Sequence[int]


class Sweepable(Protocol):
    @property
    def size(self) -> int:
        """A measure of the work, for ordering sweeps and showing progress."""


AnyPart = TypeVar("AnyPart", bound=Sweepable)


class EpsilonSweep(ABC, Generic[AnyPart]):
    """`run` or `steps` runs on one thread at a time; `stop`, `points` and `share_done` may be used from another."""

    def __init__(self, part: AnyPart) -> None:
        self.part = part
        self.points: list[Point] = []
        self.complete = False
        self._stopped = False

    @cached_property
    def _solver(self) -> cp_model.CpSolver:
        return exact_solver()

    @property
    @abstractmethod
    def share_done(self) -> float: ...

    @abstractmethod
    def run(self, deadline: float) -> None: ...

    def steps(self, deadline: float) -> Iterator[int]:
        """`run` in steps, each of which yields the rank of the next. Among all sweeps the lowest rank goes first."""
        self.run(deadline)
        yield from ()

    def stop(self) -> None:
        """CP-SAT forgets a stop that comes between two solves, so call this until `run` returns."""
        self._stopped = True
        if "_solver" in vars(self):
            self._solver.stop_search()

    def _has_time(self, deadline: float) -> bool:
        return not self._stopped and time.monotonic() < deadline

    def _search(self, model: cp_model.CpModel, deadline: float) -> cp_model.CpSolverStatus:
        if not self._has_time(deadline):
            return cp_model.UNKNOWN
        self._solver.parameters.max_time_in_seconds = max(0, deadline - time.monotonic())
        if (status := self._solver.solve(model)) == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused a model: {model.validate()}")
        return status

    def _solve(self, model: cp_model.CpModel, deadline: float) -> tuple[int, ...] | None:
        """An optimum of a model that has solutions, or None if the sweep was stopped or ran out of time."""
        status = self._search(model, deadline)
        if status in (cp_model.UNKNOWN, cp_model.FEASIBLE):
            return None
        if status != cp_model.OPTIMAL:
            raise RuntimeError(f"CP-SAT answered {self._solver.status_name(status)} although a solution is known")
        return tuple(self._solver.response_proto.solution)


class Sweep(EpsilonSweep[Part]):
    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self.points.append(self._point((0,) * len(part.room)))
        self._fullest = self._point(part.room)

    @property
    def share_done(self) -> float:
        return 1.0 if self.complete else self.points[-1].sessions / self._fullest.sessions

    def run(self, deadline: float) -> None:
        # Any other plan lacks at least the lightest session, so above that only the fullest plan is left.
        last_open = self._fullest.sessions - min(self.part.weights)
        finished = last_open < 1 or self._solve_up_to(last_open, deadline)
        if self.points[-1] != self._fullest:
            self.points.append(self._fullest)
        self.complete = finished

    def _solve_up_to(self, last_open: int, deadline: float) -> bool:
        part, solver = self.part, self._solver
        model = cp_model.CpModel()
        extra = [model.new_int_var(0, room, "") for room in part.room]
        for capped, cap, allowance in part.links:
            model.add_linear_constraint(extra[capped] - extra[cap], -part.room[cap], allowance)
        sessions = cp_model.LinearExpr.weighted_sum(extra, part.weights)
        at_least = model.add_linear_constraint(sessions, 1, self._fullest.sessions)
        model.minimize(cp_model.LinearExpr.weighted_sum(extra, part.costs))
        if max(part.room) == 1 and len(extra) <= _SMALL_LAYER:
            solver.parameters.linearization_level = 0

        while (wanted := self.points[-1].sessions + 1) <= last_open:
            at_least.proto.linear.domain[0] = wanted
            if (solution := self._solve(model, deadline)) is None:
                return False
            self.points.append(self._point(solution))
        return True

    def _point(self, values: tuple[int, ...]) -> Point:
        return Point(sum(map(mul, values, self.part.weights)), sum(map(mul, values, self.part.costs)), values)
