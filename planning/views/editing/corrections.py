"""A semester's corrections: all on one page, and as marks wherever a corrected value is shown."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.domain.classes.correctable import OF_A_TEACHER
from planning.domain.classes.correction_wording import Described, describe
from planning.domain.classes.corrections import OF_A_CLASS, Correction, CorrectionKind
from planning.domain.classes.forming import Standing
from planning.domain.common.errors import PlanningError
from planning.domain.model.teachers import TeacherList
from planning.exporting.correction_files import corrections_csv
from planning.models import CorrectionRecord, SectionRecord, Semester
from planning.models.stored import IncompleteRecordError
from planning.services.editing import corrections
from planning.services.editing.correction_store import stored_corrections, stored_listing
from planning.services.editing.listed_teachers import other_names_in, teacher_list
from planning.views.common.access import Request, class_editors_change
from planning.views.common.helpers import CSV, download, get_or_post, get_semester, page_of, whole_number
from planning.views.editing.refusals import refuse_incomplete

_EXCEPTION = "exception"


@dataclass(frozen=True)
class ShownCorrection:
    correction: Correction
    words: Described
    section: SectionRecord | None = None

    @property
    def sentence(self) -> str:
        if self.correction.kind not in (CorrectionKind.VALUE, CorrectionKind.CELL) or self.correction.field == "joined":
            return f"{self.words.ours}."
        return _("%(what)s: the registrar has %(registrars)s, corrected to %(ours)s.") % self.words._asdict()

    @property
    def is_idle(self) -> bool:
        """An exception holds only while its class is small."""
        return bool(self.correction.field == _EXCEPTION and self.section and self.section.standing != Standing.PLANNED)

    @property
    def undo_label(self) -> str:
        labels = {
            CorrectionKind.ADDED: _("Delete the section"),
            CorrectionKind.DELETED: _("Put it back"),
            CorrectionKind.LEFT_OUT: _("Put it back"),
            CorrectionKind.ROW: _("Put it back"),
        }
        if self.correction.asleep:
            return _("Forget it")
        if self.correction.kind is CorrectionKind.VALUE and self.correction.field in (*OF_A_CLASS, "keep"):
            return _("Undo")  # These are decisions, not mended values.
        return labels.get(self.correction.kind) or _("Use the registrar's value")


def shown(records: Iterable[CorrectionRecord], semester: Semester) -> list[ShownCorrection]:
    held = [(record.to_correction(), record.section) for record in records]
    teachers = teacher_list() if any(one.field in OF_A_TEACHER for one, _section in held) else TeacherList(())
    return [
        ShownCorrection(one, describe(one, semester.scheme, teachers.find(section.teacher if section else "")), section)
        for one, section in held
    ]


def corrections_of(request: Request, semester: Semester, sections: Iterable[SectionRecord]) -> list[ShownCorrection]:
    """Until there is a listing, a section that was typed corrects nothing."""
    own = corrections.visible_corrections(request.user, semester).filter(section__in=[one.pk for one in sections])
    found = shown(own.select_related("section"), semester)
    return found if not found or corrections.has_listing(semester) else []


def summary_of(request: Request, semester: Semester) -> dict[str, int]:
    visible = corrections.visible_corrections(request.user, semester)
    if not (count := visible.count()) or not corrections.has_listing(semester):
        return {}
    return {"count": count, "disputed": visible.filter(latest__isnull=False, asleep=False).count()}


@class_editors_change
@get_or_post
def corrections_page(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    if request.method == "POST":
        _change(request, semester)
        section = semester.records.filter(pk=whole_number(request.POST.get("class")) or 0).first()
        return redirect("class_page", semester_id, section.pk) if section else redirect(request.get_full_path())
    visible = corrections.visible_corrections(request.user, semester).select_related("section").order_by("-at", "pk")
    undisputed = visible.filter(latest__isnull=True, asleep=False)
    idle = Q(field=_EXCEPTION) & ~Q(section__standing=Standing.PLANNED)
    lists = {
        "disputed": (_("To settle"), visible.filter(latest__isnull=False, asleep=False)),
        "holding": (_("In force"), undisputed.filter(source="").exclude(idle)),
        "scenarios": (_("From scenarios"), undisputed.exclude(source="").exclude(idle)),
        "idle": (_("Not applied now"), undisputed.filter(idle)),
        "asleep": (_("Not in the latest listing"), visible.filter(asleep=True)),
    }
    tabs = {name: (label, count) for name, (label, records) in lists.items() if (count := records.count())}
    chosen = next((name for name in (request.GET.get("show"), *tabs) if name in tabs), None) or "holding"
    page = page_of(request, lists[chosen][1])
    context = {
        "other_names": _other_names(request, semester),
        "semester": semester,
        "tabs": tabs,
        "shown": chosen,
        "page": page,
        "corrections": shown(page, semester),
    }
    return render(request, "editing/corrections/page.html", context)


def _other_names(request: Request, semester: Semester) -> list[ShownCorrection]:
    sections = (
        semester.records.filter(department__in=request.user.departments)
        if request.user.is_limited
        else semester.records
    )
    return [ShownCorrection(one, describe(one, semester.scheme)) for one in other_names_in(sections)]


def _change(request: Request, semester: Semester) -> None:
    keep, undo = (whole_number(request.POST.get(name)) for name in ("keep", "undo"))
    try:
        if keep:
            corrections.keep_correction(semester=semester, key=keep, user=request.user)
            messages.success(request, _("The correction stays."))
        elif corrections.undo_correction(semester=semester, key=undo or 0, user=request.user):
            messages.success(request, _("The correction was removed."))
        else:
            messages.success(request, _("The correction was removed. Upload the listing again to read what it says."))
    except IncompleteRecordError as error:
        refuse_incomplete(request, semester, error)
    except PlanningError as error:
        messages.error(request, str(error))


@require_safe
def download_corrections(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    visible = set(corrections.visible_corrections(request.user, semester).values_list("pk", flat=True))
    every = stored_listing(semester.stored_sections(), stored_corrections(semester)).corrections()
    own = [replace(one, at=one.at and timezone.localtime(one.at)) for one in every if one.key in visible]
    names = (one.correction for one in _other_names(request, semester))
    content = corrections_csv([*sorted(own, key=lambda one: one.title), *names], semester.scheme)
    return download(content, CSV, _("%(semester)s corrections") % {"semester": semester}, "csv")
