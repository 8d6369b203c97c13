"""The largest semesters that are accepted, and how soon too many plans are refused: python -m benchmarks.limits"""

import time
from decimal import Decimal
from random import Random

from benchmarks.report import print_machine, print_table
from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Counting, Inputs, Weighting
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Band, Scheme
from planning.solver.front import solve_front
from planning.solver.schedule import forget_parts

_SCHEME = Scheme(tuple(Band(size, size) for size in range(1, 6)), ("MSc", "PhD"), tuple(map(str, range(50))))
_APPROVED = 4


def row(heaviest: int, room: int) -> list[str]:
    random, groups = Random(0), _SCHEME.groups()
    courses = []
    for group in groups:
        units, wage = Decimal(random.randint(1, 3)), Decimal(random.randrange(100_000, 200_000, 1000))
        courses.append(PlannedClass(group.id, group, units, group.band, _APPROVED, Decimal(10**6), wage))
    weighting = Weighting(Counting.TYPED, {group: random.randint(1, heaviest) for group in groups})
    problem = build_problem(Inputs(tuple(courses), _SCHEME, full_term_sessions=_APPROVED + room, weighting=weighting))
    forget_parts()
    started = time.process_time()
    try:
        outcome = f"{len(solve_front(problem)):,} plans"
    except PlanningError:
        outcome = "Refused"
    return [f"{heaviest:,}", str(room), outcome, f"{time.process_time() - started:.1f} s"]


if __name__ == "__main__":
    print_machine()
    print_table(
        ["Largest weight", "Open sessions a group", "Outcome", "CPU time"],
        (row(*case) for case in [(1, 40), (20, 40), (1000, 12), (1_000_000, 12)]),
    )
