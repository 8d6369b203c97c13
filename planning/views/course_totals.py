"""The totals above a semester's list of classes, for the institute or for some departments."""

from typing import Any

from planning.domain.breakeven import account_of
from planning.domain.departments import Scope, by_department, department_label
from planning.domain.inputs import Inputs
from planning.domain.problem import bounds_notices, build_problem
from planning.domain.sentences import overhead_reading
from planning.domain.sizes import too_large
from planning.domain.uniform import Budget
from planning.models import CourseRecord, Semester
from planning.views.access import Request
from planning.views.departments import DepartmentFilter, department_query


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
            (department_label(name), department_query(name), account_of(courses, lambda _: 0, inputs.default_overhead))
            for name, courses in (departments.items() if len(departments) > 1 else ())
        ],
        "notices": bounds_notices(whole, problem) if chosen.scope.is_whole and request.user.may_see_pay else [],
        "too_large": too_large(whole_problem) if chosen.scope.is_whole else "",
        "overhead_reading": overhead_reading(),
    }


def lent_sections(semester: Semester, scope: Scope) -> list[CourseRecord]:
    """Those that these departments list, but that are taught in a class of another."""
    if scope.departments is None:
        return []
    listed = semester.records.filter(department__in=scope.departments).exclude(part_of=None)
    return list(listed.exclude(pk__in=listed.within(scope)))
