from decimal import Decimal

import pytest

from planning.domain.model.snapshot import freeze
from planning.models import Adoption, Change, Run, Scenario, Semester
from tests.support.site import edit, submit, text_of


@pytest.fixture
def url(semester):
    return f"/semesters/{semester.pk}/what-if/"


def test_a_scenario_leaves_the_records_alone(web, semester, url):
    before = semester.load_inputs()
    page = text_of(edit(web, url + "new/", {"name": "Dearer", "fee_percent-all": "10%"}))
    assert "Highest profit 136,663,402 195,098,142 +58,434,740" in page
    assert Semester.objects.get().load_inputs() == before
    run = Run.objects.exclude(variant="").get()
    assert "cannot be adopted" in text_of(web.post(f"/runs/{run.pk}/plans/134/adopt/", follow=True))
    assert not Adoption.objects.exists()


def test_scenarios_follow_edits_of_the_semester(web, semester, url):
    edit(web, url + "new/", {"name": "Free", "size_rule": "False"})
    edit(web, f"/semesters/{semester.pk}/settings/", {"fixed_cost": "200,000,000"})
    assert "Run the scenarios" in text_of(web.get(url))
    assert "Free: No plan makes a profit. The best one loses 63,336,598" in text_of(web.post(url + "run/", follow=True))
    web.post(f"{url}{Scenario.objects.get().pk}/delete/")
    assert not Run.objects.exclude(variant="").exists()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({}, "at least one change"),
        ({"wage_percent-all": "-101"}, "between −100 and"),
        ({"extra_students-all": "0.5"}, "whole number of students"),
        ({"extra_students-all": "9"}, "no intensive courses"),
        ({"students_by_course": "Nothing: 3"}, "No course is called “Nothing”"),
        ({"fairness_rule": "True"}, "needs a gap"),
        ({"lower-1.2.3": "11"}, "needs at least 11 sessions"),
    ],
)
def test_an_impossible_scenario_is_explained(web, url, changes, message):
    assert message in text_of(edit(web, url + "new/", {"name": "A", **changes}))
    assert not Scenario.objects.exists()


def test_promoting_makes_exactly_the_scenarios_inputs_once(web, url):
    changes = {"wage_percent-degree.2": "-2.5", "students_by_course": "MAJ-101: 12\nMAJ-102: 2", "overhead": "70%"}
    edit(web, url + "new/", {"name": "A", "fixed_cost": "5", "upper-3.1.1": "16", "degree_gap": "8", **changes})
    promised = Run.objects.exclude(variant="").get().inputs.frozen
    page = web.get(f"{url}{Scenario.objects.get().pk}/promote/")
    assert "Removed, as no longer intensive 1" in text_of(page)
    submit(web, page)
    assert "promoted already" in text_of(submit(web, page))
    assert freeze(Semester.objects.get().load_inputs()) == promised
    assert Change.objects.filter(subject="MAJ-105", field="Wage", before="198,000", after="193,050").exists()


def test_promoting_asks_again_if_the_scenario_changed_meanwhile(web, url):
    edit(web, url + "new/", {"name": "A", "fixed_cost": "5"})
    scenario = f"{url}{Scenario.objects.get().pk}/"
    page = web.get(scenario + "promote/")
    edit(web, scenario, {"fixed_cost": "6"})
    assert "changed meanwhile" in text_of(submit(web, page))
    assert Semester.objects.get().fixed_cost == Decimal(0)


def test_sliders_need_no_run(web, run):
    page = text_of(web.get(f"/runs/{run.pk}/sliders/", {"fee": -30, "wage": 0, "overhead": 75}))
    assert "raising every fee by 9.45%, or cutting every wage by 8.64%" in page
    assert Run.objects.count() == 1
