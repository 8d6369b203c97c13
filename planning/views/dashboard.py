from typing import Any

from django.contrib import messages
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning import dispatch
from planning.domain.errors import PlanningError
from planning.models import Adoption, Run, Semester
from planning.services import example
from planning.services.adoptions import adoptions_in_force
from planning.views.access import Request, planners_only


def _state(semester: Semester, current_run: str | None, ever_run: bool, adoption: Adoption | None) -> tuple[str, str]:
    """A label and its tone."""
    if adoption:
        return (_("Adopted, since edited"), "warning") if adoption.run.is_out_of_date else (_("Adopted"), "success")
    if not semester.course_count:
        return _("No courses"), "neutral"
    if current_run in Run.ACTIVE:
        return _("Finding plans"), "info"
    if current_run == Run.State.DONE:
        return _("Plans to choose from"), "info"
    if current_run == Run.State.FAILED:
        return _("Run failed"), "error"
    return (_("Plans out of date"), "warning") if ever_run else (_("Ready to run"), "neutral")


@require_safe
def dashboard(request: Request) -> HttpResponse:
    runs = Run.objects.filter(semester=OuterRef("pk"), variant="")
    semesters = Semester.objects.annotate(
        current_run=Subquery(runs.filter(semester_fingerprint=OuterRef("fingerprint")).values("state")[:1]),
        last_result=Subquery(runs.filter(state=Run.State.DONE).values("pk")[:1]),
    )
    adoptions = adoptions_in_force()
    rows: list[dict[str, Any]] = [
        {
            "semester": semester,
            "adoption": adoptions.get(semester.pk),
            "state": _state(semester, semester.current_run, bool(semester.last_result), adoptions.get(semester.pk)),
            "has_result": bool(semester.last_result),
        }
        for semester in semesters
    ]
    own = [row for row in reversed(rows) if not row["semester"].is_example]
    examples = [row for row in rows if row["semester"].is_example]
    return render(request, "dashboard.html", {"own": own, "examples": examples})


@planners_only
@require_POST
def add_example(request: Request) -> HttpResponse:
    first = example.add_example(user=request.user)
    dispatch.wake()
    messages.success(request, _("The example was added: seven synthetic semesters, of which this is the first."))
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
