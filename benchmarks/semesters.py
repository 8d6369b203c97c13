"""Seeded synthetic semesters of any size."""

from decimal import Decimal
from random import Random

from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Band, Scheme

SHAPES = {18: (3, 2, 3), 90: (5, 3, 6), 180: (5, 4, 9)}
_BANDS = {3: Scheme().bands, 5: (Band(1, 1), Band(2, 3), Band(4, 5), Band(6, 7), Band(8, 9))}


def seeded_semester(groups: int, seed: int = 0, courses: int | None = None) -> Inputs:
    """Every group has courses. Approved sessions rise with class size, and leave about nine to choose up to 16."""
    bands, degrees, categories = SHAPES[groups]
    scheme = Scheme(
        _BANDS[bands],
        ("BSc", "MSc", "PhD", "Professor")[:degrees],
        tuple(f"Category {number}" for number in range(1, categories + 1)),
    )
    random, kinds = Random(seed), scheme.groups()
    approved = {group: 3 + 8 * (group.band - 1) // (bands - 1) + random.randint(-1, 0) for group in kinds}
    made = []
    for number, group in enumerate(kinds + random.choices(kinds, k=(courses or 8 * groups) - groups), start=1):
        made.append(
            PlannedClass(
                name=f"Course {number}",
                group=group,
                units=Decimal(random.randint(1, 3)),
                students=random.randint(*scheme.bands[group.band - 1]),
                sessions=approved[group],
                fee=Decimal(random.randrange(1_500_000, 2_100_000, 1000)),
                wage=Decimal(100_000 + 30_000 * group.degree + random.randrange(0, 20_000, 1000)),
                overhead=Decimal("0.75"),
                teacher=f"Teacher {random.randint(1, groups)}",
            )
        )
    return Inputs(tuple(made), scheme, currency="IRR")
