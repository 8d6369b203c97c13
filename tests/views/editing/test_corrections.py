"""Corrections where people see them: the review, the marks, their own page and the rates."""

import csv
import io
from decimal import Decimal

from planning.domain.model.teachers import Teacher
from planning.models import Change, Semester, User
from planning.services.staff.teachers import TeacherChanges, save_teachers
from planning.services.upload.drafts import Upload
from planning.services.upload.unattended import refresh_semester
from tests.support.again import (
    NO_IDS1,
    NO_IDS2,
    SECOND_WEEK,
    WEEK2,
    begin,
    corrected_first_week,
    planned,
    typed,
    uploaded,
)
from tests.support.site import confirm, edit, fields_of, submit, text_of, upload

DISPUTED = WEEK2.replace(b"Ecology,12,", b"Ecology,4,").replace(b",3x,", b",5,")


def page_of(semester):
    return f"/semesters/{semester.pk}/corrections/"


def test_a_corrected_value_is_marked_and_can_be_taken_back(web, user):
    semester = corrected_first_week(user)
    courses = web.get(semester.get_absolute_url())
    assert "Wage: the registrar has 60, corrected to 70. admin" in courses.content.decode()
    assert "Corrected 70" in text_of(courses)
    assert "Corrections (8)" in text_of(courses)
    wage = semester.corrections.get(field="wage")
    page = web.get(f"/semesters/{semester.pk}/courses/{wage.section_id}/class/")
    assert "Wage 60 70 admin" in text_of(page)
    web.post(page_of(semester), {"undo": wage.pk})
    assert planned(semester)["1010"] == (7, 4, 60)
    assert Change.objects.values_list("field", "before", "after")[0] == ("Wage: back to the registrar's", "70", "60")
    assert "changed or gone meanwhile" in text_of(web.post(page_of(semester), {"undo": wage.pk}, follow=True))


def test_the_value_to_go_back_to_is_that_of_the_teachers_list_where_it_has_one(web, user):
    semester = corrected_first_week(user)
    teacher = Teacher(semester.records.get(section_id="1010").teacher, wage=Decimal(50))
    save_teachers(changes=TeacherChanges([teacher]), user=user)
    assert "Wage 50 (teachers' list) 70 admin" in text_of(web.get(page_of(semester)))
    again = Upload(begin(user, WEEK2, semester))
    wage = next(one for one in again.corrections.holding if one.field == "wage")
    assert again.describe(wage).registrars == "50 (teachers' list)"
    web.post(page_of(semester), {"undo": wage.key})
    assert planned(semester)["1010"] == (7, 4, 50)


def test_the_list_for_the_registrar(web, user):
    semester = corrected_first_week(user)
    typed(user, semester, "Drawing", teacher="=cmd")
    rows = list(csv.reader(io.StringIO(web.get(page_of(semester)[:-1] + ".csv").content.decode("utf-8-sig"))))
    assert {(row[0], *row[4:8]) for row in rows} >= {
        ("1004", "Units", "“3x”", "3", "admin"),
        ("1005", "Units", "12", "2", "admin"),
        ("1008", "Teacher", "Teacher Four", "'=cmd", "admin"),
        ("1009", "Section", "Listed", "Left out", "admin"),
        ("1010", "Wage", "60", "70", "admin"),
    }


def test_an_account_sees_and_changes_only_its_own_corrections(client, user):
    semester = corrected_first_week(user)
    reader = User.objects.create(username="head", departments=["BIO", "PHYS"], is_planner=True, sees_pay=False)
    client.force_login(reader)
    for text in (text_of(client.get(page_of(semester))), client.get(page_of(semester)[:-1] + ".csv").content.decode()):
        assert [name for name in ("Ecology", "Optics", "Rome", "Dummy") if name in text] == ["Ecology"]
    for correction in semester.corrections.exclude(field="units"):
        client.post(page_of(semester), {"undo": correction.pk})
    assert semester.corrections.count() == 8


def test_the_review_asks_where_both_changed_and_takes_one_answer_for_all(web, user):
    semester = corrected_first_week(user)
    review = upload(web, DISPUTED, semester)
    assert "Ecology [1005] Units 12 2 4 admin" in text_of(review)
    assert "Save 8 courses" not in text_of(review)
    review = submit(web, review, {"answer_all": "ours"})
    assert "Save 8 courses" in text_of(review)
    confirm(web, review)
    assert planned(semester) == SECOND_WEEK


def test_the_review_can_put_a_row_back_and_mend_a_corrected_cell_anew(web, user):
    semester = corrected_first_week(user)
    review = web.get(upload(web, WEEK2, semester).request["PATH_INFO"] + "?rows=corrected")
    assert "Units: the registrar has “3x”, corrected to 3. admin" in text_of(review)
    assert "1 row has a problem" in text_of(submit(web, review, {"cell-5-5": "3y"}))
    review = submit(web, review, {"undo": semester.corrections.get(kind="left_out").pk, "cell-5-5": "4"})
    confirm(web, review)
    assert planned(semester) == SECOND_WEEK | {"1004": (6, 4, 60), "1009": (1, 2, 60)}


def test_the_review_undoes_a_join_for_the_whole_class_and_counts_what_was_added(web, user):
    semester = corrected_first_week(user)
    typed_in = {"name": "Pottery", "students": 3, "units": 2, "fee": 500, "wage": 45, "sessions": 8}
    edit(web, f"/semesters/{semester.pk}/courses/new/", typed_in)
    review = submit(
        web, upload(web, WEEK2, semester), {"undo": semester.corrections.get(section__section_id="1006").pk}
    )
    assert "9 small classes to plan. With the sections that were added by hand, there are 10." in text_of(review)
    assert "10 courses were saved" in text_of(confirm(web, review))
    assert not semester.records.exclude(joined="")


def test_mending_one_row_and_leaving_out_the_other_problems_at_once(web):
    review = upload(web, NO_IDS1.replace(b"Quality,2", b"Quality,?").replace(b"Seminar,2,4", b"Seminar,?,4"))
    review = submit(web, review, {"cell-2-1": "2", "all_problems_out": ""})
    assert "Save 3 courses" in text_of(review)


def test_the_review_asks_which_section(web, user):
    semester = uploaded(user, NO_IDS1)
    record = semester.records.get(teacher="Teacher Three")
    edit(web, f"/semesters/{semester.pk}/courses/{record.pk}/", {"wage": "99"})
    review = upload(web, NO_IDS2.replace(b"Teacher Four", b"Teacher Three"), semester)
    assert "Row 5 · Seminar · Teacher Three · 6 students" in text_of(review)
    (question,) = review.context["corrections"]["unclear"]
    confirm(web, submit(web, review, {f"answer-{question['key']}": "5"}))
    assert semester.records.get(wage=Decimal(99)).students == 6


def test_a_value_flagged_at_night_is_settled_on_the_page(web, user):
    semester = corrected_first_week(user)
    refresh_semester(semester=Semester.objects.get(), file_name="n.csv", content=DISPUTED)
    assert "The registrar changed 2 values" in text_of(web.get(semester.get_absolute_url()))
    genetics, ecology = semester.corrections.filter(latest__isnull=False).order_by("section")
    web.post(page_of(semester), {"keep": genetics.pk})
    web.post(page_of(semester), {"undo": ecology.pk})
    assert "Which value is right" not in text_of(upload(web, DISPUTED, semester))
    assert planned(semester) == SECOND_WEEK | {"1005": (5, 4, 60)}


def test_values_for_all_are_changed_on_rates(web, user):
    semester = corrected_first_week(user)
    url = f"/semesters/{semester.pk}/rates/"
    assert "9 sections were updated" in text_of(
        edit(web, url, {"for_all": "", "all-fee": "550.1250", "all-degree": "1"})
    )
    assert set(semester.records.values_list("fee", "degree")) == {(Decimal("550.125"), 1)}
    confirm(web, upload(web, WEEK2, semester))
    assert set(semester.records.values_list("fee", "degree")) == {(Decimal("550.125"), 1)}
    assert fields_of(web.get(url))["all-wage"] == "60"
