"""An adopted plan on one day's classes, some of which it may never have seen."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple, TypeVar

from planning.domain.classes.reclassification import Reclassification
from planning.domain.common.cached import cached_property
from planning.domain.model.class_sessions import ClassSessions, group_at
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, ledger_of, totals_of
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Group, Scheme

Value = TypeVar("Value")


class Allotted(NamedTuple):
    sessions: int
    assumed: bool = False  # The plan has no number for its group.


class _AdoptedClass(NamedTuple):
    """A class in the classification of the adoption."""

    students: int
    group: Group
    own_sessions: int | None
    minimum: int | None


@dataclass(frozen=True)
class Allotment:
    plan: Plan
    adopted_scheme: Scheme
    today: Inputs

    @cached_property
    def lines(self) -> list[Line]:
        return ledger_of(self.today, self.sessions_of)

    def sessions_of(self, course: PlannedClass) -> int:
        return self.of(course).sessions

    def profit(self) -> Decimal:
        return totals_of(self.lines).profit

    def of(self, course: PlannedClass, students: int | None = None) -> Allotted:
        """At today's size, or another."""
        size = course.students if students is None else students
        return self._allotted(_AdoptedClass(size, course.group, course.own_sessions, course.minimum))

    def at_size(self, students: int, degree: int, category: int, minimum: int | None = None) -> Allotted:
        return self._allotted(_AdoptedClass(students, Group(1, degree, category), None, minimum))

    @cached_property
    def _is_reclassified(self) -> bool:
        """Other minimum sizes leave the groups as they were."""
        return replace(self.adopted_scheme, minimum_sizes=self.today.scheme.minimum_sizes) != self.today.scheme

    @cached_property
    def _since_adoption(self) -> Reclassification:
        return Reclassification(self.adopted_scheme, self.today.scheme)

    @cached_property
    def _sessions(self) -> ClassSessions:
        policy = self.today
        if self._is_reclassified:
            bounds, minimums = self._by_adopted_group(policy.bounds), self._by_adopted_group(policy.minimums)
            policy = replace(policy, scheme=self.adopted_scheme, bounds=bounds, minimums=minimums)
        return ClassSessions(self.plan.by_group, policy)

    def _by_adopted_group(self, values: Mapping[Group, Value]) -> dict[Group, Value]:
        """From today's groups to those that they came from."""
        sources = ((self._since_adoption.source_of(group), value) for group, value in sorted(values.items()))
        return {source: value for source, value in sources if all(source)}

    def _allotted(self, taught: _AdoptedClass) -> Allotted:
        then, now = self.adopted_scheme, self.today.scheme
        if group_at(taught, taught.students, now) is None:
            return Allotted(self.today.full_term_sessions)
        if taught.own_sessions is not None:
            return Allotted(taught.own_sessions)
        if self._is_reclassified:
            _band, degree, category = self._since_adoption.source_of(taught.group)
            if not (degree and category):
                return Allotted(self.today.full_term_sessions, True)
            taught = taught._replace(group=Group(1, degree, category))
        return Allotted(self._sessions.of(taught), group_at(taught, taught.students, then) not in self.plan.by_group)
