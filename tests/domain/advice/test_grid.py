from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from planning.domain.advice.grid import build_grid, crowding_distances, default_step
from planning.domain.advice.sentences import result_notices, trade_off, why_chosen
from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Inputs
from planning.domain.model.problem import build_problem
from tests.support.builders import front_through


def floors_of(*points, **options):
    return [(row.floor, row.plan.sessions) for row in build_grid(front_through(*points), **options).rows]


@pytest.mark.parametrize(
    ("top", "lowest", "step"),
    [
        (136663402, -5, 20000000),
        (700, 0, 100),
        (1000, 825, 25),
        (35, -9, 5),
        (60, 0, 10),
        (-100, -240, 20),
        (5, 5, None),
    ],
)
def test_default_step(top, lowest, step):
    assert default_step(Decimal(top), Decimal(lowest)) == step


def test_floors_end_at_zero_when_later_plans_lose():
    assert floors_of((1, 100), (2, 55), (3, 5), (4, -50), step=Decimal(40)) == [(100, 1), (60, 1), (20, 2), (0, 3)]


def test_floors_end_with_the_first_that_admits_the_last_plan():
    assert floors_of((1, 100), (2, 75), step=Decimal(20)) == [(100, 1), (80, 1), (60, 2)]


def test_without_any_profit_the_floors_run_down_to_the_lowest():
    front = front_through((1, -10), (2, -35))
    grid = build_grid(front, step=Decimal(10))
    assert [row.floor for row in grid.rows] == [-10, -20, -30, -35]
    assert result_notices(front, grid, build_problem(Inputs(())), Inputs(()))[0].startswith(
        "No plan makes a profit. The best one loses 10."
    )


def test_given_floors_are_sorted_and_unreachable_ones_named():
    grid = build_grid(front_through((1, 100), (2, 50)), floors=map(Decimal, [0, 200, 100, 0]))
    assert [row.floor for row in grid.rows] == [100, 0]
    assert grid.unreachable_floors == (200,)


def test_a_tie_goes_to_the_higher_profit():
    grid = build_grid(front_through((1, 30), (2, 20), (3, 10), (4, 0)), step=Decimal(10))
    assert [row.crowding for row in grid.rows] == [None, Fraction(4, 3), Fraction(4, 3), None]
    assert grid.choice.sessions == 2


def test_with_two_rows_the_most_profitable_plan_is_chosen():
    grid = build_grid(front_through((1, 30), (2, 20), (3, 10)), floors=[Decimal(20), Decimal(10)])
    assert (grid.choice.sessions, grid.crowding) == (1, None)
    assert "fewer than three" in why_chosen(grid)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"step": Decimal(0)}, "greater than zero"),
        ({"step": Decimal("0.0001")}, "Choose a larger step"),
        ({"floors": [Decimal(101)]}, "the highest profit is 100"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(PlanningError, match=message):
        build_grid(front_through((1, 100), (2, 0)), **options)


@pytest.mark.parametrize(
    ("index", "sentence"),
    [
        (0, "The most profitable plan"),
        (1, "1 more session for 0.1% of the profit"),
        (2, "5 more sessions for 50% of the profit"),
        (3, "6 more sessions for 1,200 more in wages"),
    ],
)
def test_trade_off(index, sentence):
    front = front_through((10, 1000), (11, 999), (15, 500), (16, -200))
    assert trade_off(front[index], front, Inputs(())) == sentence


def test_crowding_distances_are_the_exact_sums_of_shares():
    random = Random(1)
    for _ in range(200):
        widest = random.choice([0, 3, 10**35])
        points = [
            (
                random.randint(0, random.choice([0, 9])),
                Decimal(f"{random.randint(-widest, widest)}E{random.randint(-6, 2)}"),
            )
            for _ in range(random.randint(0, 6))
        ]
        axes = [list(map(Fraction, axis)) for axis in zip(*points, strict=True) if len(set(axis)) > 1]
        assert crowding_distances(points) == [
            sum(abs(axis[at + 1] - axis[at - 1]) / (max(axis) - min(axis)) for axis in axes)
            if 0 < at < len(points) - 1
            else None
            for at in range(len(points))
        ]
