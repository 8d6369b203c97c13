"""What an account that is limited to departments gets in place of the institute's pages."""

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from planning.domain.advice.grid import build_grid
from planning.domain.classes.departments import in_order
from planning.domain.classes.forming import Standing
from planning.domain.model.plans import Plan
from planning.models import SectionRecord
from planning.models.institute import review_is_on
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import latest_edition
from planning.services.plans.reports import report_of
from planning.services.plans.runs import Result, run_to_show
from planning.services.plans.stages import progress_of_all
from planning.services.review_list.listing import ReviewList
from planning.views.common.access import Request
from planning.views.common.helpers import get_plan, get_run, get_semester
from planning.views.common.plan_shares import plan_share
from planning.views.home.next_steps import state_of
from planning.views.home.overview import overview_context


@require_safe
def home(request: Request) -> HttpResponse:
    own = SectionRecord.all_sections.filter(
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
    return render(request, "home/departments/home.html", context)


@require_safe
def plan_of_semester(request: Request, semester_id: int) -> HttpResponse:
    """The adopted plan, or else the one that was sent for review, or else the recommended one."""
    semester = get_semester(semester_id)
    if adoption := adoption_in_force(semester):
        return _show(request, *get_plan(adoption.run_id, adoption.ref))
    if sent := ReviewList(semester).sent if review_is_on() else None:
        return _show(request, *sent)
    if run := run_to_show(semester, finished=True):
        result = Result(run)
        return _show(request, result, build_grid(result.front).choice)
    return render(request, "home/departments/no_plan.html", {"semester": semester})


@require_safe
def plan_of_run(request: Request, run_id: int, sessions: int | str | None = None) -> HttpResponse:
    if sessions is None:
        return redirect("plans", get_run(run_id).semester_id)
    return _show(request, *get_plan(run_id, sessions))


def _show(request: Request, result: Result, plan: Plan) -> HttpResponse:
    share, chosen = plan_share(request, result, plan)
    inputs = share.inputs
    context = {
        "semester": result.run.semester,
        "run": result.run,
        "plan": plan,
        "currency": inputs.currency,
        "department_filter": chosen,
        "share": share,
        "edition": latest_edition(result.run.semester),
        "status": report_of(result, plan).status,
        "classes": [
            (line, line.sessions - line.course.sessions if line.course and line.is_small else 0) for line in share.lines
        ],
        "approved": sum(course.sessions for course in inputs.courses),
        "teachers": share.by_teacher(),
    }
    return render(request, "home/departments/plan.html", context)
