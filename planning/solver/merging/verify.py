"""Checking every point of a finished front against the rules and the workings, without the solver."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache, partial
from itertools import pairwise

import numpy as np

from planning.domain.common.money import ZERO, exact
from planning.domain.merging.case import Action, MergeCase
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.fronts import STAYS, MergeFront, actions_in
from planning.domain.merging.gains import Pricing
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
    value, allowed = cache(partial(_value, pricing)), cache(partial(_allowed, case))
    for course in columns.keys() | accepted.keys():
        own, movers = table[:, columns[course]], [front.movers[column] for column in columns[course]]
        known: dict[tuple[int, ...], tuple[int, Decimal]] = {}
        before, changes = (0, ZERO), _changes(own)
        for index, row in zip(changes, map(tuple, own[changes].tolist()), strict=True):
            if row not in known:
                known[row] = _course_value([*accepted[course], *map(allowed, actions_in(movers, row, case))], value)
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


def _allowed(case: MergeCase, proposed: Action) -> Action:
    if proposed in case.rejected or case.doubts(proposed) or (proposed.host is None and not case.terms.allow_closing):
        raise InvalidFrontError(f"{proposed} is not allowed")
    return proposed


def _course_value(
    actions: Sequence[Action], value: Callable[[tuple[Action, ...]], tuple[int, Decimal]]
) -> tuple[int, Decimal]:
    """Valued host by host, since the points of a large course share most of their hosts' actions."""
    by_host, going = defaultdict(list), {action.mover for action in actions}
    for action in actions:
        by_host[action.host].append(action)
    if len(going) < len(actions) or not going.isdisjoint(by_host):
        raise InvalidFrontError("A class goes twice, or both goes and takes in students")
    values = [value((closing,)) for closing in by_host.pop(None, ())]
    values += (value(tuple(own)) for own in by_host.values())
    return sum(students for students, _gain in values), sum((gain for _students, gain in values), ZERO)


def _value(pricing: Pricing, actions: tuple[Action, ...]) -> tuple[int, Decimal]:
    arrangement, students, gain = Arrangement(pricing.case), 0, ZERO
    for action in actions:
        if (obstacle := arrangement.obstacle(action)) not in (None, Obstacle.LOAD):
            raise InvalidFrontError(f"{action} breaks a rule: {obstacle}")
        step = pricing.step(action, arrangement)
        students, gain = students + step.mover.students, gain + step.gain
        arrangement.take(action)
    # Accepted actions hold even if the bounds have changed since.
    obstacle = pricing.size_obstacle(step.host, step.host_sizes[1]) if step.host else None
    if obstacle and not set(actions) <= set(pricing.case.accepted):
        raise InvalidFrontError(f"{actions} leave no number of sessions: {obstacle}")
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
