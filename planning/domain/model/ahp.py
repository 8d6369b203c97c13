"""Weights from pairwise comparisons: Saaty's analytic hierarchy process."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import floor, prod

import numpy as np

from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Group, Scheme

CONSISTENT_UP_TO = 0.1
LARGEST_WEIGHT = 100
# Saaty's mean inconsistency of random comparisons, by the number of things compared.
_RANDOM_INDEX = {3: 0.58, 4: 0.90, 5: 1.12, 6: 1.24, 7: 1.32, 8: 1.41, 9: 1.45, 10: 1.49}
MOST_COMPARED = max(_RANDOM_INDEX)

# Keyed by `pair_key`: how many times as much the first matters as the second. A missing pair is equal.
Judgements = Mapping[str, Fraction]


@dataclass(frozen=True)
class Axis:
    key: str
    title: str
    names: tuple[str, ...]

    def pairs(self) -> list[tuple[int, int]]:
        """None where there are too many things to compare; they then count equally."""
        return list(combinations(range(len(self.names)), 2)) if len(self.names) <= MOST_COMPARED else []

    def pair_key(self, first: int, second: int) -> str:
        return f"{self.key}.{first + 1}.{second + 1}"


@dataclass(frozen=True)
class Priorities:
    axis: Axis
    shares: tuple[float, ...]
    consistency_ratio: float

    @property
    def consistent(self) -> bool:
        return self.consistency_ratio <= CONSISTENT_UP_TO

    @property
    def by_name(self) -> list[tuple[str, float]]:
        return list(zip(self.axis.names, self.shares, strict=True))


def axes_of(scheme: Scheme) -> list[Axis]:
    return [
        Axis("band", _("Class sizes"), scheme.band_labels),
        Axis("degree", _("Degrees"), scheme.degree_names),
        Axis("category", _("Categories"), scheme.category_names),
    ]


def priorities(axis: Axis, judgements: Judgements) -> Priorities:
    """The principal eigenvector of the comparison matrix."""
    size = len(axis.names)
    matrix = np.ones((size, size))
    for first, second in axis.pairs():
        ratio = judgements.get(axis.pair_key(first, second), Fraction(1))
        matrix[first, second], matrix[second, first] = float(ratio), float(1 / ratio)
    values, vectors = np.linalg.eig(matrix)
    principal = np.argmax(values.real)
    vector = vectors[:, principal].real
    excess = max(0.0, round(float(values[principal].real) - size, 9))
    inconsistency = excess / (size - 1) / _RANDOM_INDEX[size] if size in _RANDOM_INDEX else 0.0
    return Priorities(axis, tuple((vector / vector.sum()).tolist()), inconsistency)


def group_weights(scheme: Scheme, judgements: Judgements) -> dict[Group, int]:
    relative = []
    for axis in axes_of(scheme):
        shares = priorities(axis, judgements).shares
        relative.append([share / max(shares) for share in shares])
    weights = {}
    for group in scheme.groups():
        scaled = LARGEST_WEIGHT * prod(shares[position - 1] for shares, position in zip(relative, group, strict=True))
        # The inner rounding drops floating-point noise, so that an exact half goes up on every machine.
        weights[group] = max(1, floor(round(scaled, 6) + 0.5))
    return weights


def rounding_rule() -> str:
    return _(
        "A group's weight is the product of the priorities of its class size, degree and category. The largest is "
        "scaled to %(most)d; the others are rounded to the nearest whole number, halves upwards, and never below 1."
    ) % {"most": LARGEST_WEIGHT}
