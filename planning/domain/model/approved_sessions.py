"""The approved sessions of a class that changes band."""

from collections import defaultdict
from collections.abc import Iterable

from planning.domain.model.scheme import Group


class ApprovedSessions:
    """Approved sessions go with class size, so a course that changes band takes those of its new neighbours.

    If it kept its own, a class shrinking from six students to two would raise the minimum of all the smallest classes.
    """

    def __init__(self, approved: Iterable[tuple[Group, int]]) -> None:
        self._by_group: dict[Group, int] = defaultdict(int)
        for group, sessions in approved:
            self._by_group[group] = max(self._by_group[group], sessions)

    def of(self, group: Group, own: int) -> int:
        if group in self._by_group:
            return self._by_group[group]
        same_band = {other: sessions for other, sessions in self._by_group.items() if other.band == group.band}
        same_category = [sessions for other, sessions in same_band.items() if other.category == group.category]
        return min(same_category or same_band.values(), default=own)
