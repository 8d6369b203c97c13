import json

import pytest
from django.core.management import call_command

from planning.models import SavedMapping, Semester
from tests.support.builders import DATA
from tests.support.site import confirm, submit, text_of, upload
from tests.views.upload.test_upload import beside

pytestmark = pytest.mark.django_db
RATES = {"default-degree": "PhD", "default-sessions": "8", "default-fee": "500", "default-wage": "60"}
FOR_ALL = RATES | {"default-category": "Basic/general"}
MEETS = b"""CRN,Title,Credits,Enrolled,Instructor,Days,Time,Room
1001,Kites,3,3,Teacher 1,MW,09:00,N1
1002,Kites II,3,4,Teacher 1,MW,09:00,N1
1003,Thesis on Moss,3,1,Teacher 2,TBA,TBA,TBA
"""


def listing(name):
    return (DATA / f"listings/{name}.csv").read_bytes()


def test_proposals_wait_for_the_user_and_reach_the_command(web, tmp_path, capsys):
    review = submit(web, upload(web, MEETS), FOR_ALL)
    assert "3 rows are 3 sections; 3 small classes to plan" in text_of(review)
    review = submit(web, review, {"join": "meetings", "cell-2-1": "Old kites"})
    review = submit(web, review, {"individual": "out", "individual-value": "Thesis on Moss"})
    assert "1 is left out; 1 is taught with another; 1 small class to plan" in text_of(review)
    assert "Taught together with row 2." in text_of(web.get(beside(review, "review/?rows=joined")))
    (tmp_path / "mapping.json").write_bytes(web.get(beside(review, "mapping.json")).content)
    (tmp_path / "listing.csv").write_bytes(MEETS)
    confirm(web, review)
    (course,) = Semester.objects.get().load_inputs().courses
    assert [(part.name, part.students) for part in course.sections] == [("Old kites", 3), ("Kites II", 4)]
    call_command("plan", tmp_path / "listing.csv", "--mapping", tmp_path / "mapping.json", "--json")
    assert json.loads(capsys.readouterr().out)["income"] == "10500"


def test_unknown_categories_are_asked_while_matching(web):
    match = submit(web, upload(web, listing("06_type_column")), RATES)
    assert "Say what these stand for, or choose one for the rest: Lecture, SEM." in text_of(match)
    assert "5 small classes to plan" in text_of(submit(web, match, FOR_ALL))


def test_the_term_is_asked_and_can_be_changed(web):
    question = submit(web, upload(web, listing("03_terms")), FOR_ALL)
    review = web.post(beside(question, "answer/"), {"term": "31/FA"}, follow=True)
    assert "3 are of other terms; 1 is full-size; 2 small classes to plan" in text_of(review)
    assert "32/WI (1 row)" in text_of(submit(web, review, {"ask": "term"}))


def test_going_back_to_change_a_match_keeps_cell_edits(web):
    review = submit(web, submit(web, upload(web, MEETS), FOR_ALL), {"cell-2-2": "4"})
    review = submit(web, web.get(beside(review, "match/")), {"column-units": "", "default-units": "3"})
    review = submit(web, review, {"cell-3-1": "Kites 2"})
    confirm(web, submit(web, web.get(beside(review, "match/")), {"column-units": "Credits"}))
    assert [course.units for course in Semester.objects.get().load_inputs().courses] == [4, 3, 3]


def test_a_remembered_format_1_mapping_warns_and_offers_sections(web):
    data = listing("02_cross_listed")
    confirm(web, submit(web, upload(web, data), FOR_ALL))
    defaults = {name.removeprefix("default-"): value for name, value in FOR_ALL.items()}
    old = {"format": 1, "columns": {"students": "Enrolled", "units": "Credits"}, "defaults": defaults}
    SavedMapping.objects.update(mapping=old)
    review = upload(web, data, name="Next")
    assert "6 small classes to plan" in text_of(review)
    assert "each is planned alone" in text_of(review)
    assert "2 small classes to plan" in text_of(submit(web, review, {"listing": "1"}))
