"""The odds that a class ends with no students, in each band, or full-size."""

from dataclasses import dataclass

import numpy as np

from planning.domain.forecast.terms import Sizes
from planning.domain.model.scheme import Scheme

# A class this far above its minimum hardly ever ends small, and gets no odds.
SAFE_MARGIN = 5


@dataclass(frozen=True)
class Outcomes:
    """Numbered from 0 for no students, through the bands, to full-size."""

    scheme: Scheme
    minimum: int  # The fewest students of a full-size class.

    @property
    def count(self) -> int:
        return len(self.scheme.bands) + 2

    def is_open(self, students: int) -> bool:
        return students < self.minimum + SAFE_MARGIN

    def of(self, sizes: Sizes) -> Sizes:
        """A small size that lies in no band counts with the next larger band, or else with the last."""
        ends = self.scheme.band_ends(self.minimum)
        return np.where(sizes == 0, 0, np.where(sizes > ends[-1], self.count - 1, np.searchsorted(ends, sizes) + 1))

    def odds(self, ends: Sizes) -> "Odds":
        return Odds(tuple(np.bincount(self.of(ends), minlength=self.count).tolist()))


def usual_outcomes(scheme: Scheme, minimum: int | None = None) -> Outcomes:
    """`minimum` is that of a class's level."""
    return Outcomes(scheme, scheme.full_size(minimum))


@dataclass(frozen=True)
class Odds:
    cases: tuple[int, ...]  # How many like cases lead to each outcome.

    @property
    def case_count(self) -> int:
        return sum(self.cases)

    @property
    def shares(self) -> list[float]:
        return [count / self.case_count for count in self.cases]

    @property
    def fills(self) -> float:
        return self.cases[-1] / self.case_count


def chance_of_more_than(seats: int, ends: list[Sizes]) -> float:
    """That several classes together end with more students than there are seats."""
    chances = np.ones(1)
    for one in ends:
        chances = np.convolve(chances, np.bincount(one) / len(one))
    return float(chances[seats + 1 :].sum())
