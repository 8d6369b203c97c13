"""Fills the database that CVPWEB_DATA_DIR names with 50 semesters. The first has 3,000 courses in 180 groups."""

import os
from dataclasses import replace
from decimal import Decimal

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "cvpweb.settings"
django.setup()

from benchmarks.semesters import seeded_semester
from planning.analysis.rules_cost import RuleSet
from planning.domain.advice.grid import build_grid
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges
from planning.models import Scenario, User
from planning.services.example import store_semester
from planning.services.plans import adoptions, runs
from planning.services.queue import execution
from planning.services.site import accounts, backups
from planning.services.what_ifs import scenarios, studies
from scripts.harness.client import PASSWORD

SEMESTERS = 50
# With 180 groups, this many sessions in a term make a front of over 5,000 plans.
LONG_TERM = 35


def fill() -> None:
    backups.migrate_safely()
    user = User(username="admin")
    user.set_password(PASSWORD)
    accounts.create_first_administrator(user=user)
    large = replace(seeded_semester(180, courses=3000), full_term_sessions=LONG_TERM)
    for seed in range(SEMESTERS):
        inputs = seeded_semester(18, seed, courses=300) if seed else large
        semester = store_semester(name=f"Semester {seed + 1}", inputs=inputs, user=user)
        run = runs.request_run(semester=semester, user=user)
        studies.run_rule_sets(semester=semester, rule_sets=RuleSet, user=user)
        for percent in () if seed else (5, 10):
            definition = ScenarioChanges({ALL: Decimal(percent)}).to_json()
            scenarios.save_scenario(
                scenario=Scenario(semester=semester, name=f"+{percent}", definition=definition), user=user
            )
        scenarios.run_scenarios(semester=semester, user=user)
        for queued in execution.queued_runs():
            execution.execute_run(queued.pk)
        run.refresh_from_db()
        result = runs.Result(run)
        adoptions.adopt(result=result, plan=build_grid(result.front).choice, user=user)


if __name__ == "__main__":
    fill()
