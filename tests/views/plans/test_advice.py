import re

import pytest

from planning.analysis.rules_cost import RuleSet
from planning.domain.advice.choosing import knee
from planning.domain.model.plans import typed_ref
from planning.models import Adoption, Change, StudentPlans, User
from planning.services.example import store_semester
from planning.services.plans.runs import Result
from planning.services.site.languages import speaking
from planning.services.what_ifs.studies import run_rule_sets
from planning.services.what_ifs.trend import trend_of
from tests.support.builders import course, inputs_of
from tests.support.site import edit, finished_run, submit, text_of


@pytest.fixture
def straight(user):
    inputs = inputs_of(course(name="Maps"), course(name="Towns"))
    return finished_run(store_semester(name="Straight", inputs=inputs, user=user), user)


def test_the_example_is_told_in_one_count(web, run):
    for address in (run.get_absolute_url(), f"/runs/{run.pk}/plans/134/report/"):
        page = text_of(web.get(address))
        assert "20 more sessions, for 16.9 million IRR (12% of the profit)" in page
        assert "one more session for a whole group of classes costs 846,700 IRR on average, and beyond it" in page
        assert "1,412" not in page
    page = text_of(web.get(run.get_absolute_url()))
    assert page.index("What can you spend") < page.index("How it was chosen") < page.index("The choice is firm")
    assert "adds 175 student-sessions" in page
    assert "could add 204" in page


def test_another_count_is_a_run_of_its_own_and_the_result_keeps_its_count(web, run):
    page = web.post(f"/runs/{run.pk}/count/", {"count": "courses"}, follow=True)
    recount = page.context["run"]
    assert page.context["plan"].sessions == page.context["reading"].teaching.sessions
    assert page.context["unit"] == "sessions taught"
    assert not recount.is_out_of_date
    assert web.post(f"/runs/{run.pk}/count/", {"count": "courses"}).url == recount.get_absolute_url()
    assert web.post(f"/runs/{recount.pk}/count/", {"count": "groups"}).url == run.get_absolute_url()
    assert web.get(f"/semesters/{run.semester_id}/plans/").url == run.get_absolute_url()
    plan = page.context["plan"]
    web.post(f"/runs/{recount.pk}/plans/{plan.ref}/adopt/")
    report = text_of(web.get(f"/semesters/{run.semester_id}/report/", follow=True))
    assert f"Sessions taught {plan.sessions:,}" in report
    assert "Adopted by" in report
    (point,), _unlike = trend_of([run.semester], {})
    assert (point.adopted, point.sessions) == (True, sum(plan.by_group.values()))


def test_a_plan_that_teaches_more_for_less_is_named_in_the_headline(web, user):
    """Counted once per group, the two cheapest groups come first. The many cheap classes are a better buy."""
    many = [course("3.1.1", name=f"Class {number}", wage=3, fee=1000) for number in range(10)]
    inputs = inputs_of(*many, course("3.1.2", wage=20), course("3.1.3", wage=25))
    run = finished_run(store_semester(name="Uneven", inputs=inputs, user=user), user)
    page = web.get(run.get_absolute_url())
    star, better = page.context["choice"], page.context["better"]
    rival = Result(run).reading(better.plan)
    assert rival.teaching.sessions - star.teaching.sessions == better.more_taught > 0
    assert rival.plan.profit >= star.plan.profit
    assert better.sentence in text_of(page)
    StudentPlans.objects.update(taught_table=b"")
    assert Result(run).better_plan(star.plan) == better


def test_a_choice_away_from_the_bend_is_not_firm_and_the_knee_is_offered(web, run):
    page = web.get(run.get_absolute_url(), {"floors": "136000000; 135000000; 134000000"})
    assert not page.context["verdict"].firmness.firm
    assert page.context["knee"].plan == knee(Result(run).front)
    (drawn,) = (trace for trace in page.context["figure"]["data"] if trace["name"] == "Knee")
    assert drawn["x"] == [page.context["knee"].plan.sessions]
    assert "Two plans are worth a look" in text_of(page)
    assert "Adopt the marked plan" in text_of(page)


def test_the_report_opens_with_the_decision(web, straight):
    page = text_of(web.get(f"/runs/{straight.pk}/plans/5/report/"))
    first = page[: page.index("Provost")]
    assert "2 of 2 classes are shortened from 16 sessions to 5" in first
    assert "No class merges or closes." in first
    assert "This plan 100 300 A full term for all 320 80 Shortening saves 220 in wages." in first


def test_a_front_of_one_plan_gets_a_sentence_and_no_chart(web, user):
    run = finished_run(store_semester(name="Full", inputs=inputs_of(course(sessions=16)), user=user), user)
    for address in ("", "choose/", "plans/16/report/"):
        page = web.get(run.get_absolute_url() + address)
        assert "There is nothing to trade" in text_of(page)
        assert not re.search('id="(front|ways)"', page.content.decode())


def test_a_title_of_ours_is_in_the_readers_language(semester, user):
    with speaking("fa"):
        (run,) = run_rule_sets(semester=semester, rule_sets=[RuleSet.NONE], user=user)
    assert run.shown_title == RuleSet.NONE.label != run.title


def test_the_plan_by_students_can_be_adopted_even_from_a_run_that_did_not_store_it(web, run):
    plan = Result(run).front.with_sessions(134)
    offer = Result(run).student_offer(plan)
    assert StudentPlans.objects.all().delete()[0] == 1
    assert Result(run).student_offer(plan) == offer
    web.post(f"/runs/{run.pk}/plans/{offer.plan.ref}/adopt/")
    assert Adoption.objects.get().to_plan() == offer.plan
    assert "Counted by students, it beats" in text_of(web.get(f"/semesters/{run.semester_id}/report/", follow=True))


def test_a_straight_front_asks_for_the_budget(web, straight):
    address = straight.get_absolute_url()
    page = text_of(web.get(address))
    assert "Every extra session costs about the same" in page
    assert "Adopt the marked plan" in page
    assert "one more session for a whole group of classes costs 20 on average" in page
    assert "Recommended" not in page
    assert web.get(address, {"budget": "119"}).context["plan"].sessions == 5
    assert web.get(address, {"budget": "120"}).context["plan"].sessions == 6
    assert "The cheapest needs 40" in text_of(web.get(address, {"budget": "39"}))


def test_a_typed_plan_is_adopted_with_its_distance(web, run):
    front = Result(run).front
    sessions = dict(front[0].by_group)
    sessions[max(Result(run).problem.groups, key=lambda totals: totals.session_cost).group] += 1
    page = edit(web, f"/runs/{run.pk}/own/", {group.id: count for group, count in sessions.items()})
    address = f"/runs/{run.pk}/plans/{typed_ref(sessions)}/"
    assert f"{address}adopt/" in page.content.decode()
    web.post(f"{address}adopt/", {"confirmed": "on"})
    adoption = Adoption.objects.get()
    assert (adoption.typed, adoption.sessions) == (True, 115)
    below = f"it lies {front.with_sessions(115).profit - adoption.profit:,.0f} IRR below the curve"
    for shown in (address, f"{address}report/", f"/semesters/{run.semester_id}/adoptions/"):
        page = text_of(web.get(shown, follow=True))
        assert below in page
        assert "Adopted" in page
    same_total = web.get(f"/runs/{run.pk}/plans/115/", headers={"HX-Request": "true"})
    assert "Adopted" not in text_of(same_total)


def test_a_plan_that_breaks_the_bounds_needs_confirming(web, straight):
    address = f"/runs/{straight.pk}/plans/{typed_ref({Result(straight).front.groups[0]: 1})}/"
    assert "This plan breaks the bounds or rules" in text_of(web.post(f"{address}adopt/"))
    assert not Adoption.objects.exists()
    web.post(f"{address}adopt/", {"confirmed": "on"})
    assert Adoption.objects.get().profit == 380
    assert "It breaks the bounds or rules" in text_of(web.get(f"{address}report/"))


def test_an_exception_is_planned_around_and_reported(web, user, straight):
    semester = straight.semester
    address = f"/semesters/{semester.pk}/courses/{semester.records.get(name='Maps').pk}/class/"
    for wrong in ({"own_sessions": "17", "own_reason": "Why"}, {"own_sessions": "12", "own_reason": " "}):
        assert web.post(address, {"make_exception": "", **wrong}).context["exception_form"].errors
    assert not semester.records.excepted().exists()
    web.post(address, {"make_exception": "", "own_sessions": "12", "own_reason": "<i>Needed</i>"})
    assert Change.objects.filter(semester=semester, after="12").exists()
    assert "Exception: 12 sessions" in text_of(web.get(semester.get_absolute_url()))
    run = finished_run(semester, user)
    assert Result(run).front.points()[:2] == [(2, 260), (3, 250)]
    report = f"/runs/{run.pk}/plans/5/report/"
    page = text_of(web.get(report))
    assert "1 class has its own number of sessions, which costs 70." in page
    assert "Maps <i>Needed</i> 2 12 5 +70" in page
    web.post(address, {"end_exception": ""})
    semester.refresh_from_db()
    assert semester.fingerprint == straight.semester_fingerprint
    web.force_login(User.objects.create(username="viewer", sees_pay=False))
    assert "Maps <i>Needed</i> 2 12 5 Beside" in text_of(web.get(report))
    assert web.post(address, {"make_exception": "", "own_sessions": "9", "own_reason": "x"}).status_code == 403


def test_the_report_names_the_institute_and_can_be_signed(web, straight):
    report = f"/runs/{straight.pk}/plans/2/report/"
    assert "Add the institute's name" in text_of(web.get(report))
    address = f"/institute/?next={report}"
    page = text_of(submit(web, web.get(address), {"name": "Hill <College>"}, to=address))
    assert "Hill <College> Report to the council" in page
    assert "Department chair Name Signature Date Dean Name Signature Date Provost" in page


def test_a_plan_that_only_the_chart_calls_better_is_not_called_better(web, user):
    many = [course("3.1.1", name=f"Class {number}") for number in range(5)]
    run = finished_run(store_semester(name="Uneven", inputs=inputs_of(*many, course("3.1.2")), user=user), user)
    lean = dict(Result(run).front[0].by_group)
    typed = {group: sessions + 2 * (group.id == "3.1.1") for group, sessions in lean.items()}
    page = text_of(edit(web, f"/runs/{run.pk}/own/", {group.id: count for group, count in typed.items()}))
    least = 6 * min(lean.values())
    assert f"But it teaches {least + 2} sessions, and yours {least + 10}." in page
    report = text_of(web.get(f"/runs/{run.pk}/plans/{typed_ref(typed)}/report/"))
    assert f"really teaches fewer sessions: {least + 2} against {least + 10}." in report
