"""Solving a queued run, so that a crash, a repeated message or a lost database never stores a wrong result.

A worker claims a run by raising its number of attempts. Every later write names that number, so a worker whose run
was cancelled or handed to another changes nothing. Every time is the database's, since machines' clocks differ.
"""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import TypeVar

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.model.plans import Front
from planning.domain.model.problem import Problem, build_problem
from planning.models import Run, RunFront, RunInputs, RunMerges
from planning.models.fields import whether
from planning.services.merges.runs import solve_merge_run
from planning.services.plans.student_plans import store_student_plans
from planning.services.site import disk
from planning.solver.front import solve_front

MAX_ATTEMPTS = 3
_HEARTBEAT_SECONDS = 0.4
_RETRY_SECONDS = 60
_CONNECTION_ERRORS = (OperationalError, InterfaceError)

logger = logging.getLogger(__name__)
Value = TypeVar("Value")


class _ClaimLostError(Exception):
    pass


def execute_in_turn(run_id: int) -> None:
    """Redis delivers in order, so before a what-if run this solves any queued run of a semester's own plans."""
    if queued_runs().filter(pk=run_id).exclude(kind=Run.Kind.PLANS).exists():
        while urgent := queued_runs().filter(kind=Run.Kind.PLANS).first():
            execute_run(urgent.pk)
    execute_run(run_id)


def execute_run(run_id: int) -> None:
    run = queued_runs().filter(pk=run_id).first()
    if run is None:
        return
    claim = {"state": Run.State.RUNNING, "attempts": run.attempts + 1}
    unclaimed = Run.objects.filter(pk=run_id, state=Run.State.QUEUED, attempts=run.attempts)
    if not unclaimed.update(**claim, progress=0, heard_at=Now()):
        return
    mine = Run.objects.filter(pk=run_id, **claim)
    try:
        stored = _retrying(lambda: RunInputs.objects.get(run=run_id))
        inputs, beat, merges = stored.thaw(), _heartbeat(mine), None
        problem = build_problem(inputs)
        if run.kind == Run.Kind.MERGING:
            front, merges = solve_merge_run(run, stored.frozen, inputs, problem, beat)
        else:
            front = solve_front(problem, time_limit=run.time_limit, on_progress=beat)
        if _retrying(lambda: _store(mine, run_id, front, problem, merges)) and not run.is_what_if:
            store_student_plans(run, problem, front)
    except (_ClaimLostError, RunInputs.DoesNotExist):
        pass  # It was cancelled, handed on or discarded.
    except PlanningError as error:
        mine.update(state=Run.State.FAILED, **Run.columns(error=str(error)), finished_at=Now())
    except Exception as error:
        if disk.refused_write(error):
            message = _("The server's disk is full, so the result was not stored. Run again once there is room.")
            mine.update(state=Run.State.FAILED, **Run.columns(error=message), finished_at=Now())
        else:
            logger.exception("Run %d crashed", run_id)
            release(mine)


def _heartbeat(mine: QuerySet[Run]) -> Callable[[float], None]:
    last_beat = time.monotonic()

    def beat(progress: float) -> None:
        nonlocal last_beat
        if time.monotonic() - last_beat < _HEARTBEAT_SECONDS:
            return
        try:
            if not mine.update(progress=progress, heard_at=Now()):
                raise _ClaimLostError
        except _CONNECTION_ERRORS:
            # The sweep needs no database, so it goes on while that restarts.
            _drop_connection()
        last_beat = time.monotonic()

    return beat


def _drop_connection() -> None:
    with suppress(*_CONNECTION_ERRORS):
        connection.close()


def _retrying(action: Callable[[], Value]) -> Value:
    deadline = time.monotonic() + _RETRY_SECONDS
    while True:
        try:
            return action()
        except _CONNECTION_ERRORS as error:
            if time.monotonic() > deadline or disk.refused_write(error):
                raise
            _drop_connection()
            time.sleep(0.5)


def _store(mine: QuerySet[Run], run_id: int, front: Front, problem: Problem, merges: RunMerges | None) -> bool:
    """False if the run is no longer this worker's."""
    stored = RunFront.of(run_id, front, problem)
    with transaction.atomic():
        if mine.update(
            state=Run.State.DONE, complete=front.complete, plan_count=len(front), progress=1, finished_at=Now()
        ):
            stored.save(force_insert=True)
            if merges:
                merges.save(force_insert=True)
            return True
    return False


def release(running: QuerySet[Run]) -> None:
    """Queue these runs again, or fail those that have had all their attempts."""
    message = _(
        "The search stopped unexpectedly %(count)d times, so it was given up. The server's log has the details."
    )
    running.filter(attempts__gte=MAX_ATTEMPTS).update(
        state=Run.State.FAILED, **Run.columns(error=message % {"count": MAX_ATTEMPTS}), finished_at=Now()
    )
    running.update(state=Run.State.QUEUED, progress=0, sent_at=None)


def release_silent_runs(silence_seconds: float | None = None) -> None:
    silence = timedelta(seconds=settings.RUN_LEASE_SECONDS if silence_seconds is None else silence_seconds)
    silent = Run.objects.filter(state=Run.State.RUNNING, heard_at__lt=Now() - silence)
    # Looking first spares SQLite a write lock every second.
    if silent.exists():
        release(silent)


def queued_runs() -> QuerySet[Run]:
    """Semesters' own runs go before what-ifs, which come in batches."""
    return Run.objects.filter(state=Run.State.QUEUED).order_by(whether(~Q(kind=Run.Kind.PLANS)), "pk")


def runs_to_send(*, again_after: timedelta | None) -> QuerySet[Run]:
    """The queued runs that have no message yet and, with `again_after`, those whose message is older than that."""
    due = Q(sent_at=None)
    if again_after is not None:
        due |= Q(sent_at__lt=Now() - again_after)
    return queued_runs().filter(due)


def mark_sent(run_id: int) -> None:
    queued_runs().filter(pk=run_id).update(sent_at=Now())
