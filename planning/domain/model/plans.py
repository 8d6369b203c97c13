from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from planning.domain.common.limits import MAX_SESSIONS
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Group

TYPED = "typed-"


def typed_ref(by_group: Mapping[Group, int]) -> str:
    """A plan spelt out, so that it has an address without being stored."""
    return TYPED + bytes(by_group[group] for group in sorted(by_group)).hex()


def typed_sessions(ref: str, groups: Collection[Group]) -> dict[Group, int] | None:
    """None if the reference is not a plan for these groups."""
    try:
        found = dict(zip(sorted(groups), bytes.fromhex(ref.removeprefix(TYPED)), strict=True))
    except ValueError:
        return None
    return {group: found[group] for group in groups} if max(found.values()) <= MAX_SESSIONS else None


@dataclass(frozen=True)
class Plan:
    sessions: int  # The weighted total, which also identifies a plan within its front.
    profit: Decimal
    by_group: Mapping[Group, int]
    typed: bool = False  # It is not one of its run's front, so its total does not identify it.

    @property
    def ref(self) -> int | str:
        """What names the plan in an address."""
        return typed_ref(self.by_group) if self.typed else self.sessions

    def sessions_of(self, course: PlannedClass) -> int:
        """What a class gets. Ask this and not `by_group`, which knows nothing of exceptions."""
        return self.by_group[course.group] if course.own_sessions is None else course.own_sessions

    def by_id(self) -> dict[str, int]:
        return {group.id: sessions for group, sessions in self.by_group.items()}


@dataclass(frozen=True)
class Front:
    """The best trade-offs, by rising sessions and so by falling profit. Never empty.

    In a front that is not complete every plan keeps the rules, but better plans may exist.
    """

    groups: tuple[Group, ...]
    sessions: tuple[int, ...]
    profits: tuple[Decimal, ...]
    table: bytes  # One byte for each plan and group, so that a Plan is built only when asked for.
    complete: bool = True

    def __len__(self) -> int:
        return len(self.sessions)

    def __getitem__(self, index: int) -> Plan:
        index = range(len(self))[index]
        row = self.table[index * len(self.groups) : (index + 1) * len(self.groups)]
        return Plan(self.sessions[index], self.profits[index], dict(zip(self.groups, row, strict=True)))

    def __iter__(self) -> Iterator[Plan]:
        return (self[index] for index in range(len(self)))

    def points(self) -> list[tuple[int, Decimal]]:
        return list(zip(self.sessions, self.profits, strict=True))

    def with_sessions(self, sessions: int) -> Plan | None:
        plan = self.with_at_least_sessions(sessions)
        return plan if plan and plan.sessions == sessions else None

    def place(self, plan: Plan) -> Plan:
        """The plan, marked as typed unless it is one of these."""
        listed = self.with_sessions(plan.sessions)
        return listed if listed and listed.by_group == plan.by_group else replace(plan, typed=True)

    def with_at_least_sessions(self, sessions: int) -> Plan | None:
        """The most profitable plan that has this many sessions or more."""
        index = bisect_left(self.sessions, sessions)
        return self[index] if index < len(self) else None

    def with_at_least_profit(self, profit_floor: Decimal) -> Plan | None:
        """The plan with most sessions whose profit reaches the floor."""
        reaching = bisect_right(self.profits, profit_floor.copy_negate(), key=Decimal.copy_negate)
        return self[reaching - 1] if reaching else None
