"""Salaried teachers on the pages."""

import re
from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied

from planning.domain.model.scheme import Scheme
from planning.models import Semester, TeacherRecord, User
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.editing.corrections import correct_sections
from planning.services.plans.adoptions import adopt, adoption_in_force
from planning.services.plans.runs import Result
from tests.support.again import uploaded
from tests.support.policy import LISTING, reclassified
from tests.support.site import edit, fields_of, finished_run, text_of

PLAIN = LISTING.replace(b"Salaried", b"").replace(b"Per session", b"")


def salaried(semester):
    return {one.name.split()[0] for one in Semester.objects.get(pk=semester.pk).load_inputs().courses if one.salaried}


def adopted(user, semester):
    run = finished_run(semester, user)
    adopt(result=Result(run), plan=Result(run).front[0], user=user, confirmed=True)


def today(semester):
    semester = Semester.objects.get(pk=semester.pk)
    return FollowUp(adoption_in_force(semester), semester)


def test_many_get_one_contract_and_taking_it_back_restores_the_fingerprint(web, user):
    semester = uploaded(user, PLAIN)
    page = f"/semesters/{semester.pk}/teachers/"
    many = {"set_contract": "", "contract_of": "all", "new_contract": "salaried"}
    edit(web, f"{page}?contracts=1", {**many, "new_contract": ""})
    assert not TeacherRecord.objects.exists()
    web.post(f"{page}?contracts=1&search=cem", many)
    assert salaried(semester) == salaried(uploaded(user, PLAIN, semester)) == {"MOS-500-A", "MOS-510-A"}
    assert b"Cem,,,,Salaried" in web.get("/teachers.csv").content
    edit(web, page, {**many, "contract_of": "rest"})
    assert len(salaried(semester)) == 5
    edit(web, page, {**many, "new_contract": "per_session"})
    assert Semester.objects.get(pk=semester.pk).fingerprint == semester.fingerprint


def test_a_page_that_was_shown_without_contracts_does_not_empty_them(web, user):
    page = f"/semesters/{uploaded(user, PLAIN).pk}/teachers/"
    shown = fields_of(web.get(page))
    TeacherRecord.objects.create(name="Cem", contract="salaried")
    web.post(page, shown)
    assert TeacherRecord.objects.get().contract == "salaried"


def test_an_overload_that_was_typed_outlasts_the_next_upload(web, user):
    TeacherRecord.objects.create(name="Cem", contract="salaried")
    semester = uploaded(user, PLAIN)
    edit(
        web, f"/semesters/{semester.pk}/courses/{semester.records.get(code='MOS-510').pk}/", {"contract": "per_session"}
    )
    assert salaried(semester) == salaried(uploaded(user, PLAIN, semester)) == {"MOS-500-A"}


def test_the_pay_limit_hides_salaries(client, user):
    semester = uploaded(user, LISTING.replace(b"2,30,1,1,6,100,20", b"2,30,1,1,6,100,7001"))
    run, salary = finished_run(semester, user), "336,?048"
    plan = f"/runs/{run.pk}/plans/{Result(run).front[0].sessions}/"
    pages = [
        "",
        "?by=course",
        "ledger/",
        "ledger/?kind=salary",
        "ledger/?format=csv",
        "break-even/",
        "plan.csv",
        "report/",
    ]
    client.force_login(user)
    assert not [page for page in pages[:-1] if not re.search(salary, text_of(client.get(plan + page, follow=True)))]
    planner = User.objects.create(username="planner", is_planner=True, sees_pay=False)
    client.force_login(planner)
    assert not [page for page in pages if re.search(salary, text_of(client.get(plan + page, follow=True)))]
    record = semester.records.get(contract="salaried")
    with pytest.raises(PermissionDenied):
        correct_sections(
            semester=semester, changed={record.pk: replace(record.to_section(), contract="")}, user=planner
        )


@pytest.mark.parametrize(("students", "change", "freed"), [(0, -600, 3), (4, 600, 0), (10, 2400, 0)])
def test_after_adoption_only_a_salaried_classs_income_moves(user, students, change, freed):
    semester = uploaded(user, LISTING)
    adopted(user, semester)
    later = today(uploaded(user, LISTING.replace(b"3,2,30", b"3,%d,30" % students), semester))
    assert (later.change, later.remainder) == (change, 0)
    assert [(line.wages, line.salary.freed_units) for line in later.current.lines if line.salary] == [(960, freed)]


def test_an_adopted_plan_still_holds_when_a_degree_is_renamed(user):
    semester = uploaded(user, LISTING)
    adopted(user, semester)
    reclassified(user, semester, Scheme(degrees=("BSc", "Master", "PhD")), {("degree", "MSc"): "Master"})
    assert today(semester).change == 0
    assert {move.kind for move in today(semester).classes} == {"same"}


def test_every_page_opens_when_all_are_salaried(web, user):
    TeacherRecord.objects.bulk_create(TeacherRecord(name=name, contract="salaried") for name in ("Ben", "Cem", "Dev"))
    semester = uploaded(user, PLAIN)
    adopted(user, semester)
    run = semester.runs.get()
    (plan,) = Result(run).front
    of_plan = ("", "plan.xlsx", "plan.csv", "report/", "break-even/?by=source", "break-even/?group=salary", "ledger/")
    of_semester = ("", "plans/", "bounds/", "what-if/", "rules/", "merging/", "today/", "hand-outs/teachers/")
    addresses = [f"/runs/{run.pk}/plans/{plan.sessions}/{page}" for page in of_plan]
    addresses += [f"/semesters/{semester.pk}/{page}" for page in of_semester]
    addresses += ["/", *(f"/runs/{run.pk}/{page}/" for page in ("choose", "own", "compare"))]
    assert [one for one in addresses if web.get(one, follow=True).status_code != 200] == []
