"""Pages in several Gunicorn processes, and one more that takes no requests and does the background work.

So there is one dispatcher and one memory of solved parts, and no page shares an interpreter with a sweep. Gunicorn
replaces any of them that dies.
"""

import os
import signal
import socket
import threading
from collections.abc import Callable
from typing import Any

from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connections
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from cvpweb.serving.preloading import preload_pages
from cvpweb.serving.stopping import stop_now, stop_signals

# A thread also waits: for a run to end, for the database, or for a browser that connected ahead of need.
_THREADS = 8
_FINISH_REQUESTS_SECONDS = 3


class _Supervisor(Arbiter):  # type: ignore[misc]
    def init_signals(self) -> None:
        """To Gunicorn a hang-up means "reload". Here it means what it does to one process."""
        outlive_terminal = signal.SIGHUP not in stop_signals()
        super().init_signals()
        if outlive_terminal:
            signal.signal(signal.SIGHUP, signal.SIG_IGN)

    def handle_hup(self) -> None:
        self.handle_term()


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        # Before the fork, so that it is done once and its memory is shared.
        preload_pages()
        return get_internal_wsgi_application()


class _Children:
    """Gunicorn's hooks."""

    def __init__(self, start_background: Callable[[], None]) -> None:
        self._start_background = start_background
        self._background: Any = None
        # Only the parent keeps the writing end, so reading ends when it does, however it is killed.
        self._read_end, self._write_end = os.pipe()

    def before_fork(self, supervisor: Any, child: Any) -> None:
        connections.close_all()
        if self._background not in supervisor.WORKERS.values():
            self._background = child
            child.sockets = []

    def after_start(self, child: Any) -> None:
        os.close(self._write_end)
        threading.Thread(target=self._end_with_parent, daemon=True).start()
        if child is self._background:
            self._start_background()

    def _end_with_parent(self) -> None:
        os.read(self._read_end, 1)
        os._exit(0)


def _leave(child: Any) -> None:
    """Exits at once. Python's own exit would wait for request threads, and can crash a running solver."""
    if child.pid == os.getpid() and child.booted:
        os._exit(0)


def serve(
    listener: socket.socket, processes: int, *, start_background: Callable[[], None], on_ready: Callable[[], None]
) -> None:
    children = _Children(start_background)
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": processes + 1,
        "worker_class": "gthread",
        "threads": _THREADS,
        "preload_app": True,
        "graceful_timeout": _FINISH_REQUESTS_SECONDS,
        # A large import can keep the interpreter to itself for a while.
        "timeout": 120,
        # Pages carry their choices in the address, and other sites of the institute add their cookies.
        "limit_request_line": 0,
        "limit_request_field_size": 65536,
        "loglevel": "warning",
        "control_socket_disable": True,
        # cvpweb.proxies decides what to believe of a proxy's headers.
        "forwarded_allow_ips": "",
        "when_ready": lambda _supervisor: on_ready(),
        "pre_fork": children.before_fork,
        "post_worker_init": children.after_start,
        "worker_exit": lambda _supervisor, child: _leave(child),
        "on_exit": lambda _supervisor: stop_now(),
    }
    _Supervisor(_Server(options)).run()
