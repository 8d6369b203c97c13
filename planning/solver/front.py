"""Solve a problem for its front of sessions and profit, and verify the result."""

from collections.abc import Callable
from decimal import Decimal
from operator import mul

import numpy as np

from planning.domain.common import limits
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import exact, format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model.conflicts import find_conflicts, name_with_id, tightest_lowers, tightest_uppers
from planning.domain.model.plans import Front
from planning.domain.model.problem import Problem
from planning.domain.model.size_limits import too_large
from planning.solver.cpsat import LARGEST_SUM
from planning.solver.parts import Piece, WholeProblem, split
from planning.solver.repair import ContradictoryBoundsError, smallest_repair
from planning.solver.schedule import sweep_parts
from planning.solver.summing import sum_fronts
from planning.solver.verify import verify_front, whole_costs

TIME_LIMIT_SECONDS = 300.0
_SWEEPING_SHARE = 0.9


def check_solvable(problem: Problem) -> None:
    """Raise a PlanningError if the problem is empty, too large or contradictory."""
    if problem.excepted and not problem.groups:
        raise PlanningError(_("Every intensive course has its own number of sessions, so there is nothing to plan."))
    if not problem.groups:
        raise PlanningError(_("There are no intensive courses to plan."))
    for totals in problem.groups:
        if not all(0 <= end <= limits.MAX_SESSIONS for end in (totals.lower, totals.upper)):
            raise PlanningError(
                _("The bounds of %(group)s must lie between 0 and %(most)d sessions.")
                % {"group": name_with_id(totals), "most": limits.MAX_SESSIONS}
            )
        if not 1 <= totals.weight <= limits.MAX_WEIGHT:
            raise PlanningError(
                _("The weight of %(group)s must lie between 1 and %(most)s.")
                % {"group": name_with_id(totals), "most": format_number(limits.MAX_WEIGHT)}
            )
        if totals.session_cost < 0:
            raise PlanningError(_("The wages of %(group)s are negative.") % {"group": name_with_id(totals)})
    if reason := too_large(problem):
        raise PlanningError(reason)
    if conflicts := find_conflicts(problem):
        raise ContradictoryBoundsError(conflicts, smallest_repair(problem))


@exact
def solve_front(
    problem: Problem,
    *,
    time_limit: float = TIME_LIMIT_SECONDS,
    on_progress: Callable[[float], None] = lambda share: None,
) -> Front:
    """Every best trade-off, or a partial front if the sweeps outlast `time_limit` seconds.

    `on_progress` is called on the caller's thread with the share done. To cancel, raise from it.
    """
    check_solvable(problem)
    costs, places = whole_costs(problem)
    whole = _in_integers(problem, costs)
    pieces = list(split(whole))
    for piece in pieces:
        _check_fits(piece, problem)
    points, complete = sweep_parts(
        (piece.part for piece in pieces), time_limit, lambda share: on_progress(share * _SWEEPING_SHARE)
    )
    extra_sessions, extra_costs, extra_table = sum_fronts(
        pieces, points, len(costs), lambda share: on_progress(_SWEEPING_SHARE + share * (1 - _SWEEPING_SHARE))
    )
    leanest = problem.value(dict(zip(problem.by_group, whole.lowers, strict=True)))
    front = Front(
        groups=tuple(problem.by_group),
        sessions=tuple((extra_sessions + leanest.sessions).tolist()),
        profits=tuple(leanest.profit - Decimal(cost).scaleb(-places) for cost in extra_costs.tolist()),
        table=(extra_table + np.array(whole.lowers, np.uint8)).tobytes(),
        complete=complete,
    )
    verify_front(problem, front)
    return front


def _in_integers(problem: Problem, costs: list[int]) -> WholeProblem:
    column = {group: index for index, group in enumerate(problem.by_group)}
    return WholeProblem(
        costs=costs,
        weights=[totals.weight for totals in problem.groups],
        lowers=[limit.sessions for limit in tightest_lowers(problem).values()],
        uppers=[limit.sessions for limit in tightest_uppers(problem).values()],
        links=[(column[link.capped], column[link.cap], link.allowance) for link in problem.links],
    )


def _check_fits(piece: Piece, problem: Problem) -> None:
    if sum(map(mul, piece.part.costs, piece.part.room)) > LARGEST_SUM:
        raise PlanningError(
            _(
                "The wages of groups %(ids)s have too many digits to be solved exactly. "
                "Round the wages to fewer decimal places, or give all amounts in thousands."
            )
            % {"ids": ", ".join(problem.groups[column].group.id for column in piece.columns)}
        )
