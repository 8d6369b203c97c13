"""Adding dense, sparse and huge fronts, against trying every sum."""

from itertools import accumulate
from random import Random

import numpy as np
import pytest

from planning.domain.common import limits
from planning.domain.common.errors import PlanningError
from planning.solver import summing


def seeded_fronts(seed, step, scale):
    random = Random(seed)
    return [
        [list(accumulate(random.randint(1, step) * factor for _ in range(count))) for factor in (1, scale)]
        for count in (300, 40, 7, 2)
    ]


def add_up(fronts, kind):
    return summing.add_up([(np.array(s), np.array(c, kind)) for s, c in fronts], kind, lambda share: None)


@pytest.mark.parametrize(
    ("step", "scale", "kind"),
    [(2, 1, np.int64), (9, 1, np.int64), (1000, 1, np.int64), (2, 2**52, np.int64), (5, 10**20, object)],
)
@pytest.mark.parametrize("seed", range(3))
def test_no_best_sum_is_passed_over(seed, step, scale, kind):
    fronts, best = seeded_fronts(seed, step, scale), [(0, 0)]
    for front in fronts:
        sums = sorted((-s - more, c + cost) for s, c in best for more, cost in zip(*front, strict=True))
        best = []
        for sessions, cost in sums:
            if not best or cost < best[-1][1]:
                best.append((-sessions, cost))
    sessions, costs, picks = add_up(fronts, kind)
    assert list(zip(sessions.tolist(), costs.tolist(), strict=True)) == best[::-1]
    assert sum(np.array(fronts[index][1], kind)[picked] for index, picked in picks).tolist() == costs.tolist()


@pytest.mark.parametrize("sign", [1, -1])
def test_ties_go_the_same_way_with_and_without_slots(monkeypatch, sign):
    fronts = [(sessions, [sign * cost for cost in costs][::sign]) for sessions, costs in seeded_fronts(0, 3, 1)]
    in_slots = [picked.tolist() for _index, picked in add_up(fronts, np.int64)[2]]
    monkeypatch.setattr(summing, "_SLOTS_FOR_A_POINT", -1)
    assert [picked.tolist() for _index, picked in add_up(fronts, np.int64)[2]] == in_slots


def test_too_many_plans_are_refused(monkeypatch):
    assert limits.MAX_OPEN_SESSIONS < limits.MAX_PLANS, "Without weights, the limit must be out of reach."
    monkeypatch.setattr(summing, "MAX_PLANS", 299)
    with pytest.raises(PlanningError, match="more than 299 best plans"):
        add_up(seeded_fronts(0, 2, 1), np.int64)
