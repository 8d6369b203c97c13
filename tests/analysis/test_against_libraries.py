from decimal import Decimal
from fractions import Fraction
from random import Random

import moocore
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import fdtrc
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

from planning.analysis.anova import chance_of_larger_f, two_way_anova
from planning.analysis.comparison import verdict
from planning.analysis.indicators import coverage, hypervolume, spacing

POINTS = st.lists(st.tuples(st.integers(0, 8), st.integers(-3, 8).map(Decimal)), min_size=1, max_size=10)


@given(POINTS)
def test_hypervolume_against_moocore(points):
    floats = [[float(value) for value in point] for point in points]
    assert hypervolume(points) == moocore.hypervolume(floats, ref=[0, 0], maximise=True)


@given(POINTS, POINTS)
def test_coverage_against_its_definition(points, others):
    beaten = [other for other in others if any(a >= other[0] and b >= other[1] and (a, b) != other for a, b in points)]
    assert coverage(points, others) == Fraction(len(beaten), len(others))


def test_spacing_of_even_equal_and_single_points():
    even = [(sessions, Decimal(-sessions)) for sessions in range(5)]
    assert [spacing(points) for points in (even, even[:1] * 3, even[:1])] == [0, 0, None]


@pytest.mark.parametrize("error_df", [1, 2, 5, 19, 99, 499])
def test_the_f_distribution_against_scipy(error_df):
    for df in (1, error_df):
        for ratio in (0, 1e-12, 0.01, 0.5, 1, 1.1, 4, 30, 1e4, 1e12, 1e60):
            theirs = pytest.approx(fdtrc(df, error_df, ratio), rel=1e-9, abs=1e-290)
            assert chance_of_larger_f(ratio, df, error_df) == theirs


@pytest.mark.parametrize("count", [2, 3, 7, 20])
def test_anova_against_statsmodels(count):
    random = Random(count)
    pairs = [(random.gauss(10, 3), random.gauss(12, 3)) for _ in range(count)]
    rows = [(instance, model, value) for instance, pair in enumerate(pairs) for model, value in enumerate(pair)]
    theirs = anova_lm(
        ols("value ~ C(model) + C(instance)", pd.DataFrame(rows, columns=["instance", "model", "value"])).fit()
    )
    for ours, row in zip(two_way_anova(pairs).sources.values(), theirs.to_numpy().tolist(), strict=True):
        stated = [value for value in (ours.df, ours.ss, ours.ms, ours.f, ours.p) if value is not None]
        assert stated == pytest.approx([value for value in row if not pd.isna(value)])


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ([(1, 2)], "at least two semesters"),
        ([(1, 1), (5, 5)], "nothing to test"),
        ([(2, 1), (6, 5)], "higher here, by the very same amount"),
        ([(1, 11), (5, 15), (2, 13)], "higher there, by more than chance"),
        ([(1, 2), (5, 3)], "no more than chance"),
    ],
)
def test_every_outcome_has_a_verdict(pairs, words):
    assert words in verdict(two_way_anova(pairs), "here", "there")
