"""What an account that is limited to departments gets in place of the institute's pages."""

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from planning.domain.classes.forming import Standing
from planning.domain.departments import in_order
from planning.domain.grid import build_grid
from planning.domain.plans import Plan
from planning.models import CourseRecord
from planning.services.adoptions import adoption_in_force, adoptions_of
from planning.services.reports import report_of
from planning.services.runs import Result, run_to_show
from planning.services.stages import progress_of_all
from planning.views.access import Request
from planning.views.next_steps import state_of
from planning.views.overview import overview_context
from planning.views.plan_shares import plan_share
from planning.views.shared import get_plan, get_run, get_semester


@require_safe
def home(request: Request) -> HttpResponse:
    own = CourseRecord.all_sections.filter(
        standing=Standing.PLANNED, part_of=None, department__in=request.user.departments
    )
    counts = dict(own.order_by().values_list("semester").annotate(Count("pk")))
    listed = progress_of_all()
    newest_first = reversed(listed)
    context = {
        "rows": [
            (progress, counts.get(progress.semester.pk, 0), state_of(progress))
            for progress in sorted(newest_first, key=lambda progress: progress.semester.is_example)
        ],
        "departments": in_order(request.user.departments),
        **overview_context(listed, request.user),
    }
    return render(request, "departments/home.html", context)


@require_safe
def plan_of_semester(request: Request, semester_id: int) -> HttpResponse:
    """The adopted plan, or else the recommended one."""
    semester = get_semester(semester_id)
    if adoption := adoption_in_force(semester):
        return _show(request, *get_plan(adoption.run_id, adoption.ref))
    if run := run_to_show(semester, finished=True):
        result = Result(run)
        return _show(request, result, build_grid(result.front).choice)
    return render(request, "departments/no_plan.html", {"semester": semester})


@require_safe
def plan_of_run(request: Request, run_id: int, sessions: int | str | None = None) -> HttpResponse:
    if sessions is None:
        return redirect("plans", get_run(run_id).semester_id)
    return _show(request, *get_plan(run_id, sessions))


def _show(request: Request, result: Result, plan: Plan) -> HttpResponse:
    share, chosen = plan_share(request, result, plan)
    inputs = share.inputs
    classes = [course.money(plan.sessions_of(course), inputs.default_overhead) for course in inputs.courses]
    context = {
        "semester": result.run.semester,
        "run": result.run,
        "plan": plan,
        "currency": inputs.currency,
        "department_filter": chosen,
        "share": share,
        "has_adoption": adoptions_of(result.run.semester).exists(),
        "status": report_of(result, plan).status,
        "classes": [(money, money.sessions - money.course.sessions) for money in classes],
        "approved": sum(course.sessions for course in inputs.courses),
        "carried_students": share.account.students - sum(course.students for course in inputs.courses),
        "teachers": share.by_teacher(),
    }
    return render(request, "departments/plan.html", context)
