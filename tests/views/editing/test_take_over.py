from decimal import Decimal

import pytest

from planning.domain.model.inputs import Bounds
from planning.domain.model.scheme import Group, Scheme
from planning.models import Classification, Semester
from planning.services.editing.bounds import save_bounds
from planning.services.editing.rates import save_rates
from planning.services.example import store_semester
from tests.support.builders import course, csv_of, inputs_of
from tests.support.site import confirm, edit, fields_of, upload

RATES = {"fee.1": Decimal(240), "wage.2.1": Decimal(60), "sessions.1.2.1": Decimal(4)}
BOUNDS = {Group(1, 2, 1): Bounds(3, 9)}


@pytest.fixture
def last(user):
    semester = store_semester(name="Last", inputs=inputs_of(course("1.2.1"), currency="USD"), user=user)
    save_rates(semester=semester, rates=RATES, user=user)
    save_bounds(semester=semester, bounds=BOUNDS, user=user)
    return semester


def rates_and_bounds():
    semester = Semester.objects.get(name="Next")
    return semester.rates, {group: ends for group, ends in semester.load_inputs().bounds.items() if ends != Bounds()}


@pytest.mark.parametrize("fixed_cost", [0, 5000])
def test_it_says_that_a_fixed_cost_is_not_taken_over(web, last, fixed_cost):
    Semester.objects.update(fixed_cost=fixed_cost)
    assert ("The fixed cost is not taken over." in web.get("/semesters/new/").text) == bool(fixed_cost)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (RATES, BOUNDS)),
        ({"take_over": None}, ({}, {})),
        ({"currency": "EUR"}, ({"sessions.1.2.1": 4}, BOUNDS)),
    ],
)
def test_an_empty_semester(web, last, changes, expected):
    edit(web, "/semesters/new/", {"name": "Next", **changes})
    assert rates_and_bounds() == expected


def test_an_uploaded_semester(web, last):
    confirm(web, upload(web, csv_of("A,3,2,2,1,4,100,10,0.1"), name="Next"))
    assert rates_and_bounds() == (RATES, BOUNDS)


def test_groups_go_by_their_names(web, last):
    Classification.objects.create(name="Wider", definition=Scheme(degrees=("BSc", "MSc", "PhD")).to_json())
    edit(web, "/semesters/new/", {"name": "Next"})
    rates, bounds = rates_and_bounds()
    assert rates == {"fee.1": 240, "wage.3.1": 60, "sessions.1.3.1": 4}
    assert bounds == {Group(1, 3, 1): Bounds(3, 9)}


def test_nothing_is_offered_from_the_example_or_a_semester_without_any(web, last, user):
    Semester.objects.update(is_example=True)
    store_semester(name="Plain", inputs=inputs_of(course()), user=user)
    assert "take_over" not in fields_of(web.get("/semesters/new/")) | fields_of(web.get("/upload/"))
