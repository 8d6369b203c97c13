from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.problem import bounds_notices, build_problem
from planning.domain.model.scheme import Group
from planning.domain.model.size_limits import too_large
from planning.exporting import csv_files
from planning.forms.editing.bounds import BoundsForm, with_bounds
from planning.importing.files import read_table
from planning.importing.lists.bounds import read_bounds
from planning.importing.vocabulary.mapping import options_from
from planning.models import Semester
from planning.services.editing import bounds, semesters
from planning.solver.repair import ContradictoryBoundsError
from planning.tables.problems import AmbiguityError
from planning.views.common.access import Request, planners_change, planners_only
from planning.views.common.carried_file import CarriedFile
from planning.views.common.helpers import CSV, download, editing, get_or_post, get_semester, posted
from planning.views.plans.runs import start_run


@planners_change
@get_or_post
def bounds_page(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        inputs = semester.load_inputs()
        form = BoundsForm(posted(request), instance=semester, inputs=inputs)
        if "mend" in request.POST and not form.is_valid() and _has_seen_advice(request, form):
            form = BoundsForm(with_bounds(request.POST, _mended(form)), instance=_fresh(semester), inputs=inputs)
        if saved := form.is_valid():
            semesters.save_semester(semester=form.instance, user=request.user)
            bounds.save_bounds(semester=form.instance, bounds=form.cleaned_bounds(), user=request.user)
    if not saved:
        return _show(request, _fresh(semester), inputs, form)
    if "run" in request.POST:
        return start_run(request, semester_id)
    messages.success(request, _("The bounds were saved."))
    return redirect("bounds", semester_id)


def _fresh(semester: Semester) -> Semester:
    """Loaded again, because a model form writes what was typed into its instance even if it is not saved."""
    return Semester.objects.get(pk=semester.pk)


def _advice(contradiction: ContradictoryBoundsError) -> str:
    """The repairs in a form that the page can send back."""
    return " ".join(
        f"{repair.totals.group.id}:{repair.totals.lower}-{repair.totals.upper}:{repair.lower}-{repair.upper}"
        for repair in contradiction.repairs
    )


def _has_seen_advice(request: Request, form: BoundsForm) -> bool:
    """An edit, here or by someone else, may have changed the advice since it was shown."""
    return form.contradiction is not None and request.POST.get("advice") == _advice(form.contradiction)


def _mended(form: BoundsForm) -> dict[Group, Bounds]:
    assert form.contradiction
    typed = form.cleaned_bounds()
    return {
        repair.totals.group: Bounds(
            typed[repair.totals.group].lower if repair.lower == repair.totals.lower else repair.lower,
            typed[repair.totals.group].upper if repair.upper == repair.totals.upper else repair.upper,
        )
        for repair in form.contradiction.repairs
    }


def _show(request: Request, semester: Semester, inputs: Inputs, form: BoundsForm) -> HttpResponse:
    contradiction = form.contradiction
    # New courses can contradict bounds that were fine when they were saved.
    if not form.is_bound:
        try:
            bounds.check_bounds(inputs, {})
        except PlanningError as error:
            contradiction = error if isinstance(error, ContradictoryBoundsError) else None
    at_fault = (
        [totals.group for conflict in contradiction.conflicts for totals in (conflict.needy, conflict.limited)]
        if contradiction
        else []
    )
    problem = build_problem(inputs)
    simple = form.simple_bounds()
    context = {
        "semester": semester,
        "currency": semester.currency,
        "form": form,
        "contradiction": contradiction,
        "advice": contradiction and _advice(contradiction),
        "advice_changed": "mend" in request.POST and not _has_seen_advice(request, form),
        "at_fault": at_fault,
        "simple": simple if simple.can_stand_in and not contradiction else None,
        "notices": bounds_notices(inputs, problem),
        "too_large": too_large(problem),
    }
    return render(request, "editing/bounds.html", context)


@planners_only
@get_or_post
def upload_bounds(request: Request, semester_id: int) -> HttpResponse:
    """Fills the bounds page from a file. Saving is then the same step, with the same checks, as after typing."""
    semester = get_semester(semester_id)
    file = CarriedFile(request)
    context: dict[str, Any] = {"semester": semester, "form": file.form}
    if content := file.content:
        inputs = semester.load_inputs()
        groups = {course.group for course in inputs.courses}
        try:
            options = options_from(request.POST)
            found, notices = read_bounds(read_table(content, options), semester.scheme, groups, options)
        except AmbiguityError as question:
            context |= {"question": question, **file.hidden(without=question.option)}
        except PlanningError as error:
            context["error"] = str(error)
        else:
            return _show_uploaded(request, semester, inputs, found, notices)
    return render(request, "editing/bounds_upload.html", context)


def _show_uploaded(
    request: Request, semester: Semester, inputs: Inputs, found: dict[Group, Bounds], notices: list[str]
) -> HttpResponse:
    blank = BoundsForm(None, instance=semester, inputs=inputs)
    current = {field.name: "" if field.value() is None else field.value() for field in blank}
    form = BoundsForm(with_bounds(current, found), instance=_fresh(semester), inputs=inputs)
    form.is_valid()
    if idle := [group.id for group in found if group not in form.problem.by_group]:
        notices.append(
            _("These groups have no courses, so their bounds were left out: %(ids)s.") % {"ids": ", ".join(idle)}
        )
    messages.info(request, " ".join([_("The file's bounds are filled in below. Check them, then save."), *notices]))
    return _show(request, semester, inputs, form)


@require_safe
def download_bounds(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    content = csv_files.bounds_csv({Group.parse(bound.group): bound.ends for bound in semester.bounds.all()})
    return download(content, CSV, _("%(semester)s bounds") % {"semester": semester}, "csv")
