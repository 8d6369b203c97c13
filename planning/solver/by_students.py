"""For each plan of a front, find the plan that gives most for the same money when sessions are counted otherwise."""

from planning.domain.advice.better_plan import counted_by_classes
from planning.domain.advice.students import counted_by_students, same_money_table
from planning.domain.common.errors import PlanningError
from planning.domain.model.plans import Front
from planning.domain.model.problem import Problem
from planning.solver.front import solve_front

QUICK_GROUPS = 40  # Up to this many groups, the search is quick enough to do while the user waits.
_TIME_LIMIT_SECONDS = 20.0


def solve_by_students(problem: Problem, front: Front) -> bytes:
    return _same_money(problem, front, counted_by_students(problem))


def solve_by_classes(problem: Problem, front: Front) -> bytes:
    return _same_money(problem, front, counted_by_classes(problem))


def _same_money(problem: Problem, front: Front, recounted: Problem) -> bytes:
    """A table in the layout of `front.table`. Returns that table itself if there are no other plans to offer."""
    if recounted == problem or len(front) == 1 or not front.complete:
        return front.table
    try:
        return same_money_table(front, solve_front(recounted, time_limit=_TIME_LIMIT_SECONDS))
    except PlanningError:  # A weight is too large, or there are too many plans.
        return front.table
