"""However a semester is laid out, reading it gives its classes or a question, and never another result."""

from random import Random

import pytest

from planning.tables.problems import AmbiguityError
from tests.support.builders import read
from tests.support.layouts import laid_out, semester

_DEGREES, _CATEGORIES = {"MSc": 1, "PhD": 2}, {"basic": 1, "main": 2, "lab": 3}


def outcomes(data, **answers):
    """The classes and problems that the file gives, under each answer to its questions."""
    try:
        reading = read(data, **answers)
    except AmbiguityError as question:
        return [one for choice in question.choices for one in outcomes(data, **answers, **{question.option: choice})]
    classes = [
        (one.name, one.units, one.students, one.degree, one.category, one.sessions, one.fee, one.wage, one.overhead)
        for one in reading.sections.values()
    ]
    return [(classes, list(map(str, reading.problems)))]


def check(seed):
    random = Random(seed)
    departments = semester(random)
    data, grid = laid_out(random, departments)
    expected = [
        tuple(known._replace(degree=_DEGREES[known.degree], category=_CATEGORIES[known.category]))
        for classes in departments.values()
        for known in classes
    ]
    found = outcomes(data)
    assert (expected, []) in found, "\n".join(map(str, [f"Seed {seed}", *grid.rows]))
    return len(found) > 1


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_any_ordinary_layout_gives_the_same_classes_or_a_question(first):
    asked = [check(seed) for seed in range(first, first + 100)]
    assert sum(asked) < 15
