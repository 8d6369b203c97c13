"""Corrections through the real commands: on PostgreSQL, through a backup, and from what 1.1.1 stored."""

import json
import subprocess
import sys
import zipfile

import pytest

from scripts.environment import ROOT
from scripts.harness.processes import Postgres
from tests.support.again import SECOND_WEEK, WEEK2
from tests.support.builders import DATA
from tests.support.commands import cvpweb

# Made by 1.1.1: the first week with its six corrections, with Pottery added and Calculus deleted.
EARLIER_BACKUP = DATA / "again" / "backup-1.1.1.zip"

MAKE_A_WAGE_RISE_REAL = """
from decimal import Decimal
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges
from planning.models import Scenario, User
from planning.services.what_ifs import scenarios
from tests.support.again import corrected_first_week
user = User.objects.create(username="admin", is_superuser=True)
changes = ScenarioChanges(wage_percent={ALL: Decimal(10)})
scenario = Scenario(semester=corrected_first_week(user), name="Rise", definition=changes.to_json())
scenarios.save_scenario(scenario=scenario, user=user)
scenarios.promote(scenario=scenario, user=user)
"""
SHOW = """
import json
from planning.models import Semester
from tests.support.again import planned
semester = Semester.objects.get()
wages = {name.split()[-1]: float(wage) for name, wage in semester.records.values_list("name", "wage")}
classes = {key: [float(value) for value in values] for key, values in planned(semester).items()}
disputed = [str(one) for one in semester.corrections.filter(latest__isnull=False)]
print(json.dumps({"classes": classes, "wages": wages, "disputed": disputed}))
"""


def run(environment, code):
    program = "import django.core.management; django.setup()\n" + code
    settings = environment | {"DJANGO_SETTINGS_MODULE": "cvpweb.settings"}
    done = subprocess.run(
        [sys.executable, "-c", program], env=settings, cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout or "null")


@pytest.fixture
def second_week(tmp_path):
    (tmp_path / "week2.csv").write_bytes(WEEK2)
    return tmp_path / "week2.csv"


def test_a_scenario_made_real_holds_through_backup_restore_and_import(start, environment, tmp_path, second_week):
    postgres = start(Postgres)
    first, second = (environment | {"CVPWEB_DATABASE_URL": postgres.new_database()} for _database in range(2))
    run(first, "django.core.management.call_command('migrate', verbosity=0)" + MAKE_A_WAGE_RISE_REAL)
    cvpweb(first, "backup", tmp_path / "backup.zip")
    assert "Restored" in cvpweb(second, "restore", tmp_path / "backup.zip").stdout
    assert "1 added, 2 changed, 0 removed" in cvpweb(second, "import", "Autumn", second_week).stdout
    shown = run(second, SHOW)
    risen = {key: [students, units, wage * 11 / 10] for key, (students, units, wage) in SECOND_WEEK.items()}
    assert shown["classes"] == risen
    assert shown["wages"]["Calculus"] == 66


def test_what_1_1_1_stored_holds_and_an_unsure_value_is_flagged(environment, second_week):
    cvpweb(environment, "restore", EARLIER_BACKUP)
    assert (
        "Wage: the registrar now has 60. The correction to 70"
        in cvpweb(environment, "import", "Autumn", second_week).stderr
    )
    shown = run(environment, SHOW)
    assert shown["classes"] == {key: list(values) for key, values in SECOND_WEEK.items()} | {"Pottery": [3, 2, 45]}
    assert "Calculus" not in shown["wages"]
    assert shown["disputed"] == ["value wage"]


STATE = """
import json
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
print(json.dumps([connection.introspection.table_names(), sorted(MigrationRecorder(connection).applied_migrations())]))
"""


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_failed_restore_of_an_older_backup_leaves_the_database_as_it_was(start, environment, tmp_path, database):
    if database == "postgresql":
        environment |= {"CVPWEB_DATABASE_URL": start(Postgres).new_database()}
    with zipfile.ZipFile(EARLIER_BACKUP) as archive, zipfile.ZipFile(tmp_path / "short.zip", "w") as short:
        for name in archive.namelist():
            short.writestr(name, b"" if name == "change.jsonl" else archive.read(name))
    before = run(environment, "django.core.management.call_command('migrate', verbosity=0)" + STATE)
    assert "Nothing was restored" in cvpweb(environment, "restore", tmp_path / "short.zip").stderr
    assert run(environment, STATE) == before
