"""Everything that a front depends on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from planning.domain.common.money import ZERO
from planning.domain.common.translation import gettext as _
from planning.domain.model.applied_merges import Applied
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import Teacher

FULL_TERM_SESSIONS = 16


class Bounds(NamedTuple):
    """What the user set for a group. None leaves that end at its default."""

    lower: int | None = None
    upper: int | None = None


@dataclass(frozen=True)
class Rules:
    size: bool = True
    degree: bool = True
    degree_gap: int | None = None  # The fairness rule: the largest difference in sessions between degrees.


class Counting(StrEnum):
    GROUPS = "groups"
    COURSES = "courses"
    STUDENTS = "students"
    TYPED = "typed"
    AHP = "ahp"

    @property
    def label(self) -> str:
        return {
            Counting.GROUPS: _("Per group"),
            Counting.COURSES: _("Per course"),
            Counting.STUDENTS: _("Per student"),
            Counting.TYPED: _("By weights that you type in"),
            Counting.AHP: _("By comparing pairs (AHP)"),
        }[self]


@dataclass(frozen=True)
class Weighting:
    """How a session of each group counts towards the total."""

    counting: Counting = Counting.GROUPS
    by_group: Mapping[Group, int] = field(default_factory=dict)  # For TYPED and AHP; a missing group weighs 1.

    def weight(self, group: Group, courses: int, students: int) -> int:
        match self.counting:
            case Counting.GROUPS:
                return 1
            case Counting.COURSES:
                return courses
            case Counting.STUDENTS:
                return students
        return self.by_group.get(group, 1)

    def unit(self, count: int = 2) -> str:
        """What is being counted, to follow a number in a sentence or to name an axis."""
        one, many = {
            Counting.GROUPS: (_("session"), _("sessions")),
            Counting.COURSES: (_("session taught"), _("sessions taught")),
            Counting.STUDENTS: (_("student-session"), _("student-sessions")),
        }.get(self.counting, (_("weighted session"), _("weighted sessions")))
        return one if count == 1 else many

    @property
    def explanation(self) -> str:
        return {
            Counting.GROUPS: _("Sessions are counted once per group, however many courses it has."),
            Counting.COURSES: _("Sessions are counted once per course, so a group with ten courses counts ten times."),
            Counting.STUDENTS: _("Sessions are counted once per student, so fuller groups count for more."),
            Counting.TYPED: _("Each group's sessions are multiplied by the weight typed in for it."),
            Counting.AHP: _("Each group's sessions are multiplied by a weight drawn from pairwise comparisons."),
        }[self.counting]


@dataclass(frozen=True)
class Inputs:
    courses: tuple[PlannedClass, ...]
    scheme: Scheme = field(default_factory=Scheme)
    bounds: Mapping[Group, Bounds] = field(default_factory=dict)
    rules: Rules = Rules()
    weighting: Weighting = field(default_factory=Weighting)
    full_term_sessions: int = FULL_TERM_SESSIONS
    default_overhead: Decimal = ZERO
    fixed_cost: Decimal = ZERO
    currency: str = ""
    teachers: tuple[Teacher, ...] = ()  # The entries of the teachers' list for these courses, as they then stood.
    applied: Applied = field(default_factory=Applied)  # Merges and closings. The courses are as they leave them.
    minimums: Mapping[Group, int] = field(default_factory=dict)  # The rate table's, for groups without classes.
