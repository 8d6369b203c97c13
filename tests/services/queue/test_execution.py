from datetime import UTC, datetime, timedelta

import pytest
from django.core.management import call_command
from django.db.models.functions import Now
from django.utils import timezone

from planning.models import Run, RunFront
from planning.services.plans.runs import Variant, cancel_run, request_run, request_variants
from planning.services.queue import execution
from planning.services.queue.tasks import solve_run


@pytest.fixture
def queued(semester, user):
    return request_run(semester=semester, user=user)


def meanwhile(monkeypatch, action):
    """Acts once, between the first claim of a run and the storing of its front."""
    solve = execution.solve_front

    def interrupted(*args, **kwargs):
        monkeypatch.setattr(execution, "solve_front", solve)
        action()
        return solve(*args, **kwargs)

    monkeypatch.setattr(execution, "solve_front", interrupted)


def test_a_worker_thought_dead_does_not_store_a_second_front(queued, monkeypatch):
    meanwhile(
        monkeypatch, lambda: (execution.release_silent_runs(silence_seconds=-1), execution.execute_run(queued.pk))
    )
    execution.execute_run(queued.pk)
    assert list(Run.objects.values_list("state", "attempts")) == [("done", 2)]
    assert RunFront.objects.count() == 1


def test_a_run_cancelled_at_the_last_moment_stays_cancelled(queued, monkeypatch):
    meanwhile(monkeypatch, lambda: cancel_run(run=queued))
    execution.execute_run(queued.pk)
    assert (Run.objects.get().state, RunFront.objects.count()) == ("cancelled", 0)


def test_an_exception_is_tried_three_times(queued, monkeypatch):
    monkeypatch.setattr(execution, "solve_front", None)
    for _delivery in range(5):
        execution.execute_run(queued.pk)
    assert list(Run.objects.values_list("state", "attempts")) == [("failed", 3)]


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes" in capsys.readouterr().out


def test_a_semester_s_own_run_passes_earlier_what_ifs(semester, user, monkeypatch):
    variants = {name: Variant(name, lambda inputs: inputs) for name in "ab"}
    first, second = request_variants(semester=semester, variants=variants, user=user)
    own = request_run(semester=semester, user=user)
    order, execute = [], execution.execute_run
    monkeypatch.setattr(execution, "execute_run", lambda run_id: (order.append(run_id), execute(run_id)))
    for message in (first, second, own):
        solve_run(message.pk)
    assert order[:3] == [own.pk, first.pk, second.pk]
    assert list(Run.objects.values_list("state", "attempts")) == [("done", 1)] * 3


def set_clock(monkeypatch, seconds_ahead):
    monkeypatch.setattr(timezone, "now", lambda: datetime.now(UTC) + timedelta(seconds=seconds_ahead))


@pytest.mark.parametrize(("worker_ahead", "server_ahead"), [(-40, 0), (0, 40)])
def test_a_lease_does_not_depend_on_either_machine_s_clock(queued, monkeypatch, worker_ahead, server_ahead):
    set_clock(monkeypatch, worker_ahead)
    meanwhile(monkeypatch, lambda: (set_clock(monkeypatch, server_ahead), execution.release_silent_runs()))
    execution.execute_run(queued.pk)
    assert list(Run.objects.values_list("state", "attempts")) == [("done", 1)]


def test_a_lease_ends_and_a_message_is_repeated_by_the_database_s_clock(queued, monkeypatch):
    set_clock(monkeypatch, -3600)
    Run.objects.update(state="running", heard_at=Now() - timedelta(seconds=31))
    execution.release_silent_runs()
    assert list(execution.runs_to_send(again_after=None)) == [queued]
    execution.mark_sent(queued.pk)
    assert not execution.runs_to_send(again_after=timedelta(seconds=30))
    assert execution.runs_to_send(again_after=timedelta(seconds=-1))
