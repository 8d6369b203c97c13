"""The census and its payroll, on a synthetic semester in which each class has one unit, at a wage of 10."""

import io

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from planning.domain.handouts.pay_rule import PayRule
from planning.domain.model.teachers import Teacher
from planning.models import Edition, Reopening, User
from planning.services.after_adoption.census import Count
from planning.services.after_adoption.editions import next_edition
from planning.services.editing.sections import delete_sections
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import CountClosedError
from planning.services.plans.reports import report_of
from planning.services.plans.runs import Result
from planning.services.staff.teachers import TeacherChanges, save_teachers
from planning.services.upload.unattended import refresh_semester
from tests.support.again import begin
from tests.support.editions import close, correct, get, keep, table
from tests.support.enrolment import LATER, adopted, enrol, listing
from tests.support.marked import whole_text
from tests.support.site import fields_of, text_of
from tests.views.after_adoption.test_handouts import adopt, log_in


@pytest.fixture
def autumn(user):
    return adopted(user)


def payroll(client, semester, *columns, **query):
    return table(get(client, semester, "download_payroll", **query), "Class", *columns)


def post(web, semester, route, **values):
    return web.post(reverse(route, args=[semester.pk]), values, follow=True)


def test_the_payroll_gives_the_cause_of_each_difference(web, user, autumn):
    enrol(user, autumn, **LATER)
    correct(user, autumn, "Algebra", wage=20)
    correct(user, autumn, "Chemistry", teacher="Teacher 9")
    assert "provisional" in get(web, autumn, "download_payroll")["Content-Disposition"]
    census = close(user, autumn)
    assert payroll(web, autumn, "Teacher", "Adopted pay", "Final pay", "Cause") == [
        ("Algebra", "Teacher 0", "50", "140", "Other size, so other sessions; Other wage or units"),
        ("Botany", "Teacher 1", "70", "0", "Emptied"),
        ("Chemistry", "Teacher 2", "110", "0", "Another teacher"),
        ("Drama", "Teacher 3", "110", "160", "Filled, so a full term"),
        ("Ethics", "Teacher 4", "70", "0", "No longer listed"),
        ("French", "Teacher 5", "0", "110", "New small class"),
        ("Chemistry", "Teacher 9", "0", "110", "Another teacher"),
    ]
    book = openpyxl.load_workbook(io.BytesIO(get(web, autumn, "download_payroll_workbook").content), data_only=True)
    assert list(book["By teacher"].values)[-1] == ("Total", 4, 410, 520, 110)
    assert ("Other wage or units", 1, 70) in book["By cause"].values
    account = text_of(get(web, autumn, "term_account"))
    assert census.profit == 3100 - 520
    assert "Wages 410 520 +110 Profit 1,990 2,580 +590" in account
    assert "Emptied 1 −230" in account


def test_pay_is_never_cut_below_the_highest_notice_and_the_cost_is_shown(web, user, autumn):
    keep(user, enrol(user, autumn, Algebra=8))
    enrol(user, autumn, Algebra=4, Chemistry=1, Ethics=None, Drama=12)
    costs = Count(adoption_in_force(autumn)).rule_costs()
    assert costs == [(PayRule.NONE, 0, 0), (PayRule.TAUGHT, 40 + 60, 2), (PayRule.ALL, 100 + 70, 3)]
    assert "It costs 100, for 2 teachers." in text_of(get(web, autumn, "census"))
    preview = payroll(web, autumn, "Top-up", "Final pay", rule="all")
    census = close(user, autumn, PayRule.ALL)
    assert payroll(web, autumn, "Top-up", "Final pay") == preview == [
        ("Algebra", "40", "110"), ("Botany", "", "70"), ("Chemistry", "60", "110"), ("Drama", "", "160"),
        ("Ethics", "70", "70"),
    ]  # fmt: skip
    assert census.profit == 2000 - 520
    assert "Profit 1,990 1,480" in text_of(get(web, autumn, "today"))
    assert "Edition 2 40 Pay in all 110" in text_of(get(web, autumn, "teacher_handouts", teacher="Teacher 0"))
    assert "Pay in all 70" in text_of(get(web, autumn, "teacher_handouts", teacher="Teacher 4"))
    assert "4 11 7 110 110" in text_of(get(web, autumn, "teacher_handouts", since=2, teacher="Teacher 0"))


def test_a_class_that_is_paid_under_its_other_section_is_not_topped_up_twice(user, autumn):
    for name in ("Algebra", "Botany"):
        correct(user, autumn, name, joined="x", teacher="Teacher 0")
    adopt(autumn, user)
    Edition.objects.filter(number=1).delete()
    correct(user, autumn, "Botany", wage=11)
    assert costs(autumn) == [0, 0]


def costs(semester):
    return [cost.cost for cost in Count(adoption_in_force(semester)).rule_costs()]


@pytest.mark.parametrize(("students", "lacking"), [(5, 0), (2, 20)])
@pytest.mark.parametrize("leaves", ["Algebra", "Botany"])
def test_a_class_lives_on_in_the_section_that_stays(user, autumn, leaves, students, lacking):
    stays = ({"Algebra", "Botany"} - {leaves}).pop()
    for name in (leaves, stays):
        correct(user, autumn, name, joined="x", teacher="Teacher 0")
    keep(user, autumn)
    Edition.objects.filter(number=1).update(currency="EUR")  # So that only the shared class was promised.
    delete_sections(semester=autumn, records=[autumn.records.get(name=leaves)], user=user)
    correct(user, autumn, stays, students=students)
    assert costs(autumn) == [0, lacking]


def test_another_name_is_the_same_person_on_every_paper(web, user, autumn):
    save_teachers(changes=TeacherChanges([Teacher("Teacher 0", other_names=("T. Zero",))]), user=user)
    correct(user, autumn, "Botany", teacher="T. Zero")
    adopt(autumn, user)
    Edition.objects.filter(number=1).delete()
    assert ("Botany", "Teacher 0") in payroll(web, autumn, "Teacher")
    assert "T. Zero" not in [notice.name for notice in get(web, autumn, "teacher_handouts").context["shown"]]
    adoption = adoption_in_force(autumn)
    by_teacher = dict(report_of(Result(adoption.run), adoption.to_plan()).by_teacher())
    assert (by_teacher["Teacher 0"].courses, "T. Zero" in by_teacher) == (2, False)
    correct(user, autumn, "Botany", teacher="Teacher 0")
    keep(user, autumn)
    assert not table(get(web, autumn, "download_changes", since=2), "Course")
    assert costs(autumn) == [0, 0]


def test_a_salary_is_listed_apart_and_never_topped_up(web, user, autumn):
    correct(user, autumn, "Chemistry", contract="salaried")
    adopt(autumn, user)
    correct(user, autumn, "Chemistry", students=1)
    close(user, autumn, PayRule.ALL)
    assert ("Chemistry", "0", "Salaried, so not paid by the session.") in payroll(web, autumn, "Final pay", "Note")
    book = openpyxl.load_workbook(io.BytesIO(get(web, autumn, "download_payroll_workbook").content))
    assert list(book["Salaries"].values)[1][-1] == 160
    assert "Salaried" in text_of(get(web, autumn, "teacher_handouts", teacher="Teacher 2"))


def test_after_the_census_nothing_changes_sessions_or_pay_until_it_is_reopened(web, user, autumn):
    def everything():
        routes = "download_changes", "download_payroll", "today", "today_ledger"
        return [get(web, autumn, route, format="csv").content for route in routes]

    close(user, enrol(user, autumn, Botany=0))
    before = everything()
    enrol(user, autumn, Algebra=4)
    nightly = refresh_semester(semester=autumn, file_name="a.csv", content=listing(Algebra=8, Botany=0))
    assert "The count is closed" in nightly.warnings[-1]
    correct(user, autumn, "Drama", wage=99, own_sessions=3)
    for refused in (keep, lambda *_: adopt(autumn, user), lambda *_: close(User(pk=0, is_superuser=True), autumn)):
        with pytest.raises(CountClosedError):
            refused(user, autumn)
    with pytest.raises(CountClosedError):
        next_edition(semester=autumn, kind=Edition.Kind.GRANTED, user=user)
    assert everything() == before
    assert "Reopening it would change 2 sections." in text_of(get(web, autumn, "today"))
    assert "Count closed" in text_of(web.get("/"))
    assert "Say why" in text_of(post(web, autumn, "reopen_count", number=2, reason=" "))
    assert "Count open" in text_of(post(web, autumn, "reopen_count", number=2, reason="A late enrolment"))
    assert "reopened already" in text_of(post(web, autumn, "reopen_count", number=2, reason="Again"))
    assert Reopening.objects.get().reason == "A late enrolment"
    assert "reopened" in get(web, autumn, "download_changes")["Content-Disposition"]
    close(user, autumn)
    assert ("Drama", "297") in payroll(web, autumn, "Final pay")
    assert get(web, autumn, "download_payroll", edition=2).content == before[1]


def test_the_pages_that_edit_say_that_the_count_is_closed(web, user, autumn):
    def warned():
        section = autumn.records.get(name="Drama").pk
        urls = [autumn.get_absolute_url(), reverse("rates", args=[autumn.pk])]
        urls += (reverse(route, args=[autumn.pk, section]) for route in ("class_page", "edit_course"))
        urls.append(reverse("upload_review", args=[begin(user, listing(Algebra=8), autumn).pk]))
        return {"What you change here is saved" in text_of(web.get(url)) for url in urls}

    assert warned() == {False}
    close(user, autumn)
    assert warned() == {True}


def test_closing_on_figures_that_have_moved_is_refused_and_a_double_click_closes_once(web, user, autumn):
    enrol(user, autumn, Drama=12)
    seen = fields_of(get(web, autumn, "census"))["seen"]
    enrol(user, autumn, Drama=13)
    refused = post(web, autumn, "close_count", seen=seen, rule="taught", note="After add and drop")
    assert "The count was not closed" in text_of(refused)
    again = {name: fields_of(refused)[name] for name in ("seen", "rule", "note")}
    assert (again["rule"], again["note"].strip()) == (["taught"], "After add and drop")
    for _click in range(2):
        assert "Count closed" in text_of(post(web, autumn, "close_count", **again))
    assert list(Edition.objects.values_list("kind", flat=True)) == ["census", "adopted"]
    with pytest.raises(PermissionDenied):
        close(User(is_planner=True), autumn)


def test_limits_hold_after_the_census(client, user, autumn):
    close(user, enrol(user, autumn, **LATER), PayRule.ALL)
    log_in(client, departments=["Science"], is_approver=True)
    assert payroll(client, autumn) == [("Algebra",), ("Botany",), ("Chemistry",)]
    for route in ("census", "download_payroll_workbook", "handouts", "teacher_handouts", "today"):
        text = whole_text(get(client, autumn, route))
        assert not [name for name in ("Drama", "Ethics", "Teacher 4", "Arts") if name in text], route
    assert get(client, autumn, "term_account").status_code == 403
    User.objects.filter(username="person").update(departments=[], sees_pay=False)
    assert "160" not in text_of(get(client, autumn, "census"))
    assert get(client, autumn, "download_payroll").status_code == 403
