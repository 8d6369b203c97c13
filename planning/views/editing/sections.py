from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.classes.forming import Standing
from planning.domain.model.scheme import Scheme
from planning.exporting import csv_files
from planning.exporting.section_files import sections_csv
from planning.forms.editing.sections import SectionForm
from planning.models import Classification, SectionRecord, Semester
from planning.models.stored import IncompleteRecordError
from planning.services.editing import sections
from planning.services.permissions import require_class, visible_section
from planning.views.common.access import Request, class_editors_only
from planning.views.common.department_filter import department_filter
from planning.views.common.helpers import CSV, download, editing, get_or_post, get_semester, posted, whole_number
from planning.views.editing.corrections import corrections_of
from planning.views.editing.refusals import refuse_incomplete, section_gone


def to_edit(request: Request, semester: Semester, course_id: int) -> SectionRecord | None:
    if record := visible_section(request.user, semester, course_id):
        require_class(request.user, record)
    return record


@class_editors_only
@get_or_post
def edit_section(request: Request, semester_id: int, course_id: int | None = None) -> HttpResponse:
    with editing(request, semester_id) as semester:
        record = SectionRecord(semester=semester) if course_id is None else to_edit(request, semester, course_id)
        if record is None:
            return section_gone(request, semester)
        form = SectionForm(posted(request), instance=record, user=request.user)
        if form.is_valid():
            try:
                sections.save_section(record=record, user=request.user)
            except IncompleteRecordError as error:
                refuse_incomplete(request, semester, error)
            else:
                return _saved(request, semester, record)
    corrections = corrections_of(request, semester, [record] if course_id else [])
    context = {"semester": semester, "form": form, "course_id": course_id, "corrections": corrections}
    return render(request, "editing/section.html", context)


def _saved(request: Request, semester: Semester, record: SectionRecord) -> HttpResponse:
    record.refresh_from_db()
    messages.success(request, _("“%(name)s” was saved.") % {"name": record})
    if record.standing == Standing.PLANNED and record.class_size is None:
        return redirect(semester)
    # The list of planned courses would not show what became of it.
    return redirect("class_page", semester.pk, record.pk)


@class_editors_only
@require_POST
def delete_section(request: Request, semester_id: int, course_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        record = to_edit(request, semester, course_id)
        if record is None:
            return section_gone(request, semester)
        try:
            sections.delete_sections(semester=semester, records=[record], user=request.user)
        except IncompleteRecordError as error:
            refuse_incomplete(request, semester, error)
            return redirect("class_page", semester_id, course_id)
    messages.success(request, _("“%(name)s” was deleted.") % {"name": record})
    return redirect(semester)


@require_safe
def download_courses(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    user, chosen = request.user, department_filter(request, semester.records.departments())
    shown = partial(user.scope.shown, with_pay=user.may_see_pay) if user.is_limited or not user.may_see_pay else None
    sections = semester.records.within(chosen.scope).stored().sections
    content = sections_csv(sections, semester.scheme, shown, by_name=semester.is_reclassified)
    return download(content, CSV, _("%(semester)s courses") % {"semester": f"{semester} {chosen.label}"}, "csv")


@require_safe
def download_template(request: Request) -> HttpResponse:
    source = (
        Semester.objects.filter(pk=whole_number(request.GET.get("semester")) or 0).first()
        or Classification.objects.first()
    )
    return download(csv_files.template_csv(source.scheme if source else Scheme()), CSV, _("courses template"), "csv")
