"""Released ways to value the arrangements of a part's classes."""

from collections.abc import Sequence

from planning.solver.merging.arrangements import best_points, draft_of, listed_arrangements
from planning.solver.merging.parts import ClassKind
from planning.solver.sweep import Point


def point_of(classes: Sequence[ClassKind], doings: Sequence[int], spare_units: Sequence[int]) -> Point | None:
    draft = draft_of(classes, doings, spare_units)
    return draft.point() if draft else None


def listed_points(classes: Sequence[ClassKind], ways: list[list[int]], spare_units: Sequence[int]) -> list[Point]:
    return best_points(listed_arrangements(classes, ways, spare_units))
