"""Backups, and the stored databases of every release. tests/data/releases only ever grows."""

import gzip
import json
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from scripts.environment import ROOT
from scripts.harness.client import Client
from scripts.harness.processes import Postgres, Server
from tests.support.builders import DATA
from tests.support.commands import cvpweb
from tests.support.live import Site

RELEASES = sorted((DATA / "releases").iterdir())

WITH_A_LATER_MIGRATION = """
import os, sys, django
os.environ["DJANGO_SETTINGS_MODULE"] = "cvpweb.settings"
django.setup()
from django.conf import settings
from cvpweb.cli import main
sys.path.append(sys.argv.pop(1))
settings.MIGRATION_MODULES = {"planning": "later_migrations"}
main()
"""


def contents(backup):
    with zipfile.ZipFile(backup) as archive:
        tables = (name for name in archive.namelist() if name.endswith(".jsonl"))
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in tables}


def unpack(release, environment):
    folder = Path(environment["CVPWEB_DATA_DIR"])
    folder.mkdir()
    (folder / "cvpweb.sqlite3").write_bytes(gzip.decompress((release / "cvpweb.sqlite3.gz").read_bytes()))
    return folder


def assert_opens_whole(server, release):
    client = Client(server.url)
    client.log_in()
    for path, words in json.loads((release / "pages.json").read_text("utf-8")).items():
        page = client.get(path).text
        assert [each for each in words if each not in page] == [], path
        assert "Out of date" not in page, path
    return client


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_releases_database_opens(start, environment, release):
    unpack(release, environment)
    client = assert_opens_whole(start(Server, environment), release)
    assert "MAJ-101,Set sessions," in client.get("/semesters/1/hand-outs/changes.csv").text
    assert "MAJ-101" in client.get("/semesters/1/hand-outs/departments/").text
    assert "Notices for the teachers" in client.get("/semesters/1/hand-outs/teachers/").text


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_releases_backup_moves_to_postgresql_and_back(start, environment, tmp_path, release):
    shared = environment | {"CVPWEB_DATABASE_URL": start(Postgres).new_database()}
    assert "Restored" in cvpweb(shared, "restore", release / "backup.zip").stdout
    assert "never overwrites" in cvpweb(shared, "restore", release / "backup.zip").stderr
    client = assert_opens_whole(start(Server, shared), release)
    assert "was adopted" in client.post("/runs/1/plans/138/adopt/").text

    cvpweb(shared, "backup", tmp_path / "server.zip")
    cvpweb(environment, "restore", tmp_path / "server.zip")
    cvpweb(environment, "backup", tmp_path / "laptop.zip")
    assert contents(tmp_path / "laptop.zip") == contents(tmp_path / "server.zip")
    assert (
        len(contents(tmp_path / "laptop.zip")["adoption.jsonl"])
        == len(contents(release / "backup.zip")["adoption.jsonl"]) + 1
    )


def test_a_backup_taken_during_a_run_finishes_it_after_restoring(start, server, environment, tmp_path):
    site = Site(server, environment)
    site.start_slow_run()
    assert cvpweb(environment, "backup", tmp_path / "live.zip").returncode == 0
    server.kill()
    site.environment = environment | {"CVPWEB_DATA_DIR": str(tmp_path / "restored")}
    cvpweb(site.environment, "restore", tmp_path / "live.zip")
    start(Server, site.environment)
    assert site.outcome() == ("done", True, 1)


def test_a_damaged_backup_restores_nothing(environment, tmp_path):
    whole = RELEASES[-1] / "backup.zip"
    with zipfile.ZipFile(whole) as archive, zipfile.ZipFile(tmp_path / "short.zip", "w") as short:
        for name in archive.namelist():
            short.writestr(name, b"" if name == "runfront.jsonl" else archive.read(name))
    (tmp_path / "cut.zip").write_bytes(whole.read_bytes()[:-200])
    for damaged in ("short.zip", "cut.zip"):
        assert "not a whole cvpweb backup" in cvpweb(environment, "restore", tmp_path / damaged).stderr
    assert "Restored" in cvpweb(environment, "restore", whole).stdout


def test_an_embedded_database_is_backed_up_before_it_is_migrated(start, environment, tmp_path):
    folder = unpack(RELEASES[-1], environment)
    migrations = shutil.copytree(ROOT / "planning/migrations", tmp_path / "later_migrations")
    latest = max(path.stem for path in migrations.glob("0*.py"))
    (migrations / "9999_later.py").write_text(
        "from django.db import migrations\n"
        "class Migration(migrations.Migration):\n"
        f"    dependencies = [('planning', '{latest}')]\n"
        "    operations = [migrations.RunSQL('DELETE FROM planning_change')]\n"
    )
    server = start(
        Server, environment, [sys.executable, "-c", WITH_A_LATER_MIGRATION, str(tmp_path), "start"], cwd=ROOT
    )
    assert "The database was upgraded" in server.output
    (safety_copy,) = (folder / "backups").glob("*before-upgrade*")
    assert contents(safety_copy)["change.jsonl"]
    server.kill()
    assert "newer version of cvpweb" in cvpweb(environment, "start", "--no-browser", "--port", "0").stderr
