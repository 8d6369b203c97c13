"""Seeded synthetic listings in which courses have several sections, so that there is something to merge."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import count
from random import Random

from planning.domain.classes.sections import Section
from planning.domain.common.translation import gettext as _
from planning.domain.model.teachers import Contract
from planning.example.listing import DEPARTMENTS, Timetable

_SECTIONS_OF_A_COURSE = (1, 1, 1, 2, 2, 2, 3, 3, 4, 5)
_FULL_SIZE = 0.3
_ONE_SALARIED_IN = 5
_KEPT = 0.04
_CLASSES_OF_A_DEPARTMENT = 60
# By category: basic, specialised, laboratory.
_PREFIXES = ("GEN", "MAJ", "LAB")
_UNITS = ((2, 3), (2, 3, 3), (1, 2))
_CAPACITIES = ((20, 30), (12, 15, 20), (8, 12))
_FEES = (1_250_000, 1_700_000, 1_900_000)
_WAGES = (240_000, 330_000)
_APPROVED = (6, 9, 12)


def merging_semester() -> list[Section]:
    """The example's last semester. `sections.csv` is the same as a file."""
    sections = sectioned_listing(70)
    salaried = list(dict.fromkeys(section.teacher for section in sections))[2::_ONE_SALARIED_IN]
    return [replace(one, contract=Contract.SALARIED.value) if one.teacher in salaried else one for one in sections]


def sectioned_listing(small_classes: int, seed: int = 0) -> list[Section]:
    random, sections = Random(seed), list[Section]()
    timetable = Timetable(random)
    departments = [
        *map(_, DEPARTMENTS),
        *(f"Department {n}" for n in range(6, small_classes // _CLASSES_OF_A_DEPARTMENT + 1)),
    ]
    numbers = count(101)
    while small_classes:
        for section in _course(next(numbers), random.choice(departments), random):
            if small_classes:
                small_classes -= section.students < 10
                sections.append(timetable.book(replace(section, section_id=str(20_001 + len(sections)))))
    return sections


def _course(number: int, department: str, random: Random) -> Iterator[Section]:
    category = random.choices(range(3), (25, 55, 20))[0]
    code, units = f"{_PREFIXES[category]}-{number}", Decimal(random.choice(_UNITS[category]))
    for letter in "ABCDE"[: random.choice(_SECTIONS_OF_A_COURSE)]:
        capacity, degree = random.choice(_CAPACITIES[category]), int(random.random() < 0.3)
        full_size = capacity >= 10 and random.random() < _FULL_SIZE
        students = random.randint(10, capacity) if full_size else random.randint(1, min(9, capacity))
        yield Section(
            name=f"{code}-{letter}",
            students=students,
            units=units,
            degree=degree + 1,
            category=category + 1,
            sessions=_APPROVED[(students > 2) + (students > 5)] - degree,
            fee=Decimal(_FEES[category]),
            wage=Decimal(_WAGES[degree]),
            overhead=Decimal("0.4"),
            code=code,
            capacity=capacity,
            department=department,
            keep=_("Needed to graduate") if not full_size and random.random() < _KEPT else "",
        )
