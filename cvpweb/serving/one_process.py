"""Pages, runs and upkeep in one process, on any system."""

import signal
import socket
import threading
from collections.abc import Callable

from django.core.servers.basehttp import get_internal_wsgi_application
from waitress.server import create_server

from cvpweb.serving.preloading import preload_pages
from cvpweb.serving.stopping import stop_now, stop_signals

# Python runs one thread at a time, so more of them only make every page wait for every other.
_THREADS = 4


def serve(listener: socket.socket, *, start_background: Callable[[], None], on_ready: Callable[[], None]) -> None:
    server = create_server(
        get_internal_wsgi_application(),
        sockets=[listener],
        threads=_THREADS,
        connection_limit=400,
        ident="cvpweb",
        # cvpweb.proxies decides what to believe of them.
        clear_untrusted_proxy_headers=False,
    )
    for number in stop_signals():
        signal.signal(number, lambda *_signal: stop_now())
    start_background()
    threading.Thread(target=preload_pages, name="preload", daemon=True).start()
    on_ready()
    server.run()
