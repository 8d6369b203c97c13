"""Stopping at once: an open transaction rolls back and a run starts again next time, so nothing needs waiting for."""

import os
import signal
import sys
from typing import NoReturn

from django.db import connection

from cvpweb.sqlite import checkpoint


def stop_signals() -> list[signal.Signals]:
    """Ctrl-C, a service manager's signal and a closed terminal, unless `nohup` has asked to outlive that."""
    closed = [getattr(signal, name) for name in ("SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    return [signal.SIGINT, signal.SIGTERM, *(one for one in closed if signal.getsignal(one) != signal.SIG_IGN)]


def stop_now() -> NoReturn:
    """End this process, and leave a SQLite database whole in its one file."""
    for number in stop_signals():
        signal.signal(number, signal.SIG_IGN)
    try:
        if connection.vendor == "sqlite":
            path = str(connection.settings_dict["NAME"])
            if os.name == "posix":
                # Replacing the program ends its other threads, whose transactions would keep the log in use.
                os.execv(sys.executable, [sys.executable, "-I", checkpoint.__file__, path])
            checkpoint.make_whole(path)
    finally:
        os._exit(0)
