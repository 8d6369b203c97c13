"""Checking every point of a finished front against the rules and the workings, without the solver."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np

from planning.domain.merging.case import Action
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.fronts import STAYS, MergeFront, actions_in
from planning.domain.merging.gains import Pricing
from planning.domain.money import ZERO, exact
from planning.solver.summing import Integers
from planning.solver.verify import InvalidFrontError


@exact
def verify_merges(pricing: Pricing, front: MergeFront) -> None:
    """A course's actions are checked once for all the points that share them, and so are a teacher's."""
    case = pricing.case
    table = np.frombuffer(front.table, "<u2").reshape(len(front), len(front.movers))
    columns, accepted = defaultdict(list), defaultdict(list)
    for column, mover in enumerate(front.movers):
        columns[case.members[mover].code or mover].append(column)
    for action in case.accepted:
        accepted[case.members[action.mover].code or action.mover].append(action)
    # What changes from each point to the next.
    more_students, more_gain = [0] * len(front), [ZERO] * len(front)
    for course in columns.keys() | accepted.keys():
        own, movers = table[:, columns[course]], [front.movers[column] for column in columns[course]]
        known: dict[tuple[int, ...], tuple[int, Decimal]] = {}
        before, changes = (0, ZERO), _changes(own)
        for index, row in zip(changes, map(tuple, own[changes].tolist()), strict=True):
            if row not in known:
                known[row] = _value(pricing, accepted[course], actions_in(movers, row, case))
            more_students[index] += known[row][0] - before[0]
            more_gain[index] += known[row][1] - before[1]
            before = known[row]
    stated = [(0, ZERO), *zip(front.students, front.gains, strict=True)]
    for index, (earlier, later) in enumerate(pairwise(stated)):
        if (later[0] - earlier[0], later[1] - earlier[1]) != (more_students[index], more_gain[index]):
            raise InvalidFrontError(f"The point with {later[0]} students has the wrong totals")
        if index and (later[0] <= earlier[0] or later[1] <= earlier[1]):
            raise InvalidFrontError("One point of the front beats another")
    _verify_loads(pricing, front, table)


def _changes(rows: Integers) -> list[int]:
    return [0, *(np.flatnonzero((rows[1:] != rows[:-1]).any(axis=1)) + 1).tolist()]


def _value(pricing: Pricing, accepted: Sequence[Action], proposed: Sequence[Action]) -> tuple[int, Decimal]:
    case = pricing.case
    arrangement, students, gain = Arrangement(case), 0, ZERO
    for action in proposed:
        if action in case.rejected or (action.host is None and not case.terms.allow_closing):
            raise InvalidFrontError(f"{action} is not allowed")
    for action in (*accepted, *proposed):
        if (obstacle := arrangement.obstacle(action)) not in (None, Obstacle.LOAD):
            raise InvalidFrontError(f"{action} breaks a rule: {obstacle}")
        step = pricing.step(action, arrangement)
        students, gain = students + step.mover.students, gain + step.gain
        arrangement.take(action)
    return students, gain


def _verify_loads(pricing: Pricing, front: MergeFront, table: Integers) -> None:
    members, start = pricing.case.members, Arrangement(pricing.case, pricing.case.accepted)
    columns = defaultdict(list)
    for column, mover in enumerate(front.movers):
        for name in members[mover].loads:
            columns[name].append(column)
    for name, own in columns.items():
        going, units = table[:, own] != STAYS, [members[front.movers[column]].units for column in own]
        for row in set(map(tuple, going[_changes(going)].tolist())):
            if any(row) and sum(lost for lost, goes in zip(units, row, strict=True) if goes) > start.spare_units(name):
                raise InvalidFrontError("A point takes a teacher below the least units")
