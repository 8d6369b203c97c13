"""The installed command, away from the checkout. It borrows these dependencies, to need no network."""

import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from scripts.environment import ROOT
from scripts.harness.processes import Server, wait_for
from tests.support.builders import DATA, EXAMPLE_COURSES
from tests.support.live import Site

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel_of(source):
    """By way of a git URL, so that a file that git ignores is missed here too."""
    for step in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "x"],
    ):
        run("git", *step, cwd=source)
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", source.parent, f"git+{source.as_uri()}")
    return next(source.parent.glob("cvpweb-*.whl"))


def test_the_main_job_from_an_installed_package(start, environment, tmp_path):
    source, venv = tmp_path / "source", tmp_path / "venv"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "dist"))
    shutil.copy(ROOT / ".gitignore", source)
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    (next(venv.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    run(venv / "bin/python", *PIP[1:], "install", *OFFLINE, wheel_of(source))
    shutil.rmtree(source)
    environment.pop("PYTHONPATH", None)
    program, outside = str(venv / "bin/cvpweb"), {"cwd": tmp_path, "env": environment}

    assert json.loads(run(program, "plan", EXAMPLE_COURSES, "--json", **outside))["courses"] == 137
    assert len(json.loads(run(program, "compare", DATA / "fronts.csv", "--json", **outside))["fronts"]) == 13
    site = Site(start(Server, environment, [program, "start"], cwd=tmp_path), environment)
    result = site.client.post(site.client.post("/example/add/").path + "run/").path
    wait_for(lambda: "20 more sessions, for 16.9 million" in site.client.get(result).text, "the result")
    assert "The plan was adopted" in site.client.post(result + "plans/134/adopt/").text
    for name in (
        "css/base.css",
        "js/charts.js",
        "plotly/plotly.min.js",
        "django_htmx/htmx-2.min.js",
        "admin/css/base.css",
    ):
        assert site.client.get(f"/static/{name}").status == 200
    run(program, "backup", "all.zip", **outside)
    elsewhere = environment | {"CVPWEB_DATA_DIR": str(Path(tmp_path, "elsewhere"))}
    assert "Semesters: 8. Adoptions: 1." in run(program, "restore", "all.zip", cwd=tmp_path, env=elsewhere)
    assert "--concurrency" in run(program, "worker", "--help", **outside)
