"""Questions and proposals that come from a listing's values, in the browser and in the nightly import."""

import re

import pytest
from django.core.management import CommandError, call_command

from planning.models import Semester
from tests.support.builders import DATA
from tests.support.site import confirm, submit, text_of, upload
from tests.views.upload.test_upload import beside
from tests.views.upload.test_upload_listings import FOR_ALL

pytestmark = pytest.mark.django_db
STATUSES = (DATA / "unknown/10_status_code.csv").read_bytes()
PARTNERS = (DATA / "unknown/07_together_header_unknown.csv").read_bytes()


def answers(page):
    return re.findall(r'name="finding" value="(\w+)"', page.text)


def import_again(tmp_path, content):
    (tmp_path / "next.csv").write_bytes(content)
    call_command("import", Semester.objects.get().name, tmp_path / "next.csv")
    return sorted(course.students for course in Semester.objects.get().load_inputs().courses)


@pytest.mark.parametrize(("choice", "sizes"), [(0, [5, 7]), (1, [2, 3, 5, 7])])
def test_an_answer_is_remembered(web, tmp_path, choice, sizes):
    question = submit(web, upload(web, STATUSES), FOR_ALL)
    assert "Cancelled, so left out: 2 small classes" in text_of(question)
    assert "Ferns" in text_of(question)
    confirm(web, web.post(beside(question, "answer/"), {"finding": answers(question)[choice]}, follow=True))
    assert import_again(tmp_path, STATUSES.replace(b"A,25,4", b"A,25,5")) == sizes


def test_an_answer_to_another_question_changes_nothing(web):
    question = submit(web, upload(web, STATUSES), FOR_ALL)
    assert answers(web.post(beside(question, "answer/"), {"finding": "0"}, follow=True)) == answers(question)


def test_a_new_question_stops_the_nightly_import(web, tmp_path):
    confirm(web, submit(web, upload(web, STATUSES.replace(b",X,", b",A,")), FOR_ALL))
    with pytest.raises(CommandError, match=r"It raises a question.*Class Stat"):
        import_again(tmp_path, STATUSES)


def test_plain_evidence_is_applied_and_can_be_undone(web):
    review = submit(web, upload(web, PARTNERS), FOR_ALL)
    assert "1 small class to plan" in text_of(review)
    assert "Taught apart: 4 small classes" in text_of(review)
    review = submit(web, review, {"finding": answers(review)[0]})
    assert "4 small classes to plan" in text_of(review)
    assert "1 small class to plan" in text_of(submit(web, review, {"ask": "findings"}))


def test_plain_evidence_holds_in_a_later_file_that_shows_less_of_it(web, tmp_path):
    confirm(web, submit(web, upload(web, PARTNERS), FOR_ALL))
    assert import_again(tmp_path, PARTNERS.replace(b"8,KIT-510-A", b"8,").replace(b"3,2,MOS", b"3,4,MOS")) == [7]


def test_a_mend_holds_for_a_section_that_was_found_by_its_values(web, tmp_path):
    rows = [f"{71001 + at},Teacher {name},3,{at + 2}" for at in range(4) for name in ("Ash", "Birch")]
    content = "\n".join(["zqa,zqb,Units,Students", "71009,Teacher Elm,3x,1", *rows, ""]).encode()
    review = submit(web, submit(web, upload(web, content), FOR_ALL), {"cell-2-2": "3"})
    assert "One section for each “zqa”" in text_of(review)
    confirm(web, review)
    assert import_again(tmp_path, content.replace(b"3x,1", b"3x,7")) == [2, 3, 4, 5, 7]
