"""What an adopted plan gives a class that it may never have seen."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from planning.domain.courses import Course
from planning.domain.inputs import Inputs
from planning.domain.money import exact
from planning.domain.plans import Plan
from planning.domain.problem import build_problem
from planning.domain.scheme import Group, Scheme


class Allotted(NamedTuple):
    sessions: int
    assumed: bool = False  # The plan has no number for its group.


@dataclass(frozen=True)
class Allotment:
    plan: Plan
    adopted_scheme: Scheme
    today: Inputs

    def of(self, course: Course, students: int | None = None) -> Allotted:
        """At today's size, or another."""
        size = course.students if students is None else students
        if course.own_sessions is not None and self.today.scheme.band_of(size):
            return Allotted(course.own_sessions)
        return self.at_size(size, course.group.degree, course.group.category)

    def at_size(self, students: int, degree: int, category: int) -> Allotted:
        """As in merging: a group without a number takes that of the next larger band, or else a full term."""
        then, now = self.adopted_scheme, self.today.scheme
        if students > now.bands[-1].most:
            return Allotted(self.today.full_term_sessions)
        # By name, because the classification may have been edited since.
        degree_name, category_name = now.degrees[degree - 1], now.categories[category - 1]
        if degree_name in then.degrees and category_name in then.categories:
            kind = then.degrees.index(degree_name) + 1, then.categories.index(category_name) + 1
            for position, band in enumerate(then.bands, start=1):
                if students <= band.most and (group := Group(position, *kind)) in self.plan.by_group:
                    return Allotted(self.plan.by_group[group], students < band.fewest)
        return Allotted(self.today.full_term_sessions, True)

    @exact
    def profit(self) -> Decimal:
        problem = build_problem(self.today)
        before_the_plan = problem.value(dict.fromkeys(problem.by_group, 0)).profit
        following = (course for course in self.today.courses if course.own_sessions is None)
        return before_the_plan - sum(course.session_cost * self.of(course).sessions for course in following)
