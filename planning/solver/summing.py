"""Adding the parts' fronts up to the whole front."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planning.domain.errors import PlanningError
from planning.domain.limits import MAX_PLANS
from planning.domain.money import format_number
from planning.domain.text import gettext as _
from planning.solver.parts import Part, Piece
from planning.solver.sweep import Point

Integers = NDArray[Any]

_CANDIDATES_AT_ONCE = 2_000_000
_CANDIDATES_BETWEEN_REPORTS = 20_000_000


def integer_type(largest: int) -> type:
    """Python's own integers are slow in an array, so they are used only where 64 bits would overflow."""
    return np.int64 if largest < 2**62 else object


def sum_fronts(
    pieces: Sequence[Piece], points: Mapping[Part, list[Point]], columns: int, on_progress: Callable[[float], None]
) -> tuple[Integers, Integers, NDArray[np.uint8]]:
    """Sessions, cost and each group's sessions for every best plan, all counted from the lower bounds."""
    cost_type = integer_type(sum(points[piece.part][-1].cost * piece.cost_factor for piece in pieces))
    fronts = [
        (
            np.array([point.sessions * piece.weight_factor for point in points[piece.part]], np.int64),
            np.array([point.cost * piece.cost_factor for point in points[piece.part]], cost_type),
        )
        for piece in pieces
    ]
    sessions, costs, picks = add_up(fronts, cost_type, on_progress)
    table = np.zeros((columns, len(sessions)), np.uint8)
    for index, picked in picks:
        values = np.array([point.values for point in points[pieces[index].part]], np.uint8)
        table[list(pieces[index].columns)] += values[picked].T
    return sessions, costs, table.T


def add_up(
    fronts: Sequence[tuple[Integers, Integers]], cost_type: type, on_progress: Callable[[float], None]
) -> tuple[Integers, Integers, Iterator[tuple[int, Integers]]]:
    """The best sums of one point from each front, and for each front's index the point that each sum takes."""
    sessions: Integers = np.zeros(1, np.int64)
    costs: Integers = np.zeros(1, cost_type)
    origins = []
    unreported = 0
    for done, (own_sessions, own_costs) in enumerate(fronts):
        unreported += len(own_sessions) * len(sessions)
        sessions, costs, origin = _add(sessions, costs, own_sessions, own_costs)
        origins.append(origin.astype(np.min_scalar_type(origin.max() + len(own_sessions))))
        if len(sessions) > MAX_PLANS:
            raise PlanningError(
                _("These weights give more than %(most)s best plans. Use smaller weights or narrower bounds.")
                % {"most": format_number(MAX_PLANS)}
            )
        if unreported > _CANDIDATES_BETWEEN_REPORTS:
            on_progress(done / len(fronts))
            unreported = 0

    def picks() -> Iterator[tuple[int, Integers]]:
        rows: Integers = np.arange(len(sessions))
        for index in reversed(range(len(fronts))):
            rows, picked = np.divmod(origins[index][rows], len(fronts[index][0]))
            yield index, picked

    return sessions, costs, picks()


def _add(
    sessions: Integers, costs: Integers, own_sessions: Integers, own_costs: Integers
) -> tuple[Integers, Integers, Integers]:
    """The best of all sums of one point from each side. An origin is `row × len(own) + own row`."""
    rows_at_once = max(1, _CANDIDATES_AT_ONCE // len(own_sessions))
    batches = []
    for start in range(0, len(sessions), rows_at_once):
        summed_sessions = np.add.outer(sessions[start : start + rows_at_once], own_sessions).ravel()
        summed_costs = np.add.outer(costs[start : start + rows_at_once], own_costs).ravel()
        best = undominated(summed_sessions, summed_costs)
        batches.append((summed_sessions[best], summed_costs[best], best + start * len(own_sessions)))
    if len(batches) == 1:
        return batches[0]
    all_sessions, all_costs, all_origins = map(np.concatenate, zip(*batches, strict=True))
    best = undominated(all_sessions, all_costs)
    return all_sessions[best], all_costs[best], all_origins[best]


def undominated(sessions: Integers, costs: Integers) -> Integers:
    """The indexes of the points that no other beats, by rising sessions."""
    slots = sessions - sessions.min()
    if slots.max() > 8 * len(slots):
        slots = np.unique(slots, return_inverse=True)[1]
    cheapest = np.full(slots.max() + 1, costs.max() + 1, costs.dtype)
    np.minimum.at(cheapest, slots, costs)
    cheapest_from_here = np.minimum.accumulate(cheapest[::-1])[::-1]
    best_slots = np.append(cheapest[:-1] < cheapest_from_here[1:], True)
    winners = np.flatnonzero(costs == cheapest[slots])
    first_winner = np.full(len(cheapest), len(costs))
    np.minimum.at(first_winner, slots[winners], winners)
    best: Integers = first_winner[best_slots]
    return best
