"""Editing, running, promoting and deleting scenarios."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from planning.domain.common.errors import PlanningError
from planning.domain.finance.repricing import Budget
from planning.domain.model.problem import build_problem
from planning.forms.what_ifs import ScenarioForm, SlidersForm
from planning.models import Scenario
from planning.services.plans.runs import request_run
from planning.services.queue import dispatch
from planning.services.what_ifs import scenarios
from planning.views.common.access import Request, planners_only
from planning.views.common.helpers import editing, get_or_post, get_semester, posted


def _to_the_list(semester_id: int) -> HttpResponse:
    return redirect(reverse("what_if", args=[semester_id]) + "#scenarios")


@planners_only
@get_or_post
def edit_scenario(request: Request, semester_id: int, scenario_id: int | None = None) -> HttpResponse:
    with editing(request, semester_id) as semester:
        inputs = semester.load_inputs()
        if scenario_id is None:
            changes = SlidersForm(request.GET, budget=Budget.of(build_problem(inputs))).changes()
            name = ", ".join(changes.describe(inputs.scheme, inputs.currency))
            scenario = Scenario(semester=semester, name=name, definition=changes.to_json())
        else:
            scenario = get_object_or_404(semester.scenarios, pk=scenario_id, promoted_at=None)
        form = ScenarioForm(posted(request), scenario=scenario, inputs=inputs)
        if saved := form.is_valid():
            scenarios.save_scenario(scenario=scenario, user=request.user)
    if saved:
        return run_scenarios(request, semester_id)
    return render(request, "what_ifs/scenario.html", {"semester": semester, "scenario": scenario, "form": form})


@planners_only
@require_POST
def run_scenarios(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    runs = scenarios.run_scenarios(semester=semester, user=request.user)
    try:
        runs.append(request_run(semester=semester, user=request.user))
    except PlanningError as error:
        messages.error(request, _("The semester as it is has no plan. %(reason)s") % {"reason": error})
    dispatch.start_and_wait_briefly(runs)
    return _to_the_list(semester_id)


@planners_only
@get_or_post
def promote_scenario(request: Request, semester_id: int, scenario_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        scenario = get_object_or_404(semester.scenarios, pk=scenario_id)
        seen = semester.fingerprint + scenario.variant
        try:
            if request.POST.get("seen") == seen:
                scenarios.promote(scenario=scenario, user=request.user)
                messages.success(request, _("The semester now has the changes of “%(name)s”.") % {"name": scenario})
                return redirect(semester)
            changes = scenarios.course_changes(scenario)
        except PlanningError as error:
            messages.error(request, str(error))
            return _to_the_list(semester_id)
    if request.method == "POST":
        messages.warning(request, _("The semester or the scenario changed meanwhile. Please check this again."))
    context = {"semester": semester, "scenario": scenario, "changes": changes, "seen": seen}
    return render(request, "what_ifs/promote.html", context)


@planners_only
@require_POST
def delete_scenario(request: Request, semester_id: int, scenario_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        scenario = get_object_or_404(semester.scenarios, pk=scenario_id)
        scenarios.delete_scenario(scenario=scenario, user=request.user)
    messages.success(request, _("“%(name)s” was deleted.") % {"name": scenario})
    return redirect("what_if", semester_id)
