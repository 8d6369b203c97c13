"""What the pages and papers of one term say of the same thing, on synthetic listings."""

import io
from dataclasses import replace
from urllib.parse import unquote

import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone

from planning.domain.common.dates import jalali_text
from planning.domain.handouts.pages import Impact
from planning.domain.handouts.pay_rule import PayRule
from planning.domain.merging.case import Action
from planning.domain.model.inputs import Inputs
from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.rates import carry_over
from planning.domain.model.scheme import Scheme
from planning.models import Semester
from planning.services.editing.class_exceptions import make_exception
from planning.services.editing.copy_previous import taken_over
from planning.services.editing.semesters import after_edit
from planning.services.example import store_semester
from planning.services.plans.runs import Result
from tests.support.again import uploaded
from tests.support.editions import close, correct, get, keep, table
from tests.support.enrolment import adopted, enrol
from tests.support.merging import section
from tests.support.policy import LISTING, reclassified
from tests.support.site import apply_action, edit, finished_run, text_of
from tests.views.after_adoption.test_handouts import adopt, log_in
from tests.views.after_adoption.test_handouts import adopted as merged  # noqa: F401

FIFTEEN = Scheme(minimum_sizes=(MinimumSize("Undergraduate", 15),))


@pytest.fixture
def autumn(user):
    return adopted(user)


def report_and_workbook(client, semester):
    report = client.get(reverse("semester_report", args=[semester.pk]), follow=True)
    content = client.get(report.request["PATH_INFO"].replace("report/", "plan.xlsx")).content
    return text_of(report), openpyxl.load_workbook(io.BytesIO(content), data_only=True)


def test_the_note_outlasts_a_look_at_another_rule_s_payroll(web, user, autumn):
    enrol(user, autumn, Chemistry=2)
    assert b'name="preview" value="taught"' in get(web, autumn, "census").content
    typed = {"rule": "none", "preview": "taught", "note": "After add and drop"}
    page = web.post(reverse("close_count", args=[autumn.pk]) + "?department=Science", typed, follow=True)
    count, chosen = page.context["count"], page.context["department_filter"].chosen
    assert (count.census, count.rule, chosen) == (None, "taught", "Science")
    assert "After add and drop</textarea>" in page.content.decode()


def test_whoever_gets_an_amendment_has_a_changed_notice_that_says_what_was_lost(client, web, user, autumn):
    enrol(user, autumn, Botany=0)
    correct(user, autumn, "Algebra", teacher="Teacher 2")
    correct(user, autumn, "Drama", wage=20)
    keep(user, autumn)
    page = get(web, autumn, "handouts").context
    assert dict(page["impacts"])[Impact.AMENDED] == page["amended_notices"] == 4
    notice = text_of(get(web, autumn, "teacher_handouts", teacher="Teacher 0"))
    assert "No longer your class. Its teacher is now Teacher 2, in place of Teacher 0. 2 5 – 50 0" in notice
    assert "It has no students left." in text_of(get(web, autumn, "teacher_handouts", teacher="Teacher 1"))
    log_in(client, sees_pay=False)
    page = get(client, autumn, "handouts").context
    assert dict(page["impacts"])[Impact.AMENDED] == page["amended_notices"] == 3
    assert "Pay before" not in text_of(get(client, autumn, "teacher_handouts"))


def test_a_department_s_page_says_what_was_lost_even_with_no_class_left(web, user, autumn):
    enrol(user, autumn, Botany=0, Drama=0, Ethics=None)
    keep(user, autumn)
    pages = {page.name: page for page in get(web, autumn, "department_handouts").context["pages"]}
    lost = {name: [row.change.section.name for row in page.lost] for name, page in pages.items()}
    assert lost == {"Arts": ["Drama", "Ethics"], "Science": ["Botany"]}
    assert get(web, autumn, "handouts").context["pages"] == 2
    assert "This department has no small class left." in text_of(
        get(web, autumn, "department_handouts", department="Arts")
    )


def test_the_council_sees_wages_and_salaries_apart(client, web, user):
    semester = uploaded(user, LISTING)
    adopt(semester, user)
    report, book = report_and_workbook(web, semester)
    summary = {row[0]: row[2] for row in book["Summary"].values}
    wages = summary["Wages"]
    assert summary["Salaries"] == 3 * 20 * 16
    assert f"Wages Salaries Profit This plan {wages:,} 960" in report
    assert f"Wages {wages:,} {wages:,}" in text_of(get(web, semester, "term_account"))
    log_in(client, sees_pay=False)
    report = text_of(client.get(reverse("semester_report", args=[semester.pk]), follow=True))
    assert f"Wages and salaries Profit This plan {wages + 960:,}" in report
    assert "Salaries" not in report


def test_minimum_sizes_are_stated_and_open_the_last_band(web, user):
    semester = reclassified(user, uploaded(user, LISTING), FIFTEEN)
    adopt(semester, user)
    report, book = report_and_workbook(web, semester)
    stated = "15 for “Undergraduate”. For any other class the minimum is 10."
    assert stated in report
    assert any(stated in row[0] for row in book["Assumptions"].values if row[0])
    correct(user, semester, "KIT-10-A", students=15)
    for text in (report, text_of(get(web, semester, "today"))):
        assert ("6 or more students" in text, "6-9 students" in text) == (True, False)
    assert replace(FIFTEEN, minimum_sizes=(MinimumSize("A", 10),)).band_labels[-1] == "6-9 students"


def test_the_open_band_still_passes_on_its_rates_and_bounds(user):
    assert carry_over({"sessions.3.1.1": 9}, FIFTEEN, Scheme()) == {"sessions.3.1.1": 9}
    semester = reclassified(user, uploaded(user, LISTING), FIFTEEN)
    semester.bounds.update_or_create(group="3.1.1", defaults={"lower": 9, "upper": 12})
    assert taken_over(semester, Semester(name="Spring"))["bounds"] == {"3.1.1": [9, 12]}


def test_a_class_that_was_full_size_shows_its_earlier_students_and_why_it_adds_profit(web, user, autumn):
    enrol(user, autumn, French=7)
    assert "which is no gain for the institute. 10 7" in text_of(get(web, autumn, "today"))


def test_a_broken_merge_is_warned_of_until_an_edition_takes_it_back(web, user, merged):  # noqa: F811
    def warned():
        return ["can no longer be made" in text_of(get(web, merged, one)) for one in ("today", "handouts", "census")]

    correct(user, merged, "KIT-10", capacity=12)
    assert warned() == [True] * 3
    moves = get(web, merged, "today").context["moves"]
    assert [move.students_then for move in moves if move.kind == "returned"] == [2]
    keep(user, merged)
    assert ("KIT-9", "Cancellation taken back") in table(
        get(web, merged, "download_changes", since=1), "Course", "Change"
    )
    assert warned() == [False] * 3
    correct(user, merged, "OWN-1", students=5)
    assert warned() == [False] * 3


def test_persian_files_are_dated_in_the_jalali_calendar(web, user, autumn, settings):
    close(user, autumn)
    web.cookies[settings.LANGUAGE_COOKIE_NAME] = "fa"
    day = jalali_text(timezone.localdate()).replace("/", "-")
    for route, query in (("download_payroll", {}), ("download_changes", {"since": 1})):
        assert day in unquote(get(web, autumn, route, **query)["Content-Disposition"])
    book = openpyxl.load_workbook(io.BytesIO(get(web, autumn, "download_payroll_workbook").content))
    assert day.translate(str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")) in str(list(book.worksheets[-1].values))


def test_an_exception_is_not_in_force_while_its_class_is_full_size(web, user, autumn):
    make_exception(record=autumn.records.get(name="Drama"), sessions=9, reason="A guest", user=user)
    for students, tab in ((12, "idle"), (8, "holding")):
        enrol(user, Semester.objects.get(pk=autumn.pk), Drama=students)
        page = get(web, autumn, "corrections")
        assert (list(page.context["tabs"]), "It does not apply now." in text_of(page)) == ([tab], tab == "idle")


def test_a_merge_that_the_registrar_has_made_is_one_change(web, user, merged):  # noqa: F811
    for name, students in (("MOS-2", 0), ("MOS-1", 11)):
        correct(user, merged, name, students=students)
    # The tenth of MOS-2's income that was assumed to be lost is not.
    assert get(web, merged, "today").context["follow_up"].tallies == [("carried_out", 2, 90)]
    assert "no loss for the institute" not in text_of(get(web, merged, "today"))


def test_a_merge_made_into_a_full_size_class_is_said_to_be_no_loss(web, user, merged):  # noqa: F811
    for name in ("KIT-9", "END-1"):
        correct(user, merged, name, students=0)
    assert text_of(get(web, merged, "today")).count("no loss for the institute") == 1
    close(user, merged)
    assert "no loss for the institute" in text_of(get(web, merged, "term_account"))


def test_the_report_judges_a_host_with_the_students_that_it_takes_in(web, merged):  # noqa: F811
    report = web.get(reverse("semester_report", args=[merged.pk]), follow=True).context["report"]
    host = next(line for line in report.weakest(99) if line.name == "MOS-1")
    assert (host.students, host.income) == (11, 8 * 300 + 3 * 270)


def test_the_report_gives_arrivals_to_one_of_two_classes_of_the_same_name(web, user):
    listed = [section("Maps", students, code="GEO", section_id="") for students in (2, 3, 6)]
    semester = store_semester(name="Namesakes", inputs=Inputs(()), user=user, sections=listed)
    after_edit(semester)
    mover, host = (semester.records.get(students=students).pk for students in (2, 3))
    plan = Result(finished_run(semester, user)).front[0]
    apply_action(semester=semester, action=Action(mover, host), judged_by=plan.by_group, user=user)
    finished_run(semester, user)
    report = web.get(reverse("semester_report", args=[semester.pk]), follow=True).context["report"]
    assert sorted(line.students for line in report.weakest(99)) == [5, 6]


def test_another_count_says_what_it_leaves_out_and_mislabels_no_plan(web, merged):  # noqa: F811
    run = merged.runs.filter(kind="plans").latest("pk")
    page = web.post(reverse("recount", args=[run.pk]) + "?budget=1+million", {"count": "courses"}, follow=True)
    assert page.context["within_budget"]
    recount, plan = page.context["run"], page.context["plan"]
    assert plan.sessions == 2 * 6
    for route in ("report", "ledger"):
        assert f"With them, {12 + 11 + 16} sessions are taught." in text_of(
            web.get(reverse(route, args=[recount.pk, 12]))
        )
    report = text_of(web.get(reverse("report", args=[recount.pk, 12])))
    assert "That is measured at the plan whose profit goes from" in report


def test_a_change_of_contract_says_what_is_not_cash(web, user):
    semester = uploaded(user, LISTING)
    adopt(semester, user)
    salaried = next(one for one in semester.courses.all() if one.to_section().salaried)
    correct(user, semester, salaried.name, teacher="Teacher 99", contract="per_session")
    assert "+960 is its salary line" in text_of(get(web, semester, "today"))


def test_plans_offers_no_adoption_after_the_census(web, user, autumn):
    def plans():
        return text_of(web.get(reverse("plans", args=[autumn.pk]), follow=True))

    def own_plan():
        return text_of(edit(web, reverse("own_plan", args=[autumn.runs.get(kind="plans").pk])))

    assert "Adopt th" in plans()
    assert "Adopt your plan" in own_plan()
    assert "Adopt it again" in text_of(get(web, autumn, "adoptions"))
    close(user, autumn)
    assert ("Adopt th" in plans(), "The count is closed" in plans()) == (False, True)
    assert "Adopt your plan" not in own_plan()
    assert "Adopt it again" not in text_of(get(web, autumn, "adoptions"))


def test_a_department_s_one_top_up_is_hidden_from_who_may_not_see_pay(client, user, autumn):
    enrol(user, autumn, Algebra=4, Chemistry=2, Drama=2)
    close(user, autumn, PayRule.TAUGHT)
    log_in(client, sees_pay=False)
    assert "Top-ups" in text_of(get(client, autumn, "today"))
    assert "Top-ups" not in text_of(get(client, autumn, "today", department="Science"))
    assert not get(client, autumn, "today_ledger", department="Science").context["shows_total_wages"]
