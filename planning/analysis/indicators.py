"""Measures of a set of (sessions, profit) points, both maximised: equations 15 to 19 of the paper."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from math import hypot
from statistics import fmean
from typing import NamedTuple

from planning.domain.advice.grid import crowding_distances, least_crowded
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _

Point = tuple[int | Decimal, Decimal]


class IndicatorHelp(NamedTuple):
    label: str
    question: str
    how_to_read: str


def indicator_help() -> dict[str, IndicatorHelp]:
    return {
        "hypervolume": IndicatorHelp(
            _("Hypervolume"),
            _("Are the plans better overall?"),
            _("The area under the curve of best plans, in sessions times money. More means better plans overall."),
        ),
        "coverage": IndicatorHelp(
            _("Coverage"),
            _("Does one side beat the other more often?"),
            _("The share of the other side's plans that one of this side's plans beats. More is better."),
        ),
        "spacing": IndicatorHelp(
            _("Spacing"),
            _("Are the choices more evenly spread?"),
            _("How unevenly the plans are spread along the curve. 0 is perfectly even; less is better."),
        ),
    }


@dataclass(frozen=True)
class Indicators:
    spacing: float | None
    coverage: Fraction | None  # None without a partner.
    hypervolume: Decimal


def indicators(points: Sequence[Point], partner: Sequence[Point] | None) -> Indicators:
    return Indicators(spacing(points), coverage(points, partner) if partner else None, hypervolume(points))


@exact
def by_falling_profit(points: Sequence[Point]) -> list[Point]:
    return sorted(points, key=lambda point: (-point[1], point[0]))


@exact
def spacing(points: Sequence[Point]) -> float | None:
    """The standard deviation of the gaps between neighbours, each axis scaled to 0-1. None for a single point."""
    if len(points) < 2:
        return None
    spans = [float(max(axis) - min(axis)) or 1.0 for axis in zip(*points, strict=True)]
    gaps = [
        hypot(float(second[0] - first[0]) / spans[0], float(second[1] - first[1]) / spans[1])
        for first, second in pairwise(by_falling_profit(points))
    ]
    mean = fmean(gaps)
    return float(fmean((gap - mean) ** 2 for gap in gaps) ** 0.5)


@exact
def hypervolume(points: Sequence[Point]) -> Decimal:
    """From the reference point (0, 0), so plans that make no profit add nothing."""
    area = reached = ZERO
    for sessions, profit in by_falling_profit(points):
        if profit > 0 and sessions > reached:
            area += (sessions - reached) * profit
            reached = Decimal(sessions)
    return area


def coverage(points: Sequence[Point], others: Sequence[Point]) -> Fraction:
    """The share of `others` that some point strictly dominates."""
    ordered = sorted(points)
    # From each position on: the highest profit, and the most sessions that come with it.
    best = list(accumulate(((profit, sessions) for sessions, profit in reversed(ordered)), max))[::-1]
    starts = [sessions for sessions, _profit in ordered]
    beaten = sum(
        (index := bisect_left(starts, sessions)) < len(best) and best[index] > (profit, sessions)
        for sessions, profit in others
    )
    return Fraction(beaten, len(others))


def crowding_choice(points: Sequence[Point]) -> tuple[Point, Fraction | None]:
    """With fewer than three points, the most profitable one and no distance."""
    ordered = by_falling_profit(points)
    distances = crowding_distances(ordered)
    index = least_crowded(distances)
    if index is None:
        return max(points, key=lambda point: point[::-1]), None
    return ordered[index], distances[index]
