"""The adopted plan on today's enrolment, on synthetic listings."""

from dataclasses import replace
from decimal import Decimal

import pytest

from planning.domain.enrolment.allotment import Allotment
from planning.domain.plans import Plan
from planning.domain.scheme import Band, Group, Scheme
from planning.models import Change, Reconsideration, Run, User
from planning.services import adoptions
from planning.services.follow_up import FollowUp
from planning.services.runs import Result
from planning.services.semesters import after_edit
from tests.support.builders import course, inputs_of
from tests.support.enrolment import LATER, adopted, enrol
from tests.support.site import fields_of, finished_run, submit, text_of


@pytest.fixture
def autumn(user):
    return adopted(user)


@pytest.fixture
def moved(autumn, user):
    return enrol(user, autumn, **LATER)


def follow_up(semester):
    return FollowUp(adoptions.adoptions_of(semester).first(), semester)


def moves(semester):
    return [(move.taught.name, move.kind, move.students, move.sessions) for move in follow_up(semester).moves]


def page(web, semester, query=""):
    return web.get(f"/semesters/{semester.pk}/today/{query}")


def decide(web, shown, choice, **changes):
    return submit(web, shown, changes, to=f"{shown.request['PATH_INFO']}{choice}/")


def test_each_kind_of_change_and_what_the_class_gets(moved):
    assert moves(moved) == [
        ("Algebra", "band", 4, 7),
        ("Drama", "filled", 12, 16),
        ("Botany", "emptied", 0, 0),
        ("French", "new", 8, 11),
        ("Ethics", "removed", None, None),
        ("Chemistry", "resized", 7, 11),
    ]


def test_the_profit_then_and_now_and_what_accounts_for_the_difference(moved):
    found = follow_up(moved)
    assert found.then == (5, 24, 5 + 7 + 11 + 11 + 7, 24 * 100 - 41 * 10, "")
    assert found.then.profit == found.adoption.profit
    assert found.now == (3, 19, 7 + 11 + 11, 19 * 100 - 29 * 10, "")
    assert [tally.effect for tally in found.tallies] == [180, -790, -230, 690, -330, 100]
    assert (found.change, found.remainder) == (-380, 0)
    moved.fixed_cost = Decimal(50)
    moved.save()
    after_edit(moved)
    assert (follow_up(moved).change, follow_up(moved).remainder) == (-430, -50)


def test_an_exception_keeps_its_sessions_in_another_band(autumn, user):
    autumn.records.filter(name="Algebra").update(own_sessions=13, own_reason="Needed to graduate")
    after_edit(autumn)
    assert moves(autumn) == [("Algebra", "sessions", 2, 13)]
    later = enrol(user, autumn, Algebra=4)
    assert moves(later) == [("Algebra", "band", 4, 13)]
    assert follow_up(later).now.profit == 26 * 100 - (13 + 7 + 11 + 11 + 7) * 10


def test_joined_classes_are_counted_once(autumn):
    autumn.records.filter(name__in=["Algebra", "Ethics"]).update(joined="x")
    after_edit(autumn)
    assert moves(autumn) == [("Algebra", "band", 6, 11), ("Ethics", "joined", 6, 11)]
    assert follow_up(autumn).remainder == 0


@pytest.mark.parametrize(
    ("host", "grown"),
    [
        ("Botany", [("Botany", "resized", 5, 7)]),
        ("Drama", [("Drama", "filled", 11, 16)]),
        ("French", []),
    ],
)
def test_an_applied_merge(autumn, host, grown):
    autumn.records.update(code="One", capacity=30)
    mover, into = ([*autumn.records.values_list("pk", "section_id", "name").get(name=one)] for one in ("Algebra", host))
    autumn.merge_decisions.create(verdict="applied", mover=mover, host=into)
    autumn.merge_settings = {"judged_by": adoptions.adoptions_of(autumn).first().plan}
    autumn.save()
    after_edit(autumn)
    found = follow_up(autumn)
    assert sorted(moves(autumn)) == [("Algebra", "merged", 0, 0), *grown]
    assert [move.host for move in found.moves if move.kind == "merged"] == [host]
    assert found.change == autumn.load_inputs().applied.gain != 0
    assert ("French" in [edge.taught.name for edge in found.edges]) == (host != "French")


def test_sections_of_one_name_without_ids_are_told_apart(user, autumn):
    autumn.records.update(name="Same", section_id="", teacher="")
    after_edit(autumn)
    result = Result(finished_run(autumn, user))
    adoptions.adopt(result=result, plan=result.front[-1], user=user)
    autumn.records.filter(students=2).update(students=14)
    after_edit(autumn)
    assert [(move.then.course.students, move.kind, move.students) for move in follow_up(autumn).moves] == [
        (2, "filled", 14)
    ]


def test_a_group_that_the_plan_lacks_takes_the_next_larger_band_or_a_full_term():
    plan = Plan(0, Decimal(0), {Group(2, 1, 1): 7})
    allotment = Allotment(plan, Scheme(), inputs_of())
    gets = [allotment.of(course(group)) for group in ("1.1.1", "2.1.1", "3.1.1", "2.2.1")]
    assert gets == [(7, True), (7, False), (16, True), (16, True)]


def test_an_edited_classification_is_matched_by_size_and_name():
    plan = Plan(0, Decimal(0), {Group(1, 1, 1): 5, Group(2, 1, 1): 7})
    today = inputs_of(scheme=replace(Scheme(), bands=(Band(1, 9),), degrees=("BSc", "MSc")))
    assert Allotment(plan, Scheme(), today).of(course("1.2.1", students=4)) == (7, False)


def test_classes_one_student_from_another_band(autumn):
    assert [(edge.taught.name, edge.grows, edge.sessions, edge.would_get) for edge in follow_up(autumn).edges] == [
        ("Drama", True, 11, 16),
        ("French", False, 16, 11),
        ("Chemistry", False, 11, 7),
        ("Algebra", True, 5, 7),
        ("Botany", False, 7, 5),
    ]


def test_keeping_is_recorded_once_and_holds_for_that_enrolment(web, user, moved):
    shown = page(web, moved)
    assert "Profit 1,990 1,610" in text_of(shown)
    for _click in range(2):
        assert "The plan is kept" in text_of(decide(web, shown, "keep", note="<i>Close enough</i>"))
    assert list(Reconsideration.objects.values_list("kept", "course_count", "profit")) == [(True, 3, 1610)]
    assert Change.objects.values_list("before", "after").get(field__startswith="Kept") == ("1,990", "1,610")
    later = text_of(page(web, enrol(user, moved, Algebra=5)))
    assert "Keep the plan, or plan again?" in later
    assert "<i>Close enough</i>" in later


def test_planning_again_is_recorded_and_finds_todays_plans(web, moved):
    response = decide(web, page(web, moved), "plan-again")
    assert response.redirect_chain[-1][0] == Run.objects.first().get_absolute_url()
    assert Run.objects.first().semester_fingerprint == moved.fingerprint
    assert not Reconsideration.objects.get().kept
    assert Change.objects.filter(field="To be planned again").exists()


def test_a_decision_on_figures_that_have_moved_is_refused_and_its_note_kept(web, user, moved):
    shown = page(web, moved)
    enrol(user, moved, Algebra=5)
    response = decide(web, shown, "keep", note="Fine")
    assert "Nothing was recorded" in text_of(response)
    assert fields_of(response)["note"].strip() == "Fine"
    assert not Reconsideration.objects.exists()


def test_an_unchanged_semester_has_nothing_to_decide(web, autumn):
    assert "Nothing to decide" in text_of(page(web, autumn))


def test_a_department_sees_only_its_classes_and_cannot_decide(client, moved):
    client.force_login(User.objects.create(username="chair", is_approver=True, departments=["Science"]))
    text = text_of(page(client, moved))
    assert "Algebra" in text
    assert "Profit 870 920" in text
    assert [word for word in ("Drama", "Ethics", "French", "1,990", "1,610", "Keep the plan ") if word in text] == []
    for choice in ("keep", "plan-again"):
        assert client.post(f"/semesters/{moved.pk}/today/{choice}/").status_code == 403


def test_without_the_pay_permission_no_class_shows_its_profit(client, moved):
    client.force_login(User.objects.create(username="clerk", sees_pay=False))
    text = text_of(page(client, moved))
    assert "Profit 1,990 1,610" in text
    assert [amount for amount in ("+180", "790", "+690") if amount in text] == []
    # Today the department has one class, so its total would be one teacher's pay.
    assert "Profit" not in text_of(page(client, moved, "?department=Arts")).replace("Profit that day", "")
