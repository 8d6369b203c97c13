"""Starting, watching and cancelling runs."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Counting
from planning.models import Run
from planning.services.plans import runs
from planning.services.plans.recounts import COUNTS, request_recount
from planning.services.queue import dispatch
from planning.solver.repair import ContradictoryBoundsError
from planning.views.common.access import Request, deciders_only, planners_only
from planning.views.common.helpers import get_run, get_semester, page_of, waiting_for, whole_number
from planning.views.plans.results import budget_query, result_page


@planners_only
@require_POST
def start_run(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    try:
        run = runs.request_run(semester=semester, user=request.user)
    except ContradictoryBoundsError:
        return redirect("bounds", semester_id)
    except PlanningError as error:
        messages.error(request, str(error))
        return redirect(semester)
    dispatch.start_and_wait_briefly([run])
    return redirect(run)


@require_safe
def plans(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    run = runs.run_to_show(semester)
    return redirect(run) if run else render(request, "plans/runs/none.html", {"semester": semester})


@deciders_only
@require_POST
def recount(request: Request, run_id: int) -> HttpResponse:
    run = get_run(run_id)
    if run.is_what_if or request.POST.get("count") not in COUNTS:
        return redirect(run)
    try:
        counted = request_recount(run=run, counting=Counting(request.POST["count"]), user=request.user)
    except PlanningError as error:
        messages.error(request, str(error))
        return redirect(run)
    dispatch.start_and_wait_briefly([counted])
    return redirect(counted.get_absolute_url() + budget_query(request))


@require_safe
def run_page(request: Request, run_id: int) -> HttpResponse:
    run = get_run(run_id)
    if run.is_done:
        return result_page(request, runs.Result(run))
    return render(
        request, "plans/runs/unfinished.html", {"semester": run.semester, "run": run, "waiting": waiting_for([run])}
    )


@require_safe
def progress(request: Request) -> HttpResponse:
    """Polled by every page that waits for runs. When they have ended, that page reloads."""
    ids = [number for text in request.GET.get("runs", "").split(",") if (number := whole_number(text))]
    waiting = waiting_for(list(Run.objects.filter(pk__in=ids)))
    return render(request, "parts/progress.html", {"waiting": waiting}) if waiting else HttpResponseClientRefresh()


@planners_only
@require_POST
def cancel_run(request: Request, run_id: int) -> HttpResponse:
    run = get_run(run_id)
    runs.cancel_run(run=run, user=request.user)
    return redirect(run)


@require_safe
def run_list(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    page = page_of(request, semester.runs.filter(kind=Run.Kind.PLANS).select_related("started_by"))
    return render(request, "plans/runs/list.html", {"semester": semester, "page": page})
