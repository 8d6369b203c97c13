"""The adopted plan on today's enrolment, on synthetic listings."""

from dataclasses import replace
from decimal import Decimal
from urllib.parse import urljoin

import pytest

from planning.domain.enrolment.allotment import Allotment
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Band, FormerName, Group, Scheme
from planning.models import Change, Reconsideration, Run, User
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.editing.semesters import after_edit
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from tests.support.builders import course, inputs_of
from tests.support.editions import correct, table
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
        ("French", "shrunk", 8, 11),
        ("Botany", "emptied", 0, 0),
        ("Ethics", "removed", None, None),
        ("Chemistry", "resized", 7, 11),
    ]


def test_the_profit_then_and_now_and_what_accounts_for_the_difference(moved):
    found = follow_up(moved)
    assert found.then == (5, 24, 5 + 7 + 11 + 11 + 7, 24 * 100 - 41 * 10, "")
    assert found.then.profit == found.adoption.profit
    assert found.now == (3, 19 + 12, 7 + 11 + 11 + 16, 31 * 100 - 45 * 10, "")
    assert [tally.effect for tally in found.tallies] == [180, 250, 690, -230, -330, 100]
    assert (found.change, found.remainder) == (660, 0)
    moved.fixed_cost = Decimal(50)
    moved.save()
    after_edit(moved)
    assert (follow_up(moved).change, follow_up(moved).remainder) == (610, -50)


def test_an_exception_keeps_its_sessions_in_another_band(autumn, user):
    correct(user, autumn, "Algebra", own_sessions=13, own_reason="Needed to graduate")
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
    mover, into = (autumn.records.values("section_id", "name").get(name=one) for one in ("Algebra", host))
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


def test_a_group_that_the_plan_lacks_gets_a_number_that_keeps_the_rules():
    plan = Plan(0, Decimal(0), {Group(2, 1, 1): 7})
    allotment = Allotment(plan, Scheme(), inputs_of())
    gets = [allotment.of(course(group)) for group in ("1.1.1", "2.1.1", "3.1.1", "2.2.1")]
    assert gets == [(7, True), (7, False), (16, True), (7, True)]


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
    assert "Profit 1,990 2,650" in text_of(shown)
    for _click in range(2):
        assert "The plan is kept" in text_of(decide(web, shown, "keep", note="<i>Close enough</i>"))
    assert list(Reconsideration.objects.values_list("kept", "course_count", "profit")) == [(True, 3, 2650)]
    assert Change.objects.values_list("before", "after").get(field__startswith="Kept") == ("1,990", "2,650")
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
    assert [word for word in ("Drama", "Ethics", "French", "1,990", "2,650", "Keep the plan ") if word in text] == []
    for choice in ("keep", "plan-again"):
        assert client.post(f"/semesters/{moved.pk}/today/{choice}/").status_code == 403


def test_without_the_pay_permission_no_class_shows_its_profit(client, moved):
    client.force_login(User.objects.create(username="clerk", sees_pay=False))
    text = text_of(page(client, moved))
    assert "Profit 1,990 2,650" in text
    assert [amount for amount in ("+180", "+250", "+690") if amount in text] == []
    # The department then has one class, so its total would be one teacher's pay.
    enrol(User.objects.get(is_superuser=True), moved, **LATER | {"Drama": 0})
    assert "Profit" not in text_of(page(client, moved, "?department=Arts")).replace("Profit that day", "")


def test_another_teacher_rate_or_department_is_a_change(web, user, autumn):
    correct(user, autumn, "Algebra", teacher="Teacher 9")
    correct(user, autumn, "Botany", wage=11)
    correct(user, autumn, "Chemistry", teacher="2, teacher")
    correct(user, autumn, "Drama", department="Science")
    assert [move[:2] for move in moves(autumn)] == [
        ("Drama", "transferred"), ("Algebra", "teacher"), ("Botany", "amounts"),
    ]  # fmt: skip
    assert "Its teacher was Teacher 0" in text_of(page(web, autumn))
    for department in ("Arts", "Science"):
        assert ("Drama", "Changed department") in table(
            page(web, autumn, f"?department={department}&format=csv"), "Class", "Change"
        )


def test_without_the_pay_permission_no_total_gives_one_teacher_s_pay_away(client, user, autumn):
    client.force_login(User.objects.create(username="clerk", sees_pay=False))
    correct(user, autumn, "Algebra", wage=33)
    # The whole profit has fallen by what that teacher gets more.
    for address in ("today/", "today/ledger/", "../../"):
        assert "1,875" not in text_of(client.get(urljoin(f"/semesters/{autumn.pk}/", address)))
    correct(user, autumn, "Botany", wage=11, teacher="Teacher 0; Teacher 1")
    correct(user, autumn, "Chemistry", teacher="Teacher 0 (P)")
    enrol(user, autumn, Chemistry=12, Drama=4)
    assert "Profit 1,990" in text_of(page(client, autumn))
    assert "Profit" not in text_of(page(client, autumn, "?department=Science"))


def test_the_history_calls_no_class_that_filled_emptied_or_shrank_again_added_or_removed(autumn, user):
    last = Change.objects.latest("pk").pk
    enrol(user, autumn, Drama=12, Botany=0)
    enrol(user, autumn)
    told = Change.objects.filter(pk__gt=last, subject__regex="Drama|Botany").values_list("field", "before", "after")
    assert sorted(told) == [
        ("Emptied", "3 students", "0 students"),
        ("Filled", "9 students", "12 students"),
        ("No longer full-size", "12 students", "9 students"),
        ("Now planned", "0 students", "3 students"),
    ]


def test_a_group_without_a_number_keeps_its_minimum_when_a_degree_is_renamed():
    then = Scheme()
    renamed = replace(then, degrees=("MSc", "Doctor"), former_names=(FormerName("degree", "PhD", "Doctor"),))
    today = inputs_of(scheme=renamed, minimums={Group(3, 1, 1): 12})
    assert Allotment(Plan(5, Decimal(0), {Group(1, 1, 1): 5}), then, today).of(course("3.1.1")) == (12, True)
