"""The sessions that a plan gives any class at any size, also in a group that had no classes when it was made."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Protocol

from planning.domain.model.inputs import Bounds, Rules
from planning.domain.model.ledger import Line, LineKind, class_line
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan
from planning.domain.model.problem import Problem
from planning.domain.model.rules import Link, is_held_below, links_between
from planning.domain.model.scheme import Group, Scheme


class Policy(Protocol):
    """What the institute has set. `Inputs` and `MergeCase` both have it."""

    @property
    def scheme(self) -> Scheme: ...

    @property
    def full_term_sessions(self) -> int: ...

    @property
    def rules(self) -> Rules: ...

    @property
    def bounds(self) -> Mapping[Group, Bounds]: ...

    @property
    def minimums(self) -> Mapping[Group, int]: ...


class Grouped(Protocol):
    """A class that is or was small. One that never was has no group."""

    @property
    def students(self) -> int: ...

    @property
    def group(self) -> Group | None: ...

    @property
    def own_sessions(self) -> int | None: ...

    @property
    def minimum(self) -> int | None: ...


def group_at(taught: Grouped, students: int, scheme: Scheme) -> Group | None:
    """Its group at this size, or None if it is then full-size. A size between two bands counts as the larger band."""
    if taught.group and (band := scheme.band_up_to(students, taught.minimum)):
        return Group(band, taught.group.degree, taught.group.category)
    return None


class ClassSessions:
    def __init__(self, by_group: Mapping[Group, int], policy: Policy) -> None:
        """`by_group` is the plan: the sessions of each group that had classes."""
        self.by_group, self.policy = by_group, policy
        self._known = dict(by_group)

    def of(self, taught: Grouped, students: int | None = None) -> int:
        """At its own size, or another."""
        group = group_at(taught, taught.students if students is None else students, self.policy.scheme)
        if group is None:
            return self.policy.full_term_sessions
        return self.of_group(group) if taught.own_sessions is None else taught.own_sessions

    def of_group(self, group: Group) -> int:
        if group not in self._known:
            self._known[group] = min(map(self._least, self._above(group)))
        return self._known[group]

    def plan_for(self, problem: Problem) -> Plan:
        """The plan, filled in for the groups of another problem."""
        return problem.value({group: self.of_group(group) for group in problem.by_group})

    def line_at(self, course: PlannedClass, students: int, default_share: Decimal) -> Line:
        """The line that a small class would have with so many students. If it took in others, they count too.

        A salary is on a line of its own, and is the same at any size.
        """
        group = group_at(course, students, self.policy.scheme)
        resized = replace(
            course, students=students, sections=course.sections_with(students), group=group or course.group
        )
        small = LineKind.PLANNED if course.own_sessions is None else LineKind.EXCEPTION
        return class_line(small if group else LineKind.FILLED, resized, self.of(course, students), default_share)

    def breaks_bounds(self, group: Group) -> bool:
        """Whether the rules push a group that had no classes outside a bound that was typed for it."""
        lower, upper = self.policy.bounds.get(group, Bounds())
        sessions = self.of_group(group)
        outside = (lower is not None and sessions < lower) or (upper is not None and sessions > upper)
        return outside and group not in self.by_group

    def breaks_fairness(self, group: Group) -> bool:
        """For a group that had no classes. `of_group` already keeps the size and degree rules, but not this one."""
        return group not in self.by_group and any(
            self.of_group(link.capped) > self.of_group(link.cap) + link.allowance
            for link in self._links_of(group)
            if link.allowance == self.policy.rules.degree_gap and link.capped.band == link.cap.band
        )

    def most_without_lifting(self, group: Group) -> int:
        """The highest minimum for a group that had no classes with which no other group needs more sessions."""
        caps = (self.by_group[link.cap] + link.allowance for link in self._links_of(group) if link.capped == group)
        return min([self.of_group(group), *caps])

    def _links_of(self, group: Group) -> Iterator[Link]:
        related = [other for other in self.by_group if other.category == group.category and other != group]
        return (link for link in links_between([group, *related], self.policy.rules) if group in link[:2])

    def _above(self, group: Group) -> Iterator[Group]:
        """With itself."""
        bands = range(group.band, max(group.band, len(self.policy.scheme.bands)) + 1)
        others = (Group(band, degree, group.category) for band in bands for degree in range(1, group.degree + 1))
        return (other for other in others if is_held_below(group, other, self.policy.rules))

    def _least(self, group: Group) -> int:
        if group in self.by_group:
            return self.by_group[group]
        below = (count for other, count in self.by_group.items() if is_held_below(other, group, self.policy.rules))
        return max([self._start(group), *below])

    def _start(self, group: Group) -> int:
        lower, upper = self.policy.bounds.get(group, Bounds())
        if lower is not None:
            return lower
        larger = (group._replace(band=band) for band in range(group.band + 1, len(self.policy.scheme.bands) + 1))
        next_band = next((self.by_group[other] for other in larger if other in self.by_group), None)
        start = self.policy.minimums.get(group, self.policy.full_term_sessions if next_band is None else next_band)
        return start if upper is None else min(start, upper)
