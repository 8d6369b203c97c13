import os
import socket
import threading
import time
from argparse import ArgumentParser
from typing import Any

from celery.signals import worker_process_init, worker_ready
from django.conf import settings
from django.utils.translation import gettext as _

from planning.domain.common.errors import PlanningError
from planning.management.base import PlainCommand
from planning.services.queue import broker
from planning.services.queue.celery_app import app
from planning.solver.warming import warm_up


class Command(PlainCommand):
    help = _("Solve runs from the Redis queue that CVPWEB_BROKER_URL names.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=2, metavar="N", help=_("runs at a time (default 2)"))
        parser.add_argument("--check", action="store_true", help=_("only report whether a worker runs on this host"))

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.BROKER_URL:
            raise PlanningError(_("Set CVPWEB_BROKER_URL first. Without it, `start` solves runs itself."))
        host = socket.gethostname()
        if options["check"]:
            status = broker.broker_status()
            if not (status and any(name.endswith(f"@{host}") for name in status.workers)):
                raise PlanningError(_("No worker on this host is connected to Redis."))
            return
        if (status := broker.broker_status()) and not status.reachable:
            self.notify(
                [_("Redis is not answering, so the worker waits for it: %(reason)s") % {"reason": status.reason}]
            )
        name = f"{os.getpid()}@{host}"

        def announce() -> None:
            while True:
                broker.announce_worker(name)
                time.sleep(broker.ANNOUNCE_EVERY_SECONDS)

        worker_ready.connect(lambda **_details: threading.Thread(target=announce, daemon=True).start(), weak=False)
        worker_process_init.connect(lambda **_details: warm_up(), weak=False)
        quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel=INFO"]
        app.start(["--quiet", "worker", f"--hostname={name}", f"--concurrency={options['concurrency']}", *quiet])
