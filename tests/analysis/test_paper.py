"""Tables 8 to 11 of Behmanesh and Babaei (2025), from its Tables 6 and 7. Misprints are held to their right values."""

import csv
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from planning.analysis.anova import two_way_anova
from planning.analysis.comparison import indicators_by_front
from planning.analysis.indicators import crowding_choice
from planning.analysis.rules_cost import RuleSet, costs_of_rules
from planning.analysis.study import SemesterStudy, Study
from planning.domain.model.inputs import Rules
from planning.domain.model.problem import build_problem
from planning.importing.lists.fronts import read_fronts
from planning.services.example import fitted_semester
from planning.tables.table import ReadOptions
from tests.support.builders import DATA, front_of

FRONTS, _notices = read_fronts((DATA / "fronts.csv").read_bytes(), ReadOptions())
OURS = indicators_by_front(FRONTS)
PRINTED = {(row["instance"], row["model"]): row for row in csv.DictReader((DATA / "table8.csv").read_text().split())}


def test_table_8_hypervolume():
    ours = {key: found.hypervolume for key, found in OURS.items()}
    ours["7", "2"] = round(ours["7", "2"], -6)
    assert len(ours) == 13
    assert ours == {key: Decimal(PRINTED[key]["hypervolume"]) for key in ours}


def test_table_8_coverage():
    ours = {key: round(float(found.coverage), 3) for key, found in OURS.items() if found.coverage is not None}
    assert len(ours) == 12
    assert {key: value for key, value in ours.items() if value != float(PRINTED[key]["coverage"])} == {
        ("3", "2"): 0.778
    }


def test_table_8_spacing():
    assert round(OURS["1", "1"].spacing, 4) == 0.1453
    assert all(abs(found.spacing - float(PRINTED[key]["spacing"])) < 0.005 for key, found in OURS.items())


@pytest.mark.parametrize(
    ("indicator", "f", "p"), [("hypervolume", 7.55, 0.033), ("coverage", 137.84, 0.0), ("spacing", 5.36, 0.06)]
)
def test_table_9(indicator, f, p):
    table = two_way_anova([[Decimal(PRINTED[instance, model][indicator]) for model in "12"] for instance in "1234567"])
    assert (round(table.model.f, 2), round(table.model.p, 3), table.error.df) == (f, p, 6)


def test_table_10():
    choices = (crowding_choice(FRONTS[instance, "1"]) for instance in "123456")
    # For instances 3 and 4 the paper prints 1.439708 and 0.923843.
    assert [(point[0], round(float(distance), 6)) for point, distance in choices] == [
        (134, 0.959357), (144, 0.790692), (144, 0.892455), (165, 0.847708), (159, 0.913219), (157, 1.044833),
    ]  # fmt: skip


def test_where_the_paper_has_fewer_sessions_without_the_rules():
    impossible = [
        instance
        for instance in "123456"
        for ruled, free in zip(FRONTS[instance, "1"], FRONTS[instance, "2"], strict=True)
        if free[0] < ruled[0]
    ]
    assert impossible == ["2", "4", "6"]


def test_the_example_gives_instance_1_from_its_courses():
    inputs = fitted_semester()
    fronts = {
        RuleSet.BOTH: front_of(inputs),
        RuleSet.NONE: front_of(replace(inputs, rules=Rules(size=False, degree=False))),
    }
    cost = costs_of_rules(fronts)[RuleSet.BOTH]
    assert cost.on_grid == (OURS["1", "1"], OURS["1", "2"])
    session_costs = {totals.group: totals.session_cost for totals in build_problem(inputs).groups}
    study = Study([SemesterStudy("", cost, session_costs)])
    responses = {response.group.id: response for response in study.group_responses()}
    # Columns 1, 3 and 8 of Table 5.
    assert [responses[group].changes[:2] for group in ("1.1.2", "1.2.2", "1.2.3")] == [(5, 1), (0, 8), (7, 0)]
    assert sum(response.cost_share for response in responses.values()) == pytest.approx(1)
    assert study.share_at_split() == Fraction(96663402, 136663402)


def test_the_printed_spacing_of_eight_points_takes_its_mean_over_eight():
    for key, points in FRONTS.items():
        if len(points) == 8:
            scaled = np.array(points, float) / np.ptp(np.array(points, float), axis=0)
            gaps = np.linalg.norm(np.diff(scaled, axis=0), axis=1)
            as_printed = np.sqrt(((gaps - gaps.sum() / 8) ** 2).mean())
            assert as_printed == pytest.approx(float(PRINTED[key]["spacing"]), abs=0.001), key
