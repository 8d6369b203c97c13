import re
from decimal import Decimal

import pytest

from planning.models import Adoption, Run, Semester, User
from planning.services.example import store_semester
from planning.services.queue import dispatch
from tests.support.builders import course, inputs_of
from tests.support.site import edit, submit, text_of


def test_the_result_page(web, semester):
    page = text_of(web.post(f"/semesters/{semester.pk}/run/", follow=True))
    assert "20 more sessions for 12% of the profit" in page
    assert "Sessions 114 134 138 141 143 146 148 150" in page


def test_the_grid_changes_without_another_run(web, run):
    assert "Sessions 114 146 150" in text_of(web.get(run.get_absolute_url(), {"step": "100,000,000"}))
    assert "Sessions 137 150" in text_of(web.get(run.get_absolute_url(), {"floors": "100,000,000; 0"}))
    assert "Choose a larger step" in text_of(web.get(run.get_absolute_url(), {"step": "1"}))
    web.post(f"/semesters/{run.semester_id}/run/")
    assert Run.objects.count() == 1


def test_an_edit_marks_a_result_out_of_date_but_never_changes_it(web, run):
    settings = f"/semesters/{run.semester_id}/settings/"
    edit(web, settings, {"fixed_cost": "5"})
    page = text_of(web.get(run.get_absolute_url()))
    assert "Out of date" in page
    assert "119,729,402" in page
    edit(web, settings, {"fixed_cost": "0"})
    assert "Out of date" not in text_of(web.get(run.get_absolute_url()))


def test_progress_and_cancelling(web, semester, monkeypatch):
    monkeypatch.setattr(dispatch, "start_and_wait_briefly", lambda runs: None)
    assert "Waiting for its turn" in text_of(web.post(f"/semesters/{semester.pk}/run/", follow=True))
    run = Run.objects.get()
    Run.objects.update(state=Run.State.RUNNING, progress=0.4)
    assert "40% done" in text_of(web.get("/runs/progress/", {"runs": run.pk}))
    assert "This run was cancelled" in text_of(web.post(f"/runs/{run.pk}/cancel/", follow=True))
    assert web.get("/runs/progress/", {"runs": run.pk}).headers["HX-Refresh"] == "true"


def test_adoptions_are_kept(web, run):
    for sessions, note in ((134, ""), (134, ""), (141, "By vote")):
        page = web.post(f"/runs/{run.pk}/plans/{sessions}/adopt/", {"note": note}, follow=True)
    assert list(Adoption.objects.values_list("sessions", "note")) == [(141, "By vote"), (134, "")]
    assert "Earlier adoptions" in text_of(page)
    assert re.search(r"Autumn 137 Adopted \d+ \w+ \d{4} 78,285,402", text_of(web.get("/")))
    assert web.post(f"/runs/{run.pk}/plans/999/adopt/").status_code == 404


@pytest.mark.parametrize(
    ("change", "reason"), [({"semester_fingerprint": "old"}, "out of date"), ({"complete": False}, "partial")]
)
def test_a_doubtful_result_needs_confirmation(web, run, change, reason):
    Run.objects.update(**change)
    page = web.post(f"/runs/{run.pk}/plans/134/adopt/")
    assert reason in text_of(page)
    assert not Adoption.objects.exists()
    submit(web, page, {"confirmed": "on"})
    assert Adoption.objects.get().profit == Decimal(119729402)


def test_an_adopted_plan_cannot_be_altered_or_deleted(web, run):
    web.post(f"/runs/{run.pk}/plans/134/adopt/")
    adoption = Adoption.objects.get()
    assert "cannot be deleted" in text_of(web.post(f"/semesters/{run.semester_id}/delete/", follow=True))
    for record in (f"semester/{run.semester_id}", f"run/{run.pk}", f"adoption/{adoption.pk}"):
        web.post(f"/admin/planning/{record}/delete/", {"post": "yes"})
        web.post(
            f"/admin/planning/{record.split('/')[0]}/",
            {"action": "delete_selected", "_selected_action": record.split("/")[1], "post": "yes"},
        )
    assert web.post(f"/admin/planning/adoption/{adoption.pk}/change/", {"sessions": 1}).status_code == 403
    for record in (adoption, run.inputs, run.front):
        with pytest.raises(ValueError, match="never changed"):
            record.save()
    assert Adoption.objects.get().sessions == 134


def test_a_semester_without_adoptions_can_be_deleted(web, run):
    web.post(f"/semesters/{run.semester_id}/delete/")
    assert not Semester.objects.exists()


def test_only_an_administrator_who_types_its_name_deletes_an_adopted_semester(web, run, user):
    web.post(f"/runs/{run.pk}/plans/141/adopt/")
    assert "The plan in force was adopted on" in text_of(web.get(run.get_absolute_url()))
    for is_superuser, name, left in ((False, "Autumn", 1), (True, "autumn", 1), (True, "Autumn", 0)):
        User.objects.update(is_planner=True, is_superuser=is_superuser)
        web.post(f"/semesters/{run.semester_id}/delete/", {"confirm_name": name})
        assert Adoption.objects.count() == left
    assert "141 sessions, 78,285,402" in text_of(web.get("/history/", {"search": "Deleted"}))


@pytest.mark.parametrize(
    ("courses", "words"),
    [
        (
            [course("1.1.1", sessions=12), course("2.1.1", sessions=8)],
            "costs 40 even in the most profitable plan: 3-5 students, MSc, Basic/general (8 → 12)",
        ),
        ([course(sessions=8, wage=25)], "If money must come first, take the plan with 8 sessions"),
        ([course(sessions=15)] * 3, "counted once per group, however many courses"),
    ],
)
def test_what_the_headline_leaves_out_is_said(web, user, courses, words):
    semester = store_semester(name="S", inputs=inputs_of(*courses), user=user)
    assert words in text_of(web.post(f"/semesters/{semester.pk}/run/", follow=True))
