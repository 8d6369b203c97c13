"""The example against Behmanesh and Babaei (2025)."""

from dataclasses import replace

from planning.domain.advice.grid import build_grid
from planning.domain.advice.sentences import trade_off
from planning.domain.model.inputs import Rules
from planning.services.example import fitted_semester
from tests.support.builders import front_of

TABLE_5 = {
    "3.1.1": [14, 15, 15, 15, 15, 15, 15, 15],
    "1.1.2": [6, 7, 11, 12, 12, 12, 12, 12],
    "2.1.2": [12, 12, 12, 12, 12, 12, 12, 12],
    "3.1.2": [14, 14, 14, 14, 14, 14, 14, 14],
    "1.2.2": [4, 4, 4, 6, 8, 10, 11, 12],
    "2.2.2": [9, 9, 9, 9, 9, 10, 11, 12],
    "3.2.2": [13, 13, 13, 13, 13, 13, 13, 13],
    "1.1.3": [4, 10, 10, 10, 10, 10, 10, 10],
    "2.1.3": [9, 10, 10, 10, 10, 10, 10, 10],
    "3.1.3": [10, 10, 10, 10, 10, 10, 10, 10],
    "1.2.3": [3, 10, 10, 10, 10, 10, 10, 10],
    "2.2.3": [7, 10, 10, 10, 10, 10, 10, 10],
    "3.2.3": [9, 10, 10, 10, 10, 10, 10, 10],
}


def test_table_5_group_by_group():
    front = front_of(fitted_semester())
    rows = build_grid(front).rows
    assert len(front) == 37
    assert [row.plan.sessions for row in rows] == [114, 134, 138, 141, 143, 146, 148, 150]
    assert {group.id: [row.plan.by_group[group] for row in rows] for group in front.groups} == TABLE_5
    assert [row.floor for row in rows] == [*range(136663402, 0, -20000000), 0]


def test_table_7_without_the_rules():
    front = front_of(replace(fitted_semester(), rules=Rules(size=False, degree=False)))
    assert len(front) == 40
    assert [row.plan.sessions for row in build_grid(front).rows] == [114, 134, 138, 142, 144, 147, 149, 152]


def test_the_choice():
    inputs = fitted_semester()
    front = front_of(inputs)
    grid = build_grid(front)
    assert (grid.choice.sessions, grid.choice.profit, round(float(grid.crowding), 6)) == (134, 119729402, 0.959357)
    assert trade_off(grid.choice, front, inputs) == "20 more sessions for 12% of the profit"
