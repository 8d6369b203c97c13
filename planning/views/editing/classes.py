"""One class with its sections: joining it, splitting it, and giving it its own sessions."""

from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.domain.classes.forming import Standing
from planning.domain.classes.wording import standing_reason
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.model.teachers import is_named
from planning.forms.editing.class_exceptions import ExceptionForm
from planning.models import SectionRecord, Semester
from planning.models.stored import IncompleteRecordError
from planning.services.editing import class_exceptions, classes
from planning.services.permissions import may_edit, visible_section
from planning.views.common.access import Request, class_editors_change
from planning.views.common.helpers import editing, get_or_post, page_of, whole_number
from planning.views.editing.class_list import ListedClass, leads_where, listed_classes, search_text, searched
from planning.views.editing.corrections import corrections_of
from planning.views.editing.refusals import refuse_incomplete, section_gone
from planning.views.editing.sections import to_edit

_CANDIDATES_ON_A_PAGE = 10


@class_editors_change
@get_or_post
def class_page(request: Request, semester_id: int, course_id: int) -> HttpResponse:
    """Any section's id leads to its class, so the address outlives a change of the section that is paid for."""
    with editing(request, semester_id) as semester:
        if request.method == "POST":
            record = to_edit(request, semester, course_id)
        else:
            record = visible_section(request.user, semester, course_id)
        if record is None:
            return section_gone(request, semester)
        form = ExceptionForm(
            request.POST if "make_exception" in request.POST else None,
            most=max(semester.full_term_sessions, record.sessions or 0),
            initial=class_exceptions.exception_of(record),
        )
        if request.method == "POST" and not form.errors:
            try:
                messages.success(request, _except(request, record, form) or _rearrange(request, semester, record))
            except IncompleteRecordError as error:
                refuse_incomplete(request, semester, error)
            except PlanningError as error:
                messages.error(request, str(error))
            return redirect("class_page", semester_id, course_id)
    return render(request, "editing/class.html", _context(request, semester, record, form))


def _except(request: Request, record: SectionRecord, form: ExceptionForm) -> str:
    """Returns what to tell the user, or nothing if the request is not about an exception."""
    if form.is_bound:
        sessions, reason = form.cleaned_data["own_sessions"], form.cleaned_data["own_reason"]
        class_exceptions.make_exception(record=record, sessions=sessions, reason=reason, user=request.user)
        return _("The exception was saved. Find the best plans again to plan around it.")
    if "end_exception" in request.POST:
        class_exceptions.end_exception(record=record, user=request.user)
        return _("The class is planned with its group again.")
    return ""


def _rearrange(request: Request, semester: Semester, record: SectionRecord) -> str:
    """Returns what to tell the user."""
    if "split_all" in request.POST:
        classes.split_class(record=record, user=request.user)
        return _("Each section is now a class of its own.")
    joining = "join" in request.POST
    other = to_edit(request, semester, whole_number(request.POST.get("join" if joining else "split")) or 0)
    if other is None or not (joining or other.lead_id == record.lead_id):
        raise PlanningError(_("The classes changed meanwhile, so nothing was done. Please check them again."))
    if joining:
        classes.join_classes(semester=semester, records=[record, other], user=request.user)
        return _("The classes were joined.")
    classes.split_off(record=other, user=request.user)
    return _("“%(name)s” is now a class of its own.") % {"name": other}


def _likely_partners(listed: ListedClass) -> Q:
    teachers = {section.teacher for section in listed.sections if is_named(section.teacher)}
    codes = {section.code for section in listed.sections} - {""}
    names = {section.name for section in listed.sections} - {""}
    labels = {section.together for section in listed.sections} - {""}
    return Q(teacher__in=teachers) | Q(code__in=codes) | Q(name__in=names) | Q(together__in=labels)


def _context(request: Request, semester: Semester, record: SectionRecord, form: ExceptionForm) -> dict[str, Any]:
    lead = semester.records.get(pk=record.lead_id)
    course = lead.to_course(semester.scheme) if lead.standing == Standing.PLANNED else None
    (listed,) = listed_classes(semester, [lead])
    search, scope = search_text(request), request.user.scope
    others = searched(semester, search, scope) if search else leads_where(semester, _likely_partners(listed))
    page = page_of(request, others.within(scope).exclude(pk=lead.pk), _CANDIDATES_ON_A_PAGE)
    size = ngettext("This class has %(count)s student.", "This class has %(count)s students.", listed.students)
    return {
        "exception": form.initial,
        "exception_form": form,
        "semester": semester,
        "currency": semester.currency,
        "listed": listed,
        "corrections": corrections_of(request, semester, listed.sections),
        "may_edit": may_edit(request.user, lead),
        "course": course,
        "group_label": course and semester.scheme.label(course.group),
        "standing": [size % {"count": format_number(listed.students)}, standing_reason(Standing(lead.standing))],
        "search": search,
        "page": page,
        "candidates": [(other, listed.students + other.students) for other in listed_classes(semester, page)],
    }
