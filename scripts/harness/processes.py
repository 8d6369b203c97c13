"""Redis, PostgreSQL, nginx and cvpweb itself, each started on a free port and ended by its process id."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar

import psycopg

from scripts.environment import ROOT

CVPWEB = (sys.executable, str(ROOT / "manage.py"))
Found = TypeVar("Found")


class NotInstalledError(Exception):
    pass


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def wait_for(condition: Callable[[], Found | None], what: str, seconds: float = 90) -> Found:
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}")
        time.sleep(0.05)
    return found


def clean_environment(**variables: object) -> dict[str, str]:
    """This process's environment without any cvpweb settings, plus the given ones."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("CVPWEB_", "DJANGO_"))}
    return kept | {name: str(value) for name, value in variables.items()}


class Process:
    def __init__(self, command: Sequence[str | Path], **options: Any) -> None:
        self._command, self._options = command, options
        self._log = tempfile.TemporaryFile("ab+", buffering=0)  # noqa: SIM115
        self.start()

    def start(self) -> None:
        self._log.truncate(0)
        self.popen = subprocess.Popen(
            self._command,
            stdout=self._log,
            stderr=self._log,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            **self._options,
        )
        wait_for(self._ready_or_dead, f"{self._command} to start")

    def _ready_or_dead(self) -> bool:
        if self.popen.poll() is not None:
            raise RuntimeError(f"{self._command} ended:\n{self.output}")
        return self.is_ready()

    def is_ready(self) -> bool:
        return True

    @property
    def output(self) -> str:
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def signal(self, number: int) -> None:
        """Signals the process with its children, as a terminal does."""
        os.killpg(self.popen.pid, number)

    def children(self) -> list[int]:
        """Linux only."""
        threads = Path(f"/proc/{self.popen.pid}/task").glob("*/children")
        return [int(child) for thread in threads for child in thread.read_text().split()]

    def kill(self) -> None:
        if self.popen.poll() is None:
            if os.name == "nt":
                self.popen.kill()
            else:
                self.signal(signal.SIGKILL)
            self.popen.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.kill()
        self._log.close()


class Redis(Process):
    def __init__(self, arguments: Sequence[str] = ("--save", ""), certificate: Path | None = None) -> None:
        """With a file that holds a certificate and its key, it speaks only TLS."""
        program = shutil.which("redis-server")
        if not program:
            raise NotInstalledError("Install Redis: apt install redis-server, or brew install redis")
        port = free_port()
        self.url = f"{'rediss' if certificate else 'redis'}://127.0.0.1:{port}/0"
        ports = ["--port", str(port)]
        if certificate:
            ports = ["--port", "0", "--tls-port", str(port), "--tls-auth-clients", "no"]
            ports += ["--tls-cert-file", str(certificate), "--tls-key-file", str(certificate)]
        super().__init__([program, *arguments, "--bind", "127.0.0.1", *ports], cwd=tempfile.gettempdir())

    def is_ready(self) -> bool:
        return "Ready to accept connections" in self.output


class Nginx(Process):
    def __init__(self, servers: str, folder: Path) -> None:
        """`servers` is the inside of the `http` block. All its files go to `folder`."""
        program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
        if not program:
            raise NotInstalledError("Install nginx: apt install nginx-light, or brew install nginx")
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        scratch = "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
        self._pid_file = folder / "nginx.pid"
        (folder / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {self._pid_file}; error_log stderr; events {{}}\n"
            f"http {{ access_log off; {scratch}\n{servers}\n}}"
        )
        super().__init__([program, "-e", "stderr", "-p", folder, "-c", folder / "nginx.conf"])

    def is_ready(self) -> bool:
        return self._pid_file.exists()


class Postgres(Process):
    def __init__(self) -> None:
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if not found:
            raise NotInstalledError("Install PostgreSQL: apt install postgresql, or brew install postgresql")
        programs = Path(found).resolve().parent
        self._folder = Path(tempfile.mkdtemp(prefix="cvpweb-postgres-"))
        self._port = free_port()
        self._databases = 0
        # PostgreSQL refuses to run as root.
        user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if user:
            shutil.chown(self._folder, user)
        setup = ["-D", self._folder, "-U", "cvpweb", "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"]
        subprocess.run(
            [programs / "initdb", *map(str, setup)], check=True, capture_output=True, user=user, cwd=self._folder
        )
        serve = ["-D", str(self._folder), "-h", "127.0.0.1", "-p", str(self._port), "-k", ""]
        super().__init__([programs / "postgres", *serve], user=user, cwd=self._folder)

    def url(self, database: str = "postgres") -> str:
        return f"postgres://cvpweb@127.0.0.1:{self._port}/{database}"

    def is_ready(self) -> bool:
        with suppress(psycopg.OperationalError), psycopg.connect(self.url()):
            return True
        return False

    def new_database(self) -> str:
        self._databases += 1
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE cvpweb{self._databases}")
        return self.url(f"cvpweb{self._databases}")

    def kill(self) -> None:
        """An immediate shutdown, which is a crash as far as the data goes. Backends leave the process group."""
        if self.popen.poll() is None:
            self.popen.send_signal(signal.SIGQUIT)
            self.popen.wait()

    def __exit__(self, *error: object) -> None:
        super().__exit__(*error)
        shutil.rmtree(self._folder, ignore_errors=True)


class Server(Process):
    def __init__(
        self, environment: dict[str, str], command: Sequence[str] = (*CVPWEB, "start"), **options: Any
    ) -> None:
        """One process, unless the environment says otherwise."""
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        environment = {"CVPWEB_PROCESSES": "1", **environment}
        super().__init__([*command, "--no-browser", "--port", str(port)], env=environment, **options)

    def is_ready(self) -> bool:
        return "is running at" in self.output

    @property
    def setup_path(self) -> str:
        match = re.search(r"/setup/\w+/", self.output)
        assert match, self.output
        return match[0]


class Worker(Process):
    def __init__(
        self, environment: dict[str, str], command: Sequence[str] = (*CVPWEB, "worker"), **options: Any
    ) -> None:
        super().__init__(command, env=environment, **options)

    def is_ready(self) -> bool:
        return " ready." in self.output
