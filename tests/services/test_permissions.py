"""Services check the person's rights and take the lock themselves, whoever calls them."""

import re
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.model.inputs import Bounds, Counting
from planning.domain.model.scheme import Group
from planning.domain.model.teachers import Teacher
from planning.models import Scenario, Semester, User
from planning.services import example, history
from planning.services.editing import bounds, class_exceptions, classes, rates, sections, semesters, weights
from planning.services.merges import decisions
from planning.services.plans import adoptions, runs, shares
from planning.services.site import institute
from planning.services.staff import teachers
from planning.services.upload import drafts
from planning.services.what_ifs import scenarios


def first(semester):
    return semester.sections.first()


def new_scenario(semester):
    return Scenario(semester=semester, name="Same")


OF_A_SEMESTER = {
    "settings": lambda s, user: semesters.save_semester(semester=s, user=user),
    "delete": lambda s, user: semesters.delete_semester(semester=s, user=user),
    "bounds": lambda s, user: bounds.save_bounds(semester=s, bounds={Group(1, 1, 1): Bounds(1)}, user=user),
    "rates": lambda s, user: rates.save_rates(semester=s, rates={"fee.1": Decimal(5)}, user=user),
    "weights": lambda s, user: weights.save_weights(
        semester=s, counting=Counting.STUDENTS, typed={}, judgements={}, user=user
    ),
    "section": lambda s, user: sections.save_section(record=first(s), user=user),
    "delete section": lambda s, user: sections.delete_sections(semester=s, records=[first(s)], user=user),
    "join": lambda s, user: classes.join_classes(semester=s, records=list(s.sections.all()[:2]), user=user),
    "exception": lambda s, user: class_exceptions.make_exception(record=first(s), sessions=5, reason="Lab", user=user),
    "keep": lambda s, user: decisions.set_keep(semester=s, record=first(s), reason="Only section", user=user),
    "assumptions": lambda s, user: decisions.save_terms(semester=s, terms=MergeAssumptions(), at=None, user=user),
    "undo merges": lambda s, user: decisions.withdraw(semester=s, decision_id=None, user=user),
    "scenario": lambda s, user: scenarios.save_scenario(scenario=new_scenario(s), user=user),
    "run": lambda s, user: runs.request_run(semester=s, user=user),
    "teachers": lambda s, user: teachers.save_teachers(changes=teachers.TeacherChanges([Teacher("T 1")]), user=user),
}
OTHERS = {
    "upload": lambda s, user: drafts.start_upload(user=user, semester=s, file_name="a.csv", content=b"a,b\n1,2"),
    "institute": lambda s, user: institute.name_institute(name="College", user=user),
    "example": lambda s, user: example.add_example(user=user),
}


@pytest.mark.parametrize("person", [{}, {"is_approver": True}, {"is_planner": True, "departments": ["Other"]}])
def test_no_service_writes_for_someone_without_the_right(semester, person):
    person = User.objects.create(username="person", **person)
    for name, call in (OF_A_SEMESTER | OTHERS).items():
        with CaptureQueriesContext(connection) as queries, pytest.raises(PermissionDenied):
            call(semester, person)
        assert not any(re.match("INSERT|UPDATE|DELETE", query["sql"]) for query in queries), name


@pytest.mark.parametrize("name", OF_A_SEMESTER)
def test_a_service_takes_its_own_lock(semester, user, name, monkeypatch):
    locks, take = [], Semester.objects.select_for_update
    monkeypatch.setattr(Semester.objects, "select_for_update", lambda: locks.append(name) or take())
    OF_A_SEMESTER[name](semester, user)
    assert locks


def test_a_service_works_on_the_semester_as_it_is_now(semester, user):
    stale = Semester.objects.get(pk=semester.pk)
    OF_A_SEMESTER["rates"](semester, user)
    OF_A_SEMESTER["weights"](stale, user)
    assert Semester.objects.get(pk=semester.pk).rates == {"fee.1": 5}


def test_pay_is_changed_only_by_those_who_see_it(semester):
    person = User.objects.create(username="person", is_planner=True, sees_pay=False)
    record = first(semester)
    record.wage += 1
    with pytest.raises(PermissionDenied):
        sections.save_section(record=record, user=person)
    with pytest.raises(PermissionDenied):
        rates.save_rates(semester=semester, rates={"wage.1.1": Decimal(5)}, user=person)
    OF_A_SEMESTER["rates"](semester, person)
    assert semester.rates == {"fee.1": 5}


def test_only_an_approver_adopts(run):
    result = runs.Result(run)
    with pytest.raises(PermissionDenied):
        adoptions.adopt(result=result, plan=result.front[0], user=User.objects.create(username="p", is_planner=True))


def test_a_limited_account_reads_only_its_departments(run, user):
    person, result = User.objects.create(username="person", departments=["Other"]), runs.Result(run)
    assert history.visible_to(user).exists()
    assert not history.visible_to(person).exists()
    assert not shares.share_of(person, result, result.front[0]).inputs.courses
    with pytest.raises(PermissionDenied):
        shares.share_of(person, result, result.front[0], department="")
