from fractions import Fraction

import pytest

from planning.domain.model import ahp
from planning.domain.model.scheme import Group, Scheme


def judged(*upper_triangle):
    axis = ahp.Axis("x", "", tuple("ABCDEFG"[: len(upper_triangle) + 1]))
    ratios = map(Fraction, " ".join(upper_triangle).split())
    return ahp.priorities(axis, {axis.pair_key(*pair): ratio for pair, ratio in zip(axis.pairs(), ratios, strict=True)})


def test_the_drinks_example():
    """Saaty (2008), Int. J. Services Sciences 1(1), as the AHPy documentation reproduces it."""
    found = judged("9 5 2 1 1 1/2", "1/3 1/9 1/9 1/9 1/9", "1/3 1/4 1/3 1/9", "1/2 1 1/3", "2 1/2", "1/3")
    assert [round(share, 3) for share in found.shares] == [0.177, 0.019, 0.042, 0.116, 0.190, 0.129, 0.327]
    assert round(found.consistency_ratio, 3) == 0.022
    assert found.consistent


def test_comparisons_that_agree_and_that_go_round_in_a_circle():
    agreeing = judged("2 4", "2")
    assert agreeing.shares == pytest.approx((4 / 7, 2 / 7, 1 / 7))
    assert agreeing.consistency_ratio == 0
    assert not judged("3 1/3", "3").consistent


def test_rounding_to_whole_weights():
    extreme = {
        "degree.1.2": Fraction(8),
        **dict.fromkeys(["band.1.2", "band.1.3", "category.1.2", "category.1.3"], Fraction(9)),
    }
    weights = ahp.group_weights(Scheme(), extreme)
    # 100, 100 ÷ 8 = 12.5, 100 ÷ 9 = 11.1 and 100 ÷ 648 = 0.15.
    assert [weights[Group.parse(key)] for key in ("1.1.1", "1.2.1", "2.1.1", "3.2.3")] == [100, 13, 11, 1]
