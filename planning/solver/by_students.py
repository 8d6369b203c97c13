"""A problem and its front in; out, for each plan, the one that gives students most for the same money."""

from planning.domain.advice.students import counted_by_students, same_money_table
from planning.domain.errors import PlanningError
from planning.domain.plans import Front
from planning.domain.problem import Problem
from planning.solver.front import solve_front

QUICK_GROUPS = 40  # With no more, the search takes a moment, so nobody is kept waiting by it.
_TIME_LIMIT_SECONDS = 20.0


def solve_by_students(problem: Problem, front: Front) -> bytes:
    """Laid out as the front's table. It is that table where nothing else can be offered."""
    recounted = counted_by_students(problem)
    if recounted == problem or len(front) == 1 or not front.complete:
        return front.table
    try:
        return same_money_table(front, solve_front(recounted, time_limit=_TIME_LIMIT_SECONDS))
    except PlanningError:  # A group has more students than a weight may be.
        return front.table
