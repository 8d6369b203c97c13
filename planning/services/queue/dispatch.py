"""A thread in the web server that hands queued runs to Celery or, without a broker, to threads of its own.

The database is the queue of record. A page only stores a run and wakes this thread, so it never waits for Redis, and
a message that Redis loses is simply sent again. Of a server's several processes, only one has the thread.
"""

import logging
import math
import os
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, close_old_connections, connection

from planning.models import Run
from planning.services.queue import broker, execution
from planning.services.queue.celery_app import app
from planning.services.queue.tasks import solve_run
from planning.services.site import disk

_LOOK_EVERY_SECONDS = 1
_REST_AFTER_FAILURE_SECONDS = 10
_RESEND_AFTER = timedelta(seconds=3)
# Two, so that one long run does not hold up everyone else's.
_LOCAL_RUNS = 2
# Most runs end within this, which saves showing a progress page for a blink.
_BRIEF_WAIT_SECONDS = 0.6
# A firewall may drop an idle connection without a word.
_IDLE_CONNECTION_SECONDS = 60

logger = logging.getLogger(__name__)
_woken = threading.Event()
_started = threading.Lock()
_solving_here: set[int] = set()
# The writing end of a pipe, in the processes that leave dispatching to another.
_wake_pipe: list[int] = []


def leave_to_one_process() -> Callable[[], None]:
    """Call before forking. `wake` then reaches the process that calls what is returned."""
    read_end, write_end = os.pipe()
    os.set_blocking(write_end, False)
    _wake_pipe.append(write_end)

    def listen() -> None:
        while os.read(read_end, 4096):
            wake()

    def dispatch_here() -> None:
        _wake_pipe.clear()
        wake()
        threading.Thread(target=listen, name="wake", daemon=True).start()

    return dispatch_here


def wake() -> None:
    if _wake_pipe:
        with suppress(BlockingIOError):
            os.write(_wake_pipe[0], b".")
    elif _started.acquire(blocking=False):
        threading.Thread(target=_keep_looking, name="dispatch", daemon=True).start()
    _woken.set()


def start_and_wait_briefly(runs: Iterable[Run]) -> None:
    """Call once the runs are committed."""
    run_ids = [run.pk for run in runs]  # A generator may only now be making them.
    wake()
    deadline = time.monotonic() + _BRIEF_WAIT_SECONDS
    for run_id in run_ids:
        while time.monotonic() < deadline and Run.objects.filter(pk=run_id, state__in=Run.ACTIVE).exists():
            time.sleep(0.02)


def _keep_looking() -> None:
    failing, next_release = False, 0.0
    while True:
        _woken.wait(_LOOK_EVERY_SECONDS)
        _woken.clear()
        try:
            close_old_connections()
            if time.monotonic() >= next_release:
                execution.release_silent_runs()
                next_release = time.monotonic() + _LOOK_EVERY_SECONDS
            if settings.BROKER_URL:
                _send_to_workers()
            else:
                _solve_here()
            failing = False
        except Exception as error:
            disk.refused_write(error)
            if not failing:
                logger.warning("Runs cannot be handed out for now: %s", error)
            failing = True


def _send_to_workers() -> None:
    status = broker.broker_status() if execution.queued_runs().exists() else None
    if not (status and status.reachable):
        return
    # With an empty queue, a run that was sent and is still waiting has lost its message.
    due = execution.runs_to_send(again_after=None if status.waiting else _RESEND_AFTER)
    for run_id in due.values_list("pk", flat=True):
        execution.mark_sent(run_id)
        _sender.send(run_id)


class _Sender:
    """Connecting takes longer than sending, so a connection is used again, but not one that may have gone stale."""

    def __init__(self) -> None:
        self._redis: Any = None
        self._good_until = -math.inf

    def send(self, run_id: int) -> None:
        if time.monotonic() > self._good_until:
            self._connect()
        self._good_until = -math.inf  # Should sending fail.
        solve_run.apply_async((run_id,), connection=self._redis)  # type: ignore[call-arg]
        self._good_until = time.monotonic() + _IDLE_CONNECTION_SECONDS

    def _connect(self) -> None:
        limits = {
            "socket_timeout": broker.TIMEOUT_SECONDS,
            "socket_connect_timeout": broker.TIMEOUT_SECONDS,
            "max_retries": 0,
        }
        earlier, self._redis = self._redis, app.connection_for_write(transport_options=limits)
        if earlier:
            earlier.release()


_sender = _Sender()


def _solve_here() -> None:
    waiting = execution.queued_runs().exclude(pk__in=_solving_here.copy()).values_list("pk", flat=True)
    for run_id in waiting[: _LOCAL_RUNS - len(_solving_here)]:
        _solving_here.add(run_id)
        threading.Thread(target=_solve, args=[run_id], name=f"run-{run_id}", daemon=True).start()


def _solve(run_id: int) -> None:
    try:
        execution.execute_run(run_id)
    except DatabaseError as error:
        disk.refused_write(error)
        logger.warning("Run %d has to wait for the database: %s", run_id, error)
        time.sleep(_REST_AFTER_FAILURE_SECONDS)
    finally:
        _solving_here.discard(run_id)
        connection.close()
    _woken.set()
