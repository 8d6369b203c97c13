from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.classes.forming import Standing
from planning.domain.scheme import Scheme
from planning.exporting import csv_files
from planning.exporting.section_files import sections_csv
from planning.forms.courses import CourseForm
from planning.models import Classification, CourseRecord, Semester
from planning.models.stored import IncompleteRecordError
from planning.services import courses
from planning.views.access import Request, planners_only
from planning.views.shared import CSV, download, editing, get_or_post, posted, whole_number


@planners_only
@get_or_post
def edit_course(request: Request, semester_id: int, course_id: int | None = None) -> HttpResponse:
    with editing(request, semester_id) as semester:
        record = (
            CourseRecord(semester=semester) if course_id is None else semester.sections.filter(pk=course_id).first()
        )
        if record is None:
            return course_gone(request, semester)
        form = CourseForm(posted(request), instance=record)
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


@planners_only
@require_POST
def delete_course(request: Request, semester_id: int, course_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        record = semester.sections.filter(pk=course_id).first()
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
    if error.section.from_rates.intersection(error.lacking):
        links.append((reverse("rates", args=[semester.pk]), _("Open the rate table")))
    mending = format_html_join(" · ", '<a href="{}">{}</a>', links)
    messages.error(request, format_html("{} {} {}", _("Nothing was changed."), error, mending))


def course_gone(request: Request, semester: Semester) -> HttpResponse:
    messages.error(request, _("That course is no longer here. The history shows who deleted it."))
    return redirect(semester)


@require_safe
def download_courses(request: Request, semester_id: int) -> HttpResponse:
    semester = get_object_or_404(Semester, pk=semester_id)
    content = sections_csv(semester.load_sections(), semester.scheme)
    return download(content, CSV, _("%(semester)s courses") % {"semester": semester}, "csv")


@require_safe
def download_template(request: Request) -> HttpResponse:
    source = (
        Semester.objects.filter(pk=whole_number(request.GET.get("semester")) or 0).first()
        or Classification.objects.first()
    )
    return download(csv_files.template_csv(source.scheme if source else Scheme()), CSV, _("courses template"), "csv")
