"""The totals above a semester's list of classes, for the institute or for some departments."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.domain.advice.sentences import overhead_reading
from planning.domain.classes.departments import Scope, by_department, department_label
from planning.domain.finance.breakeven import account_of
from planning.domain.finance.plan_share import lines_within
from planning.domain.finance.repricing import Budget
from planning.domain.model.inputs import Inputs
from planning.domain.model.problem import bounds_notices, build_problem
from planning.domain.model.size_limits import too_large
from planning.models import SectionRecord, Semester
from planning.views.common.access import Request
from planning.views.common.department_filter import DepartmentFilter, department_filter, department_query
from planning.views.common.helpers import get_semester
from planning.views.common.ledger_page import ledger_page


def totals_context(request: Request, whole: Inputs, chosen: DepartmentFilter) -> dict[str, Any]:
    inputs, whole_problem = chosen.scope.inputs(whole), build_problem(whole)
    problem = whole_problem if chosen.scope.is_whole else build_problem(inputs)
    # A group's default bounds follow from all its classes, whichever department they are in.
    allowed = {totals.group: totals for totals in whole_problem.whole_groups}
    departments = by_department(inputs.courses)
    return {
        "problem": problem,
        "budget": Budget.of(problem),
        "course_count": len(inputs.courses),
        "students": sum(totals.students for totals in problem.whole_groups),
        "groups": [(totals, allowed[totals.group]) for totals in problem.whole_groups],
        "departments": [
            (
                department_label(name),
                department_query(name),
                account_of(courses, lambda _course: 0, inputs.default_overhead),
            )
            for name, courses in (departments.items() if len(departments) > 1 else ())
        ],
        "notices": bounds_notices(whole, problem) if chosen.scope.is_whole and request.user.may_see_pay else [],
        "too_large": too_large(whole_problem) if chosen.scope.is_whole else "",
        "overhead_reading": overhead_reading(),
    }


@require_safe
def courses_ledger(request: Request, semester_id: int) -> HttpResponse:
    """The lines of those totals. No merge is applied to them, as on the page."""
    semester = get_semester(semester_id)
    chosen = department_filter(request, semester.records.departments(), drop=["group", "teacher"])
    inputs = semester.inputs_with(tuple(semester.planned_courses().values()))
    lines = [line for line in lines_within(inputs, lambda _course: 0, chosen.scope) if not line.salary]
    context = {
        "semester": semester,
        "department_filter": chosen,
        "before_plan": True,
        "subject": _("Today's small classes, before any merge or plan."),
        "back": f"{semester.get_absolute_url()}?{chosen.query}",
        "back_label": _("Back to the courses"),
    }
    name = _("%(semester)s %(department)s ledger") % {"semester": semester.name, "department": chosen.label}
    return ledger_page(request, lines, inputs, name, context)


def lent_sections(semester: Semester, scope: Scope) -> list[SectionRecord]:
    """Those that these departments list, but that are taught in a class of another."""
    if scope.departments is None:
        return []
    listed = semester.records.filter(department__in=scope.departments).exclude(part_of=None)
    return list(listed.exclude(pk__in=listed.within(scope)))
