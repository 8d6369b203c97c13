import re
import subprocess
import sys
from pathlib import Path

import pytest

from planning import api

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "planning/example"
PAGE = (ROOT / "docs/api.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def listing():
    return api.read_listing(EXAMPLE / "semester.csv", bounds=EXAMPLE / "bounds.csv")


def test_the_documented_example_runs_without_settings_or_a_database(environment, tmp_path):
    code = re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
    code += "from django.conf import settings\nassert not settings.configured"
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    assert "sessions" in done.stdout
    assert not list(tmp_path.iterdir())


def test_every_name_is_documented():
    assert [name for name in api.__all__ if f"`{name}" not in PAGE] == []


def test_the_example_gives_the_papers_plans(listing):
    plans = api.find_plans(listing)
    assert (plans.recommended.sessions, plans.recommended.profit, plans.firm) == (134, 119729402, True)
    assert list(api.grid_frame(plans)["sessions"]) == [114, 134, 138, 141, 143, 146, 148, 150]
    assert api.front_frame(plans).shape == (37, 15)
    assert len(api.classes_frame(listing)) == 137
    assert api.value_plan(listing, plans.knee.by_group) == plans.knee
    assert api.value_plan(listing, dict.fromkeys(plans.knee.by_group, 1)).broken_rules


def test_flags_are_given_as_arguments():
    path = ROOT / "tests/data/listings/01_meeting_rows.csv"
    values = {"fee": 500, "wage": 60, "sessions": 8, "degree": "PhD", "category": "main", "units": 3}
    listing = api.read_listing(path, value=values, no_rules=True, floors=[0, -100000], bounds=None)
    plans = api.find_plans(listing)
    assert api.ledger_frame(listing, plans.front[0])["income"].sum() == 19500
    assert list(api.grid_frame(plans)["floor"]) == [0, -100000]


def test_the_gain_of_merging_is_that_of_its_actions():
    listing = api.read_listing(EXAMPLE / "sections.csv")
    merges = api.find_merges(listing)
    actions, best = api.actions_frame(merges), api.merges_frame(merges).iloc[-1]
    assert (actions["students"].sum(), actions["gain"].sum()) == (best["students"], best["gain"])
    merged = api.apply_merges(merges)
    kinds = api.ledger_frame(merged, api.find_plans(merged).recommended)["kind"]
    assert (kinds == "moved").sum() == len(actions) > 0
    assert api.actions_frame(merges, students=0).empty


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda listing: api.read_listing(EXAMPLE / "none.csv"), "cannot be opened"),
        (lambda listing: api.read_listing(EXAMPLE / "semester.csv", fixed=1), "--fixed=1"),
        (lambda listing: api.read_listing(EXAMPLE / "semester.csv", step=0), "greater than zero"),
        (lambda listing: api.value_plan(listing, {"1.1.2": 6}), "exactly these groups: 3.1.1"),
    ],
)
def test_bad_input_raises_one_kind_of_error(listing, call, words):
    with pytest.raises(api.PlanningError, match=words):
        call(listing)
