from functools import partial

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.classes.forming import Standing
from planning.domain.scheme import Scheme
from planning.exporting import csv_files
from planning.exporting.section_files import sections_csv
from planning.forms.courses import CourseForm
from planning.models import Classification, CourseRecord, Semester, User
from planning.models.stored import IncompleteRecordError
from planning.services import courses
from planning.views.access import Request, class_editors_only
from planning.views.departments import department_filter
from planning.views.shared import CSV, download, editing, get_or_post, get_semester, posted, whole_number


def may_edit(user: User, record: CourseRecord) -> bool:
    """A change to one section can change which is paid for, so every section of its class must be the user's."""
    if not user.is_limited:
        return user.may_edit_classes
    sections = record.semester.records.of_class(record.lead_id)
    return user.may_edit_classes and not sections.exclude(department__in=user.departments).exists()


def to_edit(request: Request, semester: Semester, course_id: int) -> CourseRecord | None:
    """Another department's section is as absent as a deleted one."""
    record = semester.records.within(request.user.scope).filter(pk=course_id).first()
    if record is None:
        return None
    record.semester = semester  # The locked one, which the caller goes on to use.
    if not may_edit(request.user, record):
        raise PermissionDenied(_("This class is shared with another department. An institute planner can change it."))
    return record


@class_editors_only
@get_or_post
def edit_course(request: Request, semester_id: int, course_id: int | None = None) -> HttpResponse:
    with editing(request, semester_id) as semester:
        record = CourseRecord(semester=semester) if course_id is None else to_edit(request, semester, course_id)
        if record is None:
            return course_gone(request, semester)
        form = CourseForm(posted(request), instance=record, user=request.user)
        if form.is_valid():
            try:
                courses.save_course(record=record, user=request.user)
            except IncompleteRecordError as error:
                refuse_incomplete(request, semester, error)
            else:
                return _saved(request, semester, record)
    return render(request, "semesters/course.html", {"semester": semester, "form": form, "course_id": course_id})


def _saved(request: Request, semester: Semester, record: CourseRecord) -> HttpResponse:
    record.refresh_from_db()
    messages.success(request, _("“%(name)s” was saved.") % {"name": record})
    if record.standing == Standing.PLANNED and record.class_size is None:
        return redirect(semester)
    # The list of planned courses would not show what became of it.
    return redirect("class_page", semester.pk, record.pk)


@class_editors_only
@require_POST
def delete_course(request: Request, semester_id: int, course_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        record = to_edit(request, semester, course_id)
        if record is None:
            return course_gone(request, semester)
        try:
            courses.delete_courses(semester=semester, records=[record], user=request.user)
        except IncompleteRecordError as error:
            refuse_incomplete(request, semester, error)
            return redirect("class_page", semester_id, course_id)
    messages.success(request, _("“%(name)s” was deleted.") % {"name": record})
    return redirect(semester)


def refuse_incomplete(request: Request, semester: Semester, error: IncompleteRecordError) -> None:
    """Says why nothing was saved, with links to where it can be mended."""
    links = [(reverse("edit_course", args=[semester.pk, error.record_id]), _("Edit that section"))]
    if error.section.from_rates.intersection(error.lacking) and not request.user.is_limited:
        links.append((reverse("rates", args=[semester.pk]), _("Open the rate table")))
    mending = format_html_join(" · ", '<a href="{}">{}</a>', links)
    messages.error(request, format_html("{} {} {}", _("Nothing was changed."), error, mending))


def course_gone(request: Request, semester: Semester) -> HttpResponse:
    messages.error(request, _("That course is no longer here. The history shows who deleted it."))
    return redirect(semester)


@require_safe
def download_courses(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    user, chosen = request.user, department_filter(request, semester.records.departments())
    shown = partial(user.scope.shown, with_pay=user.may_see_pay) if user.is_limited or not user.may_see_pay else None
    content = sections_csv(semester.records.within(chosen.scope).stored().sections, semester.scheme, shown)
    return download(content, CSV, _("%(semester)s courses") % {"semester": f"{semester} {chosen.label}"}, "csv")


@require_safe
def download_template(request: Request) -> HttpResponse:
    source = (
        Semester.objects.filter(pk=whole_number(request.GET.get("semester")) or 0).first()
        or Classification.objects.first()
    )
    return download(csv_files.template_csv(source.scheme if source else Scheme()), CSV, _("courses template"), "csv")
