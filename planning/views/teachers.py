"""The teachers' list, filled in beside the teachers of a saved semester or of an upload."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_safe

from planning.domain.classes.roster import Person, others_on_list, roster
from planning.domain.classes.teachers import TeacherList
from planning.domain.errors import PlanningError
from planning.domain.money import format_number
from planning.domain.names import fold, words
from planning.domain.scheme import Scheme
from planning.exporting.teacher_files import teachers_csv
from planning.forms.teachers import TeachersForm, row_id
from planning.models import Semester
from planning.services.rosters import Workload, workload_in, workload_of
from planning.services.teachers import Outcome, locked_list, save_teachers, teacher_list
from planning.services.uploads import Upload
from planning.views.access import NO_PAY, Request, planners_change, planners_only
from planning.views.shared import CSV, download, get_or_post, get_semester, page_of
from planning.views.uploads import upload_context, upload_step

_PEOPLE_ON_A_PAGE = 100


@dataclass(frozen=True)
class Place:
    """Where the list was opened from."""

    scheme: Scheme
    page_url: str
    file_url: str
    back_url: str
    context: dict[str, Any]
    semester: Semester | None = None  # It follows the changes even if it has an adopted plan.

    @classmethod
    def of_semester(cls, semester: Semester) -> "Place":
        page, file, back = (reverse(name, args=[semester.pk]) for name in ("teachers", "teachers_file", "semester"))
        context = {"semester": semester, "currency": semester.currency}
        return cls(semester.scheme, page, file, back, context, semester)

    @classmethod
    def of_upload(cls, upload: Upload) -> "Place":
        names = ("upload_teachers", "upload_teachers_file", "upload_next")
        page, file, back = (reverse(name, args=[upload.draft.pk]) for name in names)
        return cls(upload.semester.scheme, page, file, back, upload_context(upload))

    def render(self, request: Request, template: str, context: dict[str, Any]) -> HttpResponse:
        return render(request, template, {**self.context, "place": self, **context})


def tell(request: Request, outcome: Outcome) -> None:
    sentences = [_("The teachers' list was saved.")]
    for name, count in outcome.updated.items():
        message = ngettext(
            "%(count)s class of “%(name)s” was updated.", "%(count)s classes of “%(name)s” were updated.", count
        )
        sentences.append(message % {"count": format_number(count), "name": name})
    messages.success(request, " ".join(sentences))
    for reason in outcome.refused:
        messages.warning(request, reason)


@planners_change
@get_or_post
def teachers_page(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    workload = workload_of(semester, request.user.scope)
    if request.user.may_see_pay:
        return _fill_in(request, Place.of_semester(semester), workload)
    # The form carries every wage that it would save, so these readers get a page without it.
    if request.method == "POST":
        raise PermissionDenied(NO_PAY)
    page = page_of(request, _Listing(request, workload).people, _PEOPLE_ON_A_PAGE)
    return render(request, "teachers/without_pay.html", {"semester": semester, "page": page})


@upload_step
@get_or_post
def upload_teachers(request: Request, upload: Upload) -> HttpResponse:
    return _fill_in(request, Place.of_upload(upload), workload_in(upload))


class _Listing:
    def __init__(self, request: Request, workload: Workload) -> None:
        self.teachers: TeacherList = teacher_list()
        self.people = roster(workload.classes, workload.small_classes, self.teachers)
        # Everyone may read a semester's wages, but the rest of the list is no part of it.
        self.others = others_on_list(self.people, self.teachers) if request.user.may_plan else []

    def form(self, data: Any, people: list[Person], scheme: Scheme) -> TeachersForm:
        return TeachersForm(data, people=people, scheme=scheme, teachers=self.teachers, others=bool(self.others))


def _fill_in(request: Request, place: Place, workload: Workload) -> HttpResponse:
    if request.method != "POST":
        return _show(request, place, workload, _Listing(request, workload), None)
    with locked_list():
        listing, rows = _Listing(request, workload), set(request.POST.getlist("row"))
        shown = [person for person in (*listing.people, *listing.others) if row_id(person) in rows]
        form = listing.form(request.POST, shown, place.scheme)
        degree = request.POST.get("rest_degree", "") if "rest" in request.POST else ""
        if form.is_valid() and "rest" in request.POST and degree not in place.scheme.degrees:
            form.add_error(None, _("Choose the degree that the rest should get."))
        if form.is_valid():
            changes = form.changes(listing.people if degree else (), degree)
            try:
                tell(request, save_teachers(changes=changes, user=request.user, semester=place.semester))
            except PlanningError as error:
                form.add_error(None, _("Nothing was saved. %(reason)s") % {"reason": error})
            else:
                return redirect(place.back_url if "done" in request.POST else request.get_full_path())
    return _show(request, place, workload, listing, form)


def _show(
    request: Request, place: Place, workload: Workload, listing: _Listing, form: TeachersForm | None
) -> HttpResponse:
    people, scheme = listing.people, place.scheme
    lists = {
        "all": (_("All"), people),
        "small": (_("Of small classes"), [person for person in people if person.small_classes]),
        "none": (_("Not on the list"), [person for person in people if not person.entries]),
        "several": (_("Fit several entries"), [person for person in people if len(person.entries) > 1]),
        "others": (_("Others on the list"), listing.others),
    }
    shown = request.GET.get("show", "")
    if shown not in lists or not lists[shown][1]:
        shown = "all" if people else "others"
    search = request.GET.get("search", "")[:200]
    wanted = words(search)
    found = [person for person in lists[shown][1] if all(word in fold(person.name) for word in wanted)]
    page = page_of(request, found, _PEOPLE_ON_A_PAGE)
    small = lists["small"][1]
    context = {
        "form": form or listing.form(None, list(page), scheme),
        "page": page,
        "lists": lists,
        "shown": shown,
        "search": search,
        "others": listing.others,
        "has_list": bool(listing.teachers),
        "follows_list": workload.follows_list,
        "small": len(small),
        "small_with_degree": sum(person.has_degree(scheme) for person in small),
        "rest": sum(len(one.entries) < 2 and not (one.entry and one.entry.degree) for one in people),
    }
    return place.render(request, "teachers/page.html", context)


@planners_only
@require_safe
def download_teachers(request: Request) -> HttpResponse:
    return download(teachers_csv(teacher_list().teachers), CSV, _("teachers"), "csv")
