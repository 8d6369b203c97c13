"""Checking a finished front against its problem, without the solver and without rounding."""

from itertools import pairwise

import numpy as np

from planning.domain.common.money import decimal_places, exact
from planning.domain.model.plans import Front
from planning.domain.model.problem import Problem
from planning.solver.summing import Integers, integer_type

_PLANS_AT_ONCE = 5_000


class InvalidFrontError(RuntimeError):
    """A fault in the planner, never in the user's data."""


@exact
def whole_costs(problem: Problem) -> tuple[list[int], int]:
    """Each group's session cost as an integer, and the decimal places by which they were shifted."""
    places = max(decimal_places(totals.session_cost) for totals in problem.groups)
    return [int(totals.session_cost.scaleb(places)) for totals in problem.groups], places


@exact
def verify_front(problem: Problem, front: Front) -> None:
    if front.groups != tuple(problem.by_group):
        raise InvalidFrontError("The front has other groups than the problem")
    table = np.frombuffer(front.table, np.uint8).reshape(len(front), len(front.groups))
    by_group = dict(zip(front.groups, table.T.astype(np.int16, order="C"), strict=True))
    for totals in problem.groups:
        if by_group[totals.group].min() < totals.lower or by_group[totals.group].max() > totals.upper:
            raise InvalidFrontError(f"A plan breaks the bounds of {totals.group.id}")
    for link in problem.links:
        if (by_group[link.capped] - by_group[link.cap]).max() > link.allowance:
            raise InvalidFrontError(f"A plan breaks the rule between {link.capped.id} and {link.cap.id}")

    costs, places = whole_costs(problem)
    number_type = integer_type(sum(costs) * 256)
    terms: Integers = np.array([[totals.weight for totals in problem.groups], costs], number_type).T
    sums = []
    for start in range(0, len(front), _PLANS_AT_ONCE):
        sums += (table[start : start + _PLANS_AT_ONCE].astype(number_type) @ terms).tolist()
    left_for_wages = problem.left_for_wages - problem.constant_wages
    for (sessions, wages), stated_sessions, profit in zip(sums, front.sessions, front.profits, strict=True):
        if sessions != stated_sessions or (left_for_wages - profit).scaleb(places) != wages:
            raise InvalidFrontError(f"The plan with {stated_sessions} sessions has the wrong totals")
    if any(later[0] <= earlier[0] or later[1] <= earlier[1] for earlier, later in pairwise(sums)):
        raise InvalidFrontError("One plan of the front beats another")
