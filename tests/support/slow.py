"""A semester that takes seconds to solve, so that a test can interrupt it."""

from decimal import Decimal
from random import Random

from planning.domain.model.inputs import Inputs, Rules
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Band, Scheme


def slow_semester(categories=4, seed=0):
    """The fairness rule keeps the solver from splitting a category."""
    random = Random(seed)
    scheme = Scheme(tuple(Band(size, size) for size in range(1, 6)), tuple("ABCD"), tuple(map(str, range(categories))))
    courses = tuple(
        PlannedClass(group.id, group, Decimal(1), group.band, 2, Decimal(9000), Decimal(random.randrange(100, 999)))
        for group in scheme.groups()
    )
    return Inputs(courses, scheme, rules=Rules(degree_gap=3))
