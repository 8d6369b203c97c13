from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.common.errors import PlanningError
from planning.services import example
from planning.services.plans.stages import progress_of_all
from planning.services.queue import dispatch
from planning.views.common.access import Request, planners_only
from planning.views.home.next_steps import state_of
from planning.views.home.overview import overview_context


@require_safe
def dashboard(request: Request) -> HttpResponse:
    listed = progress_of_all()
    rows = [{**vars(progress), "state": state_of(progress)} for progress in listed]
    own = [row for row in reversed(rows) if not row["semester"].is_example]
    examples = [row for row in rows if row["semester"].is_example]
    return render(
        request, "home/dashboard.html", {"own": own, "examples": examples, **overview_context(listed, request.user)}
    )


@planners_only
@require_POST
def add_example(request: Request) -> HttpResponse:
    first = example.add_example(user=request.user)
    dispatch.wake()
    messages.success(request, _("The example was added: eight synthetic semesters, of which this is the first."))
    return redirect(first)


@planners_only
@require_POST
def remove_example(request: Request) -> HttpResponse:
    try:
        example.remove_example(user=request.user)
    except PlanningError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, _("The example was removed."))
    return redirect("dashboard")
