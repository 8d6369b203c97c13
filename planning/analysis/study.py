"""The cost of the rules over several semesters that share a currency and a classification."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import pandas as pd

from planning.analysis.anova import Anova
from planning.analysis.comparison import anova_by_indicator, verdict
from planning.analysis.rules_cost import RulesCost
from planning.domain.advice.grid import Grid, build_grid
from planning.domain.common.cached import cached_property
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Group, in_table_order

_SPLIT_ROW = 2


@dataclass(frozen=True)
class SemesterStudy:
    name: str
    cost: RulesCost
    session_costs: Mapping[Group, Decimal]

    @cached_property
    def grid(self) -> Grid:
        """The grid of the Plans page, so that both name the same choice."""
        return build_grid(self.cost.ruled)

    @property
    def split_row(self) -> int:
        return min(_SPLIT_ROW, len(self.cost.rows) - 1)


class GroupResponse(NamedTuple):
    """A row of Table 11: means over the semesters, with 0 for a semester in which the group has no courses."""

    group: Group
    cost_share: float
    ruled_early: float
    ruled_late: float
    free_early: float
    free_late: float

    @property
    def changes(self) -> tuple[float, ...]:
        return self[2:]


class TrendPoint(NamedTuple):
    name: str
    courses: int
    sessions: int
    profit: Decimal
    adopted: bool  # Otherwise it is the recommended plan.
    current: bool = True  # Otherwise the semester has changed since that was found.

    @property
    def label(self) -> str:
        if self.adopted:
            return _("Adopted")
        return _("Recommended") if self.current else _("Recommended, out of date")


def response_titles() -> list[str]:
    return [_("With rules, A"), _("With rules, B"), _("Without, A"), _("Without, B")]


@dataclass(frozen=True)
class Study:
    semesters: Sequence[SemesterStudy]

    @cached_property
    def anova(self) -> dict[str, Anova | None]:
        return anova_by_indicator([semester.cost.on_grid for semester in self.semesters])

    def verdicts(self) -> dict[str, str]:
        return {name: verdict(table, _("with the rules"), _("without the rules")) for name, table in self.anova.items()}

    def mean_sessions_lost(self) -> Fraction:
        costs = [semester.cost.rows for semester in self.semesters]
        means = (Fraction(sum(row.sessions_lost for row in rows), len(rows)) for rows in costs)
        return sum(means, Fraction(0)) / len(costs)

    def share_at_split(self) -> Fraction | None:
        """The mean share of the top profit at the third floor, over the semesters that can make a profit."""
        shares = [
            Fraction(semester.cost.floors[semester.split_row]) / Fraction(top)
            for semester in self.semesters
            if (top := semester.cost.floors[0]) > 0
        ]
        return sum(shares, Fraction(0)) / len(shares) if shares else None

    def group_responses(self) -> list[GroupResponse]:
        frames = [_responses(semester) for semester in self.semesters]
        means = pd.concat(frames).groupby(level=0).sum() / len(frames)
        by_id = dict(zip(means.index, means.to_numpy().tolist(), strict=True))
        return [GroupResponse(group, *by_id[group.id]) for group in in_table_order(map(Group.parse, by_id))]


def _responses(semester: SemesterStudy) -> pd.DataFrame:
    first, split, last = (semester.cost.rows[index] for index in (0, semester.split_row, -1))
    total = float(sum(semester.session_costs.values())) or 1.0
    steps = [(first.ruled, split.ruled), (split.ruled, last.ruled), (first.free, split.free), (split.free, last.free)]
    rows = [
        [float(cost) / total, *(after.by_group[group] - before.by_group[group] for before, after in steps)]
        for group, cost in semester.session_costs.items()
    ]
    return pd.DataFrame(rows, index=[group.id for group in semester.session_costs])
