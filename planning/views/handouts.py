"""The registrar's change list, the departments' pages and the teachers' notices of the adopted plan."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.domain.merging.wording import timetables_unknown
from planning.exporting.change_files import changes_csv, changes_workbook
from planning.services.adoptions import adoption_in_force
from planning.services.broken_merges import broken_merges
from planning.services.handouts import Handouts
from planning.views.access import Request
from planning.views.departments import DepartmentFilter, department_filter
from planning.views.shared import CSV, XLSX, download, get_semester


def _of_the_adopted_plan(
    view: Callable[[Request, Handouts, DepartmentFilter], HttpResponse],
) -> Callable[[Request, int], HttpResponse]:
    @require_safe
    @wraps(view)
    def routed(request: Request, semester_id: int) -> HttpResponse:
        adoption = adoption_in_force(get_semester(semester_id))
        if adoption is None:
            return redirect("adoptions", semester_id)
        handouts = Handouts(adoption, request.user.scope)
        return view(request, handouts, department_filter(request, handouts.departments, drop=["teacher"]))

    return routed


def _context(handouts: Handouts, chosen: DepartmentFilter) -> dict[str, Any]:
    return {
        "semester": handouts.adoption.run.semester,
        "handouts": handouts,
        "broken_merges": broken_merges(handouts.adoption.run.semester, chosen.scope),
        "adoption": handouts.adoption,
        "currency": handouts.inputs.currency,
        "has_departments": any(handouts.departments),
        "department_filter": chosen,
    }


@_of_the_adopted_plan
def handouts_page(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    changes = handouts.changes(chosen.scope)
    context = {
        **_context(handouts, chosen),
        "sections": len(changes),
        "cancelled": sum(change.outcome.is_cancelled for change in changes),
        "without_id": sum(not change.section_id for change in changes),
        "pages": len({change.outcome.department for change in changes}),
        "notices": handouts.notices(chosen.scope),
        "without_teacher": handouts.without_teacher(chosen.scope),
    }
    return render(request, "handouts/page.html", context)


@_of_the_adopted_plan
def department_handouts(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    context = {**_context(handouts, chosen), "pages": handouts.pages(chosen.scope)}
    return render(request, "handouts/departments.html", context)


@_of_the_adopted_plan
def teacher_handouts(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    notices, teacher = handouts.notices(chosen.scope), request.GET.get("teacher", "")
    shown = [notice for notice in notices if notice.name == teacher] if teacher else notices
    if teacher and not shown:
        raise Http404
    context = {**_context(handouts, chosen), "notices": notices, "shown": shown, "teacher": teacher}
    return render(request, "handouts/teachers.html", context)


@_of_the_adopted_plan
def download_changes(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    return download(changes_csv(handouts.changes(chosen.scope)), CSV, _title(handouts, chosen), "csv")


@_of_the_adopted_plan
def download_changes_workbook(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    changes, title = handouts.changes(chosen.scope), _title(handouts, chosen)
    remarks = [
        *handouts.source,
        _("Sections that are taught together meet as one class, so their sessions do not add up."),
    ]
    if chosen.scope.is_whole:
        remarks.append(_("A section that is not on this list does not change."))
    if any(change.outcome.into for change in changes):
        remarks += [_("A section that takes in students is listed with them."), timetables_unknown()]
    if handouts.adoption.run.is_out_of_date:
        remarks.append(_("The semester has changed since this plan was found, and this list does not follow."))
        remarks += broken_merges(handouts.adoption.run.semester, chosen.scope)
    heading = " · ".join(filter(None, (title, handouts.institute)))
    return download(changes_workbook(changes, heading, remarks), XLSX, title, "xlsx")


def _title(handouts: Handouts, chosen: DepartmentFilter) -> str:
    title = _("Change list: %(semester)s") % {"semester": handouts.adoption.run.semester.name}
    return " · ".join(filter(None, (title, chosen.label)))
