from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import tidy
from planning.forms.editing.semesters import NextSemesterForm, SemesterForm
from planning.models import Semester
from planning.services.editing import semesters
from planning.services.editing.copy_previous import create_semester
from planning.services.plans.adoptions import adoptions_of
from planning.views.common.access import Request, planners_change, planners_only
from planning.views.common.department_filter import department_filter
from planning.views.common.helpers import editing, get_or_post, get_semester, posted
from planning.views.editing.class_list import class_list_context
from planning.views.editing.class_totals import lent_sections, totals_context


@require_safe
def semester_page(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    chosen = department_filter(request, semester.records.departments())
    every = semester.planned_courses()
    courses = {pk: course for pk, course in every.items() if course.department in chosen.scope}
    context = {
        "semester": semester,
        "currency": semester.currency,
        "department_filter": chosen,
        **totals_context(request, semester.inputs_with(tuple(every.values())), chosen),
        **class_list_context(request, semester, courses, chosen.scope),
        "lent": lent_sections(semester, chosen.scope),
    }
    return render(request, "editing/courses.html", context)


@planners_only
@get_or_post
def new_semester(request: Request) -> HttpResponse:
    form = NextSemesterForm(posted(request))
    if form.is_valid():
        create_semester(semester=form.instance, taken=form.taken(), user=request.user)
        return redirect(form.instance)
    return render(request, "editing/new.html", {"form": form})


@planners_change
@get_or_post
def settings_page(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        form = SemesterForm(posted(request), instance=semester)
        if form.is_valid():
            semesters.save_semester(semester=semester, user=request.user)
            messages.success(request, _("The settings were saved."))
            return redirect(semester)
    context = {
        "semester": Semester.objects.get(pk=semester_id),
        "form": form,
        "adopted": adoptions_of(semester).exists(),
    }
    return render(request, "editing/settings.html", context)


@planners_only
@require_POST
def delete_semester(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        try:
            on_purpose = tidy(request.POST.get("confirm_name", "")) == semester.name
            semesters.delete_semester(semester=semester, user=request.user, with_adoptions=on_purpose)
        except PlanningError as error:
            messages.error(request, str(error))
            return redirect("semester_settings", semester_id)
    messages.success(request, _("“%(name)s” was deleted.") % {"name": semester.name})
    return redirect("dashboard")
