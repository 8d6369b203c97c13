"""Combine the fronts of parts as a recipe says. Students and gains are negated, as in the sweep."""

import math
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.merging.fronts import FIRST_HOST
from planning.solver.merging.parts import MergePart, MergePiece
from planning.solver.merging.splitting import Recipe
from planning.solver.summing import Integers, add_up, integer_type, undominated
from planning.solver.sweep import Point

_MOST_CELLS = 100_000_000


class Combined(NamedTuple):
    students: Integers
    gains: Integers
    table: Integers  # A row for each mover of the recipe, and a column for each point.


class Combiner:
    def __init__(
        self,
        points: Mapping[MergePart, list[Point]],
        largest_gain: int,
        beat: Callable[[], None],
        deadline: float = math.inf,
    ) -> None:
        self.cut_short = False  # Whether alternatives were left out, as they are after the deadline.
        self._points, self._report, self._deadline = points, beat, deadline
        self._gain_type = integer_type(largest_gain)
        self._known: dict[Recipe, Combined] = {}
        self._tops: dict[Recipe, int] = {}

    def top(self, recipe: Recipe) -> int:
        """The gain of the point with most, without building the front."""
        if recipe not in self._tops:
            if recipe.piece:
                top = min(point.cost for point in self._points[recipe.piece.part]) * recipe.piece.factor
            elif recipe.alternatives:
                top = min(map(self.top, recipe.alternatives))
            else:
                top = sum(map(self.top, recipe.summed))
            self._tops[recipe] = top
        return self._tops[recipe]

    def front(self, recipe: Recipe) -> Combined:
        if recipe not in self._known:
            self._report()
            if recipe.piece:
                self._known[recipe] = self._swept(recipe, recipe.piece)
            else:
                self._known[recipe] = self._best(recipe) if recipe.alternatives else self._summed(recipe)
        return self._known[recipe]

    def _swept(self, recipe: Recipe, piece: MergePiece) -> Combined:
        points = self._points[piece.part]
        students = np.array([point.sessions for point in points], np.int64)
        gains: Integers = np.array([point.cost * piece.factor for point in points], self._gain_type)
        meaning = np.array([*range(FIRST_HOST), *(FIRST_HOST + rank for rank in piece.ranks)], np.uint16)
        best, position = undominated(students, gains), {member: at for at, member in enumerate(piece.ids)}
        doings = np.array([points[at].values for at in best.tolist()])
        return Combined(students[best], gains[best], meaning[doings.T[[position[mover] for mover in recipe.movers]]])

    def _summed(self, recipe: Recipe) -> Combined:
        # Adding takes a step for each point of the front that is added, so the longest goes first.
        parts = sorted(recipe.summed, key=lambda part: -len(self.front(part).students))
        fronts = list(map(self.front, parts))
        if len(recipe.movers) * sum(-int(front.students[0]) for front in fronts) > _MOST_CELLS:
            raise PlanningError(_("Too many classes could merge or close to be searched at once. Split the semester."))
        students, gains, picks = add_up([front[:2] for front in fronts], self._gain_type, lambda share: self._report())
        table = np.zeros((len(recipe.movers), len(students)), np.uint16)
        row = {mover: at for at, mover in enumerate(recipe.movers)}
        for index, picked in picks:
            table[[row[mover] for mover in parts[index].movers]] = fronts[index].table[:, picked]
        return Combined(students, gains, table)

    def _best(self, recipe: Recipe) -> Combined:
        fronts: list[Combined] = []
        for way in recipe.alternatives:
            if fronts and time.monotonic() > self._deadline:
                self.cut_short = True
                break
            fronts.append(self.front(way))
        students = np.concatenate([front.students for front in fronts])
        gains = np.concatenate([front.gains for front in fronts])
        table, start = np.zeros((len(recipe.movers), len(students)), np.uint16), 0
        for way, front in zip(recipe.alternatives, fronts, strict=False):
            table[np.searchsorted(recipe.movers, way.movers), start : start + len(front.students)] = front.table
            start += len(front.students)
        best = undominated(students, gains)
        return Combined(students[best], gains[best], table[:, best])
