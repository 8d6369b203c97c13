"""Runs with merges as release 1.1.1 stored them, each with the figures that it showed for one plan."""

import json
from decimal import Decimal

import pytest

from planning.domain.model import snapshot
from planning.domain.model.ledger import ledger_of, totals_of
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group
from tests.support.builders import DATA

RUNS = json.loads((DATA / "merging/runs-1.1.1.json").read_text())


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run["name"])
def test_the_ledger_has_the_figures_that_were_shown(run):
    inputs = snapshot.thaw(run["frozen"])
    plan = build_problem(inputs).value({Group.parse(group): count for group, count in run["plan"].items()})
    totals = totals_of(ledger_of(inputs, plan.sessions_of))
    shown = tuple(Decimal(run[name]) for name in ("income", "wages", "profit", "gain"))
    assert (totals.income, totals.wages, totals.profit, inputs.applied.gain) == shown
    assert plan.profit == totals.profit
    assert snapshot.thaw(json.loads(json.dumps(snapshot.freeze(inputs)))) == inputs
