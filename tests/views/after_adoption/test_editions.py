"""Editions and amendments, on synthetic listings. Each class of `autumn` has one unit, at a wage of 10."""

import io

import openpyxl
import pytest
from django.utils import timezone

from planning.models import Edition, User
from planning.services.after_adoption.editions import next_edition
from planning.services.editing.sections import delete_sections
from planning.services.editing.semesters import after_edit
from tests.support.editions import correct, get, keep, table
from tests.support.enrolment import LATER, adopted, enrol
from tests.support.marked import whole_text
from tests.support.site import text_of
from tests.views.after_adoption.test_handouts import ROUTES, adopt, log_in
from tests.views.after_adoption.test_handouts import adopted as merged  # noqa: F401


@pytest.fixture
def autumn(user):
    return adopted(user)


def amendment(client, semester, *columns, since=1, **query):
    return table(get(client, semester, "download_changes", since=since, **query), "Course", "Change", *columns)


def test_keeping_the_plan_makes_the_hand_outs_follow_and_says_only_what_changed(web, user, autumn):
    first, day = table(get(web, autumn, "download_changes"), "Course", "Sessions"), timezone.localdate()
    enrol(user, autumn, **LATER)
    stale = get(web, autumn, "download_changes")
    assert f"edition-1-{day}-out-of-date" in stale["Content-Disposition"]
    for route in ("teacher_handouts", "department_handouts"):
        page = get(web, autumn, route).content.decode()
        assert page.count('class="caveat"') == page.count("<article") == page.count("Edition 1, ") > 1
    assert "It would change 5 sections" in text_of(get(web, autumn, "today"))
    keep(user, autumn)
    latest = get(web, autumn, "download_changes")
    assert f"change-list-edition-2-{day}-autumn.csv" in latest["Content-Disposition"]
    assert table(latest, "Course", "Sessions") == [
        ("Algebra", "7"), ("Chemistry", "11"), ("Drama", "16"), ("French", "11"),
    ]  # fmt: skip
    assert amendment(web, autumn, "Sessions before", "Sessions") == [
        ("French", "New small class", "16", "11"),
        ("Drama", "Full term", "11", "16"),
        ("Algebra", "Other sessions", "5", "7"),
        ("Botany", "Sessions taken back", "7", ""),
        ("Ethics", "Sessions taken back", "7", ""),
    ]
    earlier = get(web, autumn, "download_changes", edition=1)
    assert (table(earlier, "Course", "Sessions"), "replaced" in earlier["Content-Disposition"]) == (first, True)
    notices = get(web, autumn, "teacher_handouts").context["shown"]
    assert [notice.name for notice in notices] == [f"Teacher {at}" for at in (0, 1, 3, 4, 5, 2)]
    assert "It gets 7 sessions. 4 5 7 50 70" in text_of(get(web, autumn, "teacher_handouts", since=1))
    book = openpyxl.load_workbook(io.BytesIO(get(web, autumn, "download_changes_workbook", since=1).content))
    assert (book["Amendment"].max_row, "Edition 2" in book["Amendment"].oddHeader.center.text) == (6, True)
    for query in ({"edition": 3}, {"edition": "x"}, {"since": 2}, {"edition": 1, "since": 2}):
        assert get(web, autumn, "handouts", **query).status_code == 404


def test_an_undone_edit_and_a_filled_class_s_new_teacher_each_need_an_edition(web, user, autumn):
    keep(user, enrol(user, autumn, Algebra=4))
    enrol(user, autumn)
    assert "Adopted, since edited" in text_of(web.get("/"))
    keep(user, autumn)
    assert amendment(web, autumn, "Sessions", since=2) == [("Algebra", "Other sessions", "5")]
    assert amendment(web, autumn, since=1) == []
    keep(user, enrol(user, autumn, Drama=12))
    correct(user, autumn, "Drama", teacher="Teacher 9")
    keep(user, autumn)
    pages = get(web, autumn, "teacher_handouts", since=4).context["shown"]
    assert [(page.name, page.pay_change) for page in pages] == [("Teacher 3", -160), ("Teacher 9", 160)]
    assert next_edition(semester=autumn, kind=Edition.Kind.GRANTED, user=user).number == 5


def test_another_wage_is_told_only_to_those_who_may_see_pay(client, web, user, autumn):
    correct(user, autumn, "Algebra", wage=77)
    keep(user, autumn)
    assert amendment(web, autumn) == []
    assert "50 385" in text_of(get(web, autumn, "teacher_handouts", since=1))
    log_in(client, sees_pay=False)
    assert "Nothing has changed here" in text_of(get(client, autumn, "teacher_handouts", since=1))


def test_a_cancellation_is_taken_back_but_not_one_that_was_carried_out(client, web, user, merged):  # noqa: F811
    merged.merge_decisions.filter(mover__name="KIT-9").delete()
    after_edit(merged)
    delete_sections(semester=merged, records=merged.records.filter(name__in=["MOS-2", "END-1"]), user=user)
    correct(user, merged, "MOS-1", students=11)
    keep(user, merged)
    assert amendment(web, merged, "Note") == [
        ("KIT-9", "Cancellation taken back", "The cancellation of KIT-9 is taken back. It gets 6 sessions."),
        ("KIT-10", "Move taken back", "The students of KIT-9 no longer join it."),
    ]
    log_in(client, departments=["Food"])
    for route in (*ROUTES, "registrar_amendment"):
        text = whole_text(get(client, merged, route, since=1))
        assert ("another section no longer join" in text, "KIT-9" in text) == (True, False), route


def test_a_class_that_filled_before_another_adoption_is_listed_with_a_full_term(web, user, autumn):
    adopt(enrol(user, autumn, Drama=12), user)
    assert ("Drama", "Full term", "16") in amendment(web, autumn, "Sessions")
    enrol(user, autumn)
    assert ("Drama", "No longer full-size") in table(get(web, autumn, "today", format="csv"), "Class", "Change")


def test_a_cross_listed_section_has_its_own_teacher_and_department(client, web, merged):  # noqa: F811
    columns = "Section ID", "Teacher", "Department", "Sessions"
    own = ("TWO-2", "Teacher 05", "Food", "6")
    assert table(get(web, merged, "download_changes"), *columns)[-2:] == [("TWO-1", "Teacher 02", "Arts", "6"), own]
    said = "It gets 6 sessions. It is taught together with TWO-1, under which the class is paid."
    assert said in text_of(get(web, merged, "department_handouts", department="Food"))
    assert said in text_of(get(web, merged, "teacher_handouts", teacher="Teacher 05"))
    log_in(client, departments=["Food"])
    assert table(get(client, merged, "download_changes"), *columns)[-1] == own
    assert not [route for route in ROUTES if "TWO-1" in whole_text(get(client, merged, route))]


def test_each_of_a_class_s_teachers_gets_a_notice_and_the_first_is_paid(web, user, autumn):
    correct(user, autumn, "Algebra", teacher="Teacher 1 [Primary; 60%]; Staff; Teacher 7")
    keep(user, autumn)
    pay = {notice.name: notice.pay for notice in get(web, autumn, "teacher_handouts").context["shown"]}
    assert (pay["Teacher 1"], pay["Teacher 7"]) == (50 + 70, 0)
    assert "on the notice of Teacher 1." in text_of(get(web, autumn, "teacher_handouts", teacher="Teacher 7"))


def test_a_department_whose_only_class_filled_or_that_has_none_is_told_rightly(client, user, autumn):
    correct(user, autumn, "Drama", department="Stage")
    correct(user, autumn, "French", department="Languages")
    adopt(autumn, user)
    keep(user, enrol(user, autumn, Drama=12))
    log_in(client, departments=["Stage"])
    assert "Students 12" in text_of(client.get("/"))
    for route in ("department_handouts", "plans", "today_ledger"):
        assert "Drama" in text_of(get(client, autumn, route))
    User.objects.filter(username="person").update(departments=["Languages"])
    home = text_of(client.get("/"))
    assert ("have no small classes" in home, "report" in home) == (True, False)
    assert "no small classes here" in text_of(get(client, autumn, "handouts"))


def test_a_keeping_from_before_editions_stays_on_record_and_can_be_made_one(web, user, autumn):
    moved = enrol(user, autumn, **LATER)
    kept = {"kept": True, "semester_fingerprint": moved.fingerprint, "course_count": 3, "profit": 1234}
    autumn.editions.get().adoption.reconsiderations.create(decided_by=user, **kept)
    assert "Adopted and kept" in text_of(web.get("/"))
    assert "The hand-outs still give edition 1." in text_of(get(web, autumn, "today"))
    keep(user, autumn)
    text = text_of(get(web, autumn, "today"))
    assert ("Kept 3 1,234" in text, "Edition 2 of the hand-outs has today's classes." in text) == (True, True)


def test_a_class_that_changes_department_is_told_to_both(web, client, user, autumn):
    correct(user, autumn, "Chemistry", department="Arts")
    keep(user, autumn)
    assert amendment(web, autumn) == [("Chemistry", "Another department")]
    pages = get(web, autumn, "department_handouts", since=1).context["pages"]
    assert {page.name: page.pay_change for page in pages} == {"Arts": 110, "Science": -110}
    lost = {page.name: len(page.lost) for page in get(web, autumn, "department_handouts").context["shown"]}
    assert lost == {"Arts": 0, "Science": 1}
    assert not get(web, autumn, "teacher_handouts", since=1).context["shown"]
    for name in ("Arts", "Science"):
        client.force_login(User.objects.create(username=name, departments=[name]))
        page = text_of(get(client, autumn, "department_handouts", since=1))
        assert "Its department is now Arts, in place of Science." in page
        assert not get(client, autumn, "teacher_handouts", since=1).context["shown"]


def test_a_new_contract_is_named_and_a_salary_is_no_pay_of_zero(web, user, autumn):
    correct(user, autumn, "Chemistry", contract="salaried")
    keep(user, autumn)
    assert "paid by a salary. 6 11 11 110 Salaried" in text_of(get(web, autumn, "teacher_handouts", since=1))
    correct(user, autumn, "Chemistry", contract="")
    keep(user, autumn)
    assert "paid by the session. 6 11 11 Salaried 110" in text_of(get(web, autumn, "teacher_handouts", since=2))
