import errno
import hashlib
import os
import shutil
import socket
import sys
import threading
import webbrowser
from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.core.management import call_command
from django.urls import reverse
from django.utils.translation import gettext as _

from cvpweb import data_folder
from cvpweb.serving import one_process, processes_for
from cvpweb.serving.address import listen, public_address
from cvpweb.staticfiles import OnlyWhatIsServed
from planning.domain.common.errors import PlanningError
from planning.management.base import PlainCommand
from planning.services.queue import dispatch, execution
from planning.services.site import accounts, backups, upkeep
from planning.solver.cores import usable_cores
from planning.solver.warming import warm_up

_LOOPBACK = ("127.0.0.1", "::1", "localhost")
_PORT_ERRORS = (errno.EADDRINUSE, errno.EACCES)


class Command(PlainCommand):
    help = _("Bring the database up to date and serve the web application.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--port", type=int, default=8000, metavar="N", help=_("default 8000; 0 takes any free port")
        )
        parser.add_argument("--no-browser", action="store_true", help=_("do not open the browser"))

    def handle(self, *args: Any, **options: Any) -> None:
        if not 0 <= options["port"] <= 65535:
            raise PlanningError(_("A port is a number from 0 to 65535."))
        try:
            data_folder.ensure(settings.DATA_DIR)
        except OSError as error:
            raise PlanningError(_("The data folder cannot be made: %(reason)s") % {"reason": error}) from None
        # The port comes first: if cvpweb is running already, its database and its runs must be left alone.
        listener = _listen(options["port"])
        if safety_copy := backups.migrate_safely():
            self.say(_("The database was upgraded. A backup from before is in %(path)s") % {"path": safety_copy})
        _collect_static_files()
        if not settings.BROKER_URL:
            execution.release_silent_runs(silence_seconds=0)
        announce = partial(self._announce, public_address(listener.getsockname()[1]), not options["no_browser"])
        _serve(listener, announce)

    def _announce(self, address: str, open_browser: bool) -> None:
        lines = [_("Data folder: %(path)s") % {"path": settings.DATA_DIR}]
        link = address + "/"
        if token := accounts.setup_token():
            link = address + reverse("setup", args=[token])
            lines += [_("Create the administrator with this link, which works once:"), f"  {link}"]
        self.say(*lines, _("cvpweb is running at %(address)s/ (Ctrl-C stops it)") % {"address": address})
        sys.stdout.flush()
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()


def _listen(port: int) -> socket.socket:
    try:
        return listen(port)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) in _PORT_ERRORS:
            raise PlanningError(
                _("Port %(port)d cannot be used (%(reason)s). Is cvpweb running already? Choose another with --port.")
                % {"port": port, "reason": os.strerror(error.args[0])}
            ) from None
        raise PlanningError(
            _("CVPWEB_HOST must be an address of this computer, such as 127.0.0.1 or ::1, without a port (%(reason)s).")
            % {"reason": error}
        ) from None


def web_processes() -> int:
    """One is enough for one person. A server that others reach gets several, where forking is safe."""
    if not hasattr(os, "fork"):
        return 1
    shared = settings.PUBLIC_HOSTS or settings.PROXY_COUNT or settings.LISTEN_HOST not in _LOOPBACK
    usual = processes_for(usable_cores()) if shared and sys.platform == "linux" else 1
    return settings.WEB_PROCESSES or usual


def _serve(listener: socket.socket, announce: Callable[[], None]) -> None:
    processes = web_processes()
    start_dispatch = dispatch.wake if processes == 1 else dispatch.leave_to_one_process()

    def start_background() -> None:
        start_dispatch()
        upkeep.start()
        if not settings.BROKER_URL:
            warm_up()

    if processes == 1:
        one_process.serve(listener, start_background=start_background, on_ready=announce)
    else:
        # Gunicorn cannot be imported on Windows.
        from cvpweb.serving import several_processes

        several_processes.serve(listener, processes, start_background=start_background, on_ready=announce)


def _collect_static_files() -> None:
    """Compressing Plotly takes a moment, so it is done only when a file has changed."""
    found = sorted(
        (path, storage.size(path), storage.get_modified_time(path).timestamp())
        for finder in get_finders()
        for path, storage in finder.list(OnlyWhatIsServed.ignore_patterns)
    )
    digest = hashlib.sha256(repr(found).encode()).hexdigest()
    stamp = settings.DATA_DIR / "static.stamp"
    if not (settings.STATIC_ROOT.exists() and stamp.exists() and stamp.read_text() == digest):
        shutil.rmtree(settings.STATIC_ROOT, ignore_errors=True)
        call_command("collectstatic", interactive=False, verbosity=0)
        stamp.write_text(digest)
    settings.WHITENOISE_USE_FINDERS = False
