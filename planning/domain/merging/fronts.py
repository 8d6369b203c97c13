"""The best trade-offs between students affected and money gained."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from struct import unpack_from

from planning.domain.merging.case import Action, MergeCase

# In a front's table, FIRST_HOST + n is the n-th class with the mover's code.
STAYS, CLOSES, FIRST_HOST = range(3)


@dataclass(frozen=True)
class MergeFront:
    """By rising students and gain. The first point has just the accepted actions.

    In a front that is not complete every point keeps the rules, but better ones may exist.
    """

    movers: tuple[int, ...]
    students: tuple[int, ...]
    gains: tuple[Decimal, ...]
    table: bytes  # Two bytes for each point and mover, the low one first.
    complete: bool = True
    keeping_costs: Mapping[int, Decimal] = field(default_factory=dict)  # The most gain forgone, by kept class.
    proven_up_to: int = 0  # In a partial front, the points with at most this many students are the best possible.

    def __len__(self) -> int:
        return len(self.students)

    def index_within(self, students: int) -> int:
        """The point with most gain that affects no more students than this, or else the first."""
        return max(0, bisect_right(self.students, students) - 1)

    def actions(self, index: int, case: MergeCase) -> list[Action]:
        count = len(self.movers)
        row = unpack_from(f"<{count}H", self.table, range(len(self))[index] * count * 2)
        return [*case.accepted, *actions_in(self.movers, row, case)]


def actions_in(movers: Sequence[int], row: Sequence[int], case: MergeCase) -> list[Action]:
    return [
        Action(mover, None if value == CLOSES else case.by_code[case.members[mover].code][value - FIRST_HOST].id)
        for mover, value in zip(movers, row, strict=True)
        if value != STAYS
    ]
