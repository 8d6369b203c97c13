"""The approved sessions of a class that a merge or a scenario puts into another group."""

from planning.domain.model.approved_sessions import ApprovedSessions
from planning.domain.model.class_sessions import ClassSessions
from planning.domain.model.conflicts import tightest_lowers
from planning.domain.model.inputs import Inputs
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group


class NewMinimums:
    """None of them raises the minimum of its group, or lifts another group."""

    def __init__(self, before: Inputs) -> None:
        self.problem = build_problem(before)
        self._before = before
        self._approved = ApprovedSessions((course.group, course.sessions) for course in before.courses)
        most_profitable = {group: limit.sessions for group, limit in tightest_lowers(self.problem).items()}
        self._leanest = ClassSessions(most_profitable, before)

    def of(self, group: Group, own: int) -> int:
        """For a class that had `own` approved sessions."""
        if totals := self.problem.by_group.get(group):
            return totals.most_approved
        most = self.at_most(group)
        # A group's default maximum is a full term or its minimum, and must leave room for the groups below it.
        if most > self._before.full_term_sessions:
            return most
        return min(self._before.minimums.get(group, self._approved.of(group, own)), most)

    def at_most(self, group: Group) -> int:
        """For a group that had no classes."""
        return self._leanest.most_without_lifting(group)
