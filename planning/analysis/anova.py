"""Two-way analysis of variance without replication, with exact sums of squares."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import mpmath

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Source:
    """F and p are None for the error, and wherever there is no error variance to divide by."""

    df: int
    ss: float
    ms: float
    f: float | None = None
    p: float | None = None


@dataclass(frozen=True)
class Anova:
    model: Source
    instance: Source
    error: Source
    mean_difference: Fraction  # The second model's mean less the first's.

    @property
    def sources(self) -> dict[str, Source]:
        return {"model": self.model, "instance": self.instance, "error": self.error}


def two_way_anova(pairs: Sequence[Sequence[Decimal | Fraction | float]]) -> Anova | None:
    """One pair for each instance: its value under each of two models. None for fewer than two instances."""
    count = len(pairs)
    if count < 2:
        return None
    # With two models, the model's effect and the error lie in the differences, and the instances' in the sums.
    differences = [Fraction(second) - Fraction(first) for first, second in pairs]
    sums = [Fraction(second) + Fraction(first) for first, second in pairs]
    mean_difference = sum(differences, Fraction(0)) / count
    error_squares, error_df = _squared_deviations(differences) / 2, count - 1

    def source(squares: Fraction, df: int) -> Source:
        if not error_squares:
            return Source(df, float(squares), float(squares / df))
        ratio = float(squares / df / (error_squares / error_df))
        return Source(df, float(squares), float(squares / df), ratio, chance_of_larger_f(ratio, df, error_df))

    return Anova(
        model=source(count * mean_difference**2 / 2, 1),
        instance=source(_squared_deviations(sums) / 2, count - 1),
        error=Source(error_df, float(error_squares), float(error_squares / error_df)),
        mean_difference=mean_difference,
    )


def chance_of_larger_f(ratio: float, df: int, error_df: int) -> float:
    """The upper tail of the F distribution."""
    # A context of its own, because mpmath changes the shared one's precision while it works, whatever the thread.
    precise = mpmath.MPContext()
    precise.dps = 30
    share = error_df / (error_df + df * precise.mpf(ratio))
    return float(precise.betainc(error_df / 2, df / 2, 0, share, regularized=True))


def _squared_deviations(values: list[Fraction]) -> Fraction:
    mean = sum(values, Fraction(0)) / len(values)
    return sum(((value - mean) ** 2 for value in values), Fraction(0))
