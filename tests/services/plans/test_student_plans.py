from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db.models.functions import Now

from planning.models import Run, StudentPlans
from planning.services.plans import student_plans
from planning.services.plans.student_plans import stored_student_plans


@pytest.fixture
def pauses(run, monkeypatch):
    """The run has just ended, and its worker stores the table during the first pause."""
    taken = []

    def pause(seconds):
        taken.append(seconds)
        StudentPlans.objects.create(run=run, table=b"table")

    StudentPlans.objects.all().delete()
    Run.objects.update(finished_at=Now())
    monkeypatch.setattr(student_plans, "_EXPECTED_WITHIN", timedelta(hours=1))
    monkeypatch.setattr(student_plans, "time", SimpleNamespace(sleep=pause))
    return taken


def test_a_page_waits_for_the_worker_of_a_run_that_has_just_ended(run, pauses):
    assert stored_student_plans(run, wait=False) is None
    assert stored_student_plans(run, wait=True) == b"table"
    assert len(pauses) == 1


@pytest.mark.parametrize("hours", [-2, 2])
def test_nobody_waits_for_a_run_that_ended_at_another_time(run, pauses, hours):
    Run.objects.update(finished_at=Now() + timedelta(hours=hours))
    assert stored_student_plans(run, wait=True) is None
    assert pauses == []
