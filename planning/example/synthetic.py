"""Six seeded synthetic semesters, to follow the fitted one. Only their numbers of courses come from the paper."""

from decimal import Decimal
from random import Random

from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Group, Scheme

COURSE_COUNTS = (133, 150, 179, 275, 285, 257)

# By category: basic, specialised, laboratory.
_PREFIXES = ("GEN", "MAJ", "LAB")
_FREQUENCIES = (8, 70, 22)
_UNITS = ((2, 3), (2, 3, 3), (1, 1, 2))
_FEES = (1_250_000, 1_700_000, 1_900_000)
_APPROVED = ((5, 10, 14), (6, 11, 13), (4, 8, 10))
_MOST_SESSIONS = ((15, 15, 15), (15, 13, 15), (12, 11, 11))
_WAGES = (130_000, 198_000)


def synthetic_semester(index: int) -> Inputs:
    """`index` counts from 0. Fees and wages rise with it."""
    random, scheme = Random(index), Scheme()
    rise = 100 + 12 * (index + 1)
    courses = []
    for number in range(COURSE_COUNTS[index]):
        category = random.choices(range(3), _FREQUENCIES)[0]
        degree = int(random.random() < 0.25)
        students = random.randint(1, 9)
        band = scheme.band_of(students)
        assert band
        courses.append(
            PlannedClass(
                name=f"{_PREFIXES[category]}-{101 + number}",
                group=Group(band, degree + 1, category + 1),
                units=Decimal(random.choice(_UNITS[category])),
                students=students,
                sessions=_APPROVED[category][band - 1] - degree * (2 if band < 3 else 1),
                fee=Decimal(_FEES[category] * rise // 100),
                wage=Decimal(_WAGES[degree] * rise // 100),
                overhead=Decimal("0.79"),
            )
        )
    groups = sorted({course.group for course in courses})
    bounds = {group: Bounds(upper=_MOST_SESSIONS[group.category - 1][group.band - 1]) for group in groups}
    return Inputs(tuple(courses), bounds=bounds, currency="IRR")
