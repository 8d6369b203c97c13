"""Whether a semester is too large to solve. Pages ask as soon as they can, and the solver asks again."""

from collections.abc import Iterable

from planning.domain.common import limits
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.problem import Problem


def too_many_groups(courses: Iterable[PlannedClass]) -> str:
    """The reason to refuse these courses, or nothing."""
    return _groups_excess(len({course.group for course in courses if course.own_sessions is None}))


def too_large(problem: Problem) -> str:
    """The reason to refuse this problem, or nothing."""
    room = sum(totals.upper - totals.lower for totals in problem.groups)
    return _groups_excess(len(problem.groups)) or _room_excess(room)


def _groups_excess(count: int) -> str:
    if count <= limits.MAX_GROUPS:
        return ""
    return _(
        "The courses fall into %(count)s groups; the limit is %(most)s. "
        "Use fewer size bands, degrees or categories, or plan the courses in two semesters."
    ) % {"count": format_number(count), "most": format_number(limits.MAX_GROUPS)}


def _room_excess(room: int) -> str:
    if room <= limits.MAX_OPEN_SESSIONS:
        return ""
    return _("The bounds leave %(count)s sessions open over all groups; the limit is %(most)s. Narrow the bounds.") % {
        "count": format_number(room),
        "most": format_number(limits.MAX_OPEN_SESSIONS),
    }
