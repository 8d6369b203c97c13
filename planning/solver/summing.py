"""Adding the parts' fronts up to the whole front: the non-dominated points of their Minkowski sum."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planning.domain.common.errors import PlanningError
from planning.domain.common.limits import MAX_PLANS
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.solver.parts import Part, Piece
from planning.solver.sweep import Point

Integers = NDArray[Any]

_FEW_SUMS = 2000  # Up to this many sums, pruning takes longer than trying them all.
_CANDIDATES_AT_ONCE = 2_000_000
_CANDIDATES_BETWEEN_REPORTS = 20_000_000
_BLOCK = 16
_SLOTS_FOR_A_POINT = 12
_LARGEST_KEY, _EMPTY = 2**60, 2**62


def integer_type(largest: int) -> type:
    """Python's own integers are slow in an array, so they are used only where 64 bits would overflow."""
    return np.int64 if largest < 2**62 else object


def sum_fronts(
    pieces: Sequence[Piece], points: Mapping[Part, list[Point]], columns: int, on_progress: Callable[[float], None]
) -> tuple[Integers, Integers, NDArray[np.uint8]]:
    """Sessions, cost and each group's sessions for every best plan, all counted from the lower bounds."""
    cost_type = integer_type(sum(points[piece.part][-1].cost * piece.cost_factor for piece in pieces))
    fronts: list[tuple[Integers, Integers]] = [
        (
            np.array([point.sessions * piece.weight_factor for point in points[piece.part]], np.int64),
            np.array([point.cost * piece.cost_factor for point in points[piece.part]], cost_type),
        )
        for piece in pieces
    ]
    sessions, costs, picks = add_up(fronts, cost_type, on_progress)
    table = np.zeros((columns, len(sessions)), np.uint8)
    values = {part: np.array([point.values for point in own], np.uint8).T.copy() for part, own in points.items()}
    for index, picked in picks:
        table[list(pieces[index].columns)] += values[pieces[index].part].take(picked, axis=1)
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
                _(
                    "These weights give more than %(most)s best plans. Under Weights, count each group once or use "
                    "smaller weights. Or narrow the bounds."
                )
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
    if len(sessions) == 1 or len(sessions) * len(own_sessions) <= _FEW_SUMS:
        every = np.add.outer(sessions, own_sessions).ravel(), np.add.outer(costs, own_costs).ravel()
        best = undominated(*every)
        return every[0][best], every[1][best], best
    slots = int(sessions[-1] - sessions[0]) + int(np.ptp(own_sessions))
    fits = (int(np.abs(costs).max()) + int(np.abs(own_costs).max())) << len(own_costs).bit_length() < _LARGEST_KEY
    if costs.dtype != object and slots <= _SLOTS_FOR_A_POINT * len(costs) and fits:
        return _add_in_slots(sessions, costs, own_sessions, own_costs)
    rows_at_once = max(1, _CANDIDATES_AT_ONCE // len(own_sessions))
    batches = []
    for start in range(0, len(sessions), rows_at_once):
        some_sessions, some_costs = sessions[start : start + rows_at_once], costs[start : start + rows_at_once]
        origins = _unpruned_origins(some_sessions, some_costs, own_sessions, own_costs)
        rows, own_rows = np.divmod(origins, len(own_sessions))
        summed_sessions = some_sessions[rows] + own_sessions[own_rows]
        summed_costs = some_costs[rows] + own_costs[own_rows]
        best = undominated(summed_sessions, summed_costs)
        batches.append((summed_sessions[best], summed_costs[best], origins[best] + start * len(own_sessions)))
    if len(batches) == 1:
        return batches[0]
    all_sessions, all_costs, all_origins = map(np.concatenate, zip(*batches, strict=True))
    best = undominated(all_sessions, all_costs)
    return all_sessions[best], all_costs[best], all_origins[best]


def _unpruned_origins(sessions: Integers, costs: Integers, own_sessions: Integers, own_costs: Integers) -> Integers:
    """The origins of the sums that may be on the front, in order.

    Rows rise in sessions and cost. So no sum from a block of rows has more sessions than its last row's, or a lower
    cost than its first row's. Where some real sum beats even that corner, the whole block is skipped.
    """
    if len(sessions) < _BLOCK**2:
        return np.arange(len(sessions) * len(own_sessions))
    firsts = np.arange(0, len(sessions), _BLOCK)
    lasts = np.minimum(firsts + _BLOCK, len(sessions)) - 1
    first_sessions = np.add.outer(own_sessions, sessions[firsts]).ravel()
    first_costs = np.add.outer(own_costs, costs[firsts]).ravel()
    known = undominated(first_sessions, first_costs)
    reaching = np.searchsorted(first_sessions[known], np.add.outer(own_sessions, sessions[lasts]).ravel())
    rival_costs = first_costs[known][np.minimum(reaching, len(known) - 1)]
    unbeaten = (reaching == len(known)) | (rival_costs >= first_costs)
    return np.flatnonzero(np.repeat(unbeaten.reshape(len(own_sessions), -1).T, _BLOCK, axis=0)[: len(sessions)])


def _add_in_slots(
    sessions: Integers, costs: Integers, own_sessions: Integers, own_costs: Integers
) -> tuple[Integers, Integers, Integers]:
    """As `_add`, and many times faster where most numbers of sessions occur.

    Each number has a slot, so adding an own point only shifts the array. A key is a cost with that point's rank in its
    low bits, so one minimum finds both. Among equal sums the first origin wins here too.
    """
    bits, ranked = len(own_costs).bit_length(), np.argsort(-own_sessions, kind="stable")
    slots, shifts = sessions - sessions[0], own_sessions - own_sessions.min()
    spread, row_in = np.full(slots[-1] + 1, _EMPTY), np.empty(slots[-1] + 1, np.int64)
    spread[slots], row_in[slots] = costs << bits, np.arange(len(slots))
    keys, shifted = np.full(len(spread) + shifts.max(), _EMPTY), np.empty_like(spread)
    for rank, (shift, cost) in enumerate(zip(shifts[ranked].tolist(), own_costs[ranked].tolist(), strict=True)):
        window = keys[shift : shift + len(spread)]
        np.minimum(window, np.add(spread, (cost << bits) + rank, out=shifted), out=window)
    cheapest = keys >> bits
    best = np.flatnonzero(_cheaper_than_all_later(cheapest))
    own_rows = ranked[keys[best] & (2**bits - 1)]
    origins = row_in[best - shifts[own_rows]] * len(own_costs) + own_rows
    return best + (sessions[0] + own_sessions.min()), cheapest[best], origins


def _cheaper_than_all_later(costs: Integers) -> NDArray[np.bool_]:
    return np.append(costs[:-1] < np.minimum.accumulate(costs[::-1])[::-1][1:], True)


def undominated(sessions: Integers, costs: Integers) -> Integers:
    """The indexes of the points that no other beats, by rising sessions."""
    slots = sessions - sessions.min()
    if slots.max() > 8 * len(slots):
        slots = np.unique(slots, return_inverse=True)[1]
    cheapest = np.full(slots.max() + 1, costs.max() + 1, costs.dtype)
    np.minimum.at(cheapest, slots, costs)
    winners = np.flatnonzero(costs == cheapest[slots])
    first_winner = np.full(len(cheapest), len(costs))
    np.minimum.at(first_winner, slots[winners], winners)
    best: Integers = first_winner[_cheaper_than_all_later(cheapest)]
    return best
