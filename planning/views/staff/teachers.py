"""The teachers' list, filled in beside the teachers of a saved semester or of an upload."""

from collections.abc import Callable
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
from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import fold, words
from planning.domain.common.money import format_number
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Contract, Teacher, TeacherList
from planning.exporting.teacher_files import teachers_csv
from planning.forms.common.fields import expect_currency
from planning.forms.staff import TeachersForm, row_id
from planning.models import Semester
from planning.services.editing.listed_teachers import teacher_list
from planning.services.editing.workloads import Workload, workload_of
from planning.services.locks import all_locked
from planning.services.permissions import NO_PAY
from planning.services.staff.rosters import workload_in
from planning.services.staff.teachers import TeacherUpdate, save_teachers
from planning.services.upload.reading import Upload
from planning.views.common.access import Request, planners_change, planners_only
from planning.views.common.helpers import CSV, download, get_or_post, get_semester, page_of
from planning.views.upload.steps import upload_context, upload_step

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


def report_update(request: Request, outcome: TeacherUpdate) -> None:
    sentences = [_("The teachers' list was saved.")]
    for name, count in outcome.updated.items():
        message = ngettext(
            "%(count)s class of “%(name)s” was updated.", "%(count)s classes of “%(name)s” were updated.", count
        )
        sentences.append(message % {"count": format_number(count), "name": name})
    messages.success(request, " ".join(sentences))
    for name, count in outcome.corrected.items():
        message = ngettext(
            "%(count)s section of “%(name)s” keeps a corrected value in place of the list's. See its Corrections.",
            "%(count)s sections of “%(name)s” keep a corrected value in place of the list's. See its Corrections.",
            count,
        )
        messages.warning(request, message % {"count": format_number(count), "name": name})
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
    return render(request, "staff/without_pay.html", {"semester": semester, "page": page})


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
        self.with_contracts = "contracts" in request.GET or any(one.contract for one in self.teachers.teachers)
        self.lists = {
            "all": (_("All"), self.people),
            "small": (_("Of small classes"), [person for person in self.people if person.small_classes]),
            "none": (_("Not on the list"), [person for person in self.people if person.is_unmatched]),
            "several": (_("Fit several entries"), [person for person in self.people if len(person.entries) > 1]),
            "others": (_("Others on the list"), self.others),
        }
        self.shown, self.search = request.GET.get("show", ""), request.GET.get("search", "")[:200]
        if self.shown not in self.lists or not self.lists[self.shown][1]:
            self.shown = "all" if self.people else "others"
        wanted = words(self.search)
        self.found = [one for one in self.lists[self.shown][1] if all(word in fold(one.name) for word in wanted)]

    def sets(self, scheme: Scheme) -> dict[str, tuple[str, list[Person]]]:
        """Those who can be given one contract at once. They are among those found, on all pages."""
        entries = {one: one.entry or Teacher(one.name) for one in self.found if len(one.entries) < 2}
        tests: dict[str, tuple[str, Callable[[Teacher], object]]] = {
            "all": (_("Everyone in this list"), lambda entry: True),
            "rest": (_("Those without a contract"), lambda entry: not entry.contract),
            "load": (_("Those with least units"), lambda entry: entry.least_units),
        }
        sets = {
            key: (label, [one for one, entry in entries.items() if fits(entry)]) for key, (label, fits) in tests.items()
        }
        for position, name in enumerate(scheme.degree_names, start=1):
            people = [one for one, entry in entries.items() if entry.degree_in(scheme) == position]
            sets[f"degree-{position}"] = (_("Those with the degree %(degree)s") % {"degree": name}, people)
        return {key: (label, people) for key, (label, people) in sets.items() if people}

    def form(self, data: Any, people: list[Person], scheme: Scheme) -> TeachersForm:
        return TeachersForm(
            data,
            people=people,
            scheme=scheme,
            teachers=self.teachers,
            others=bool(self.others),
            contracts=self.with_contracts,
        )


def _fill_in(request: Request, place: Place, workload: Workload) -> HttpResponse:
    if request.method != "POST":
        return _show(request, place, workload, _Listing(request, workload), None)
    with all_locked():
        listing, rows = _Listing(request, workload), set(request.POST.getlist("row"))
        shown = [person for person in (*listing.people, *listing.others) if row_id(person) in rows]
        form = listing.form(request.POST, shown, place.scheme)
        expect_currency(form, place.context["currency"])
        degree = request.POST.get("rest_degree", "") if "rest" in request.POST else ""
        if form.is_valid() and "rest" in request.POST and degree not in place.scheme.degrees:
            form.add_error(None, _("Choose the degree that the rest should get."))
        contracts = _contracts_for_many(request, listing, place.scheme)
        if form.is_valid() and "set_contract" in request.POST and not contracts:
            form.add_error(None, _("Choose the teachers, and the contract that they should get."))
        if form.is_valid():
            changes = form.changes(listing.people if degree else (), degree, contracts)
            try:
                report_update(request, save_teachers(changes=changes, user=request.user, semester=place.semester))
            except PlanningError as error:
                form.add_error(None, _("Nothing was saved. %(reason)s") % {"reason": error})
            else:
                return redirect(place.back_url if "done" in request.POST else request.get_full_path())
    return _show(request, place, workload, listing, form)


def _contracts_for_many(request: Request, listing: _Listing, scheme: Scheme) -> dict[Person, str]:
    contract = request.POST.get("new_contract", "")
    if "set_contract" not in request.POST or contract not in list(Contract):
        return {}
    _label, people = listing.sets(scheme).get(request.POST.get("contract_of", ""), ("", []))
    return dict.fromkeys(people, contract)


def _show(
    request: Request, place: Place, workload: Workload, listing: _Listing, form: TeachersForm | None
) -> HttpResponse:
    people, scheme = listing.people, place.scheme
    page, small = page_of(request, listing.found, _PEOPLE_ON_A_PAGE), listing.lists["small"][1]
    context = {
        "form": form or listing.form(None, list(page), scheme),
        "page": page,
        "lists": listing.lists,
        "shown": listing.shown,
        "search": listing.search,
        "with_contracts": listing.with_contracts,
        "contracts": list(Contract),
        "sets": listing.sets(scheme) if listing.with_contracts else {},
        "others": listing.others,
        "has_list": bool(listing.teachers),
        "follows_list": workload.follows_list,
        "small": len(small),
        "small_with_degree": sum(person.has_degree(scheme) for person in small),
        "rest": sum(len(one.entries) < 2 and not (one.entry and one.entry.degree) for one in people),
    }
    return place.render(request, "staff/page.html", context)


@planners_only
@require_safe
def download_teachers(request: Request) -> HttpResponse:
    return download(teachers_csv(teacher_list().teachers), CSV, _("teachers"), "csv")
