"""The compose file's own commands and settings, run as plain processes."""

import re
import shutil
import subprocess
import sys

import pytest
import yaml

from scripts.environment import ROOT
from scripts.harness.client import Client
from scripts.harness.processes import CVPWEB, NotInstalledError, Postgres, Redis, Server, Worker, free_port, wait_for
from tests.support.commands import cvpweb
from tests.support.live import FINISHED_ONCE, Site

PUBLIC_NAME = "plans.example.edu"


def services(**variables):
    text = (ROOT / "docker-compose.yml").read_text()
    filled = re.sub(
        r"\$\{(\w+):([-?])([^}]*)}", lambda use: variables.get(use[1], use[3] if use[2] == "-" else None), text
    )
    return yaml.safe_load(filled)["services"]


def outside_a_container(command):
    return [*{"cvpweb": CVPWEB, "python": [sys.executable]}[command[0]], *command[1:]]


def test_the_file_is_valid_and_has_no_secret_of_its_own(start, environment, tmp_path):
    def find_compose():
        raise NotInstalledError("Install Docker Compose: apt install docker-compose")

    program = shutil.which("docker-compose") or start(find_compose)
    (tmp_path / "empty").touch()
    check = [program, "--env-file", tmp_path / "empty", "config", "-q"]
    environment.pop("POSTGRES_PASSWORD", None)
    assert (
        "Set POSTGRES_PASSWORD"
        in subprocess.run(check, cwd=ROOT, env=environment, capture_output=True, text=True, check=False).stderr
    )
    subprocess.run(check, cwd=ROOT, env=environment | {"POSTGRES_PASSWORD": "x"}, check=True)
    assert all("healthcheck" in service for service in services(POSTGRES_PASSWORD="x").values())
    assert "\nUSER cvpweb\n" in (ROOT / "Dockerfile").read_text()


def test_its_commands_and_health_checks_behind_a_proxy(start, environment):
    composed = services(POSTGRES_PASSWORD="p@ss/word", CVPWEB_HTTPS="true", CVPWEB_ALLOWED_HOSTS=PUBLIC_NAME)
    web, worker = composed["web"], composed["worker"]
    assert web["environment"] == worker["environment"]
    redis = start(Redis, composed["redis"]["command"][1:])
    addresses = {
        "CVPWEB_DATABASE_URL": start(Postgres).new_database(),
        "CVPWEB_BROKER_URL": redis.url,
        "CVPWEB_HOST": "127.0.0.1",
    }
    assert addresses.keys() <= web["environment"].keys()
    environment |= {name: str(value) for name, value in web["environment"].items()} | addresses
    server = start(Server, environment, outside_a_container(web["command"]))

    def healthy(service):
        command = [part.replace("http://127.0.0.1:8000", server.url) for part in service["healthcheck"]["test"][1:]]
        with_proxy = environment | {"http_proxy": f"http://127.0.0.1:{free_port()}", "no_proxy": "", "NO_PROXY": ""}
        checked = subprocess.run(outside_a_container(command), env=with_proxy, capture_output=True, check=False)
        return checked.returncode == 0

    assert healthy(web)
    assert not healthy(worker)
    start(Worker, environment, outside_a_container(worker["command"]))
    wait_for(lambda: healthy(worker), "the worker's health check")

    assert f"https://{PUBLIC_NAME}/setup/" in server.output
    assert Client(server.url, {"Host": PUBLIC_NAME}).get("/").headers["Location"] == f"https://{PUBLIC_NAME}/"
    proxy = {"Host": PUBLIC_NAME, "Origin": f"https://{PUBLIC_NAME}", "X-Forwarded-Proto": "https"}
    site = Site(server, environment, proxy)
    site.start_quick_run()
    assert site.outcome() == FINISHED_ONCE
    assert site.client.cookies["cvpweb_session"]["secure"]
    assert "PostgreSQL" in site.client.get("/status/").text


@pytest.mark.parametrize("https", [True, False])
def test_check_deploy_passes_with_https(environment, https):
    environment |= {"CVPWEB_HTTPS": str(https), "CVPWEB_ALLOWED_HOSTS": PUBLIC_NAME}
    checked = cvpweb(environment, "check", "--deploy", "--fail-level", "WARNING")
    assert (checked.returncode == 0) == https, checked.stderr


def test_it_passes_on_every_documented_setting_and_builds_no_tag_twice():
    documented = set(re.findall(r"^\| `(CVPWEB_\w+)`", (ROOT / "docs/deployment.md").read_text(), re.MULTILINE))
    decided_by_the_file = {"CVPWEB_DATA_DIR", "CVPWEB_DATABASE_URL", "CVPWEB_BROKER_URL", "CVPWEB_HOST"}
    chosen = {name: f"my-{name}" for name in documented - decided_by_the_file}
    assert len(chosen) > 10
    composed = services(POSTGRES_PASSWORD="x", CVPWEB_PORT="8123", **chosen)
    web = composed["web"]
    assert chosen.items() <= web["environment"].items()
    assert (web["command"][-2:], web["ports"]) == (["--port", "8123"], ["127.0.0.1:8123:8123"])
    assert "127.0.0.1:8123/healthz" in web["healthcheck"]["test"][-1]
    assert not [service for service in composed.values() if {"build", "image"} <= service.keys()]
