"""The page of the forecast: how far enrolment has come, its record on past terms, and those terms."""

from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import tidy
from planning.domain.forecast import wording
from planning.forms.forecast import ExpectedTotalForm
from planning.importing.lists.forecast.history import read_past_term
from planning.importing.vocabulary.mapping import options_from
from planning.models import Semester
from planning.services.forecast import counts, past_terms
from planning.services.forecast.forecasts import SemesterForecast
from planning.tables.problems import AmbiguityError
from planning.views.common.access import Request, planners_change, planners_only
from planning.views.common.carried_file import CarriedFile
from planning.views.common.helpers import get_or_post, get_semester, whole_number

_FINAL = {"yes": True, "no": False, "default": None}
_SAMPLE = {
    "headers": ("Date", "Section ID", "Code", "Capacity", "Students"),
    "sample": (("2024-08-05", "20051", "KIT-101", "20", "7"), ("2024-09-16", "20051", "KIT-101", "20", "11")),
}


@planners_change
@get_or_post
def forecast_page(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    form = ExpectedTotalForm(request.POST) if "expected_total" in request.POST else None
    if request.method == "POST" and (not form or form.is_valid()):
        try:
            _change(request, semester, form)
        except PlanningError as error:
            messages.error(request, str(error))
        return redirect("forecast", semester_id)
    ahead = SemesterForecast(semester)
    record = ahead.record
    context = {
        "semester": semester,
        "ahead": ahead,
        "form": form or ExpectedTotalForm(initial={"expected_total": ahead.expected_total}),
        "progress": ahead.forecast and wording.progress_sentence(ahead.forecast.progress),
        "too_far": wording.too_far(),
        "record": record,
        "verdict": wording.verdict(record),
        "ranges": wording.ranges_sentence(record),
        "terms": [(term, past_terms.load_term(term.key) if term.has_ended else None) for term in ahead.terms],
    }
    return render(request, "forecast/page.html", context)


def _change(request: Request, semester: Semester, form: ExpectedTotalForm | None) -> None:
    if form:
        counts.expect_total(semester=semester, total=form.cleaned_data["expected_total"], user=request.user)
        messages.success(request, _("The expected enrolment was saved."))
    elif "remove" in request.POST:
        name = past_terms.remove_past_term(term_id=whole_number(request.POST["remove"]) or 0, user=request.user)
        messages.success(request, _("“%(name)s” was deleted.") % {"name": name})
    elif request.POST.get("final") in _FINAL:
        counted = get_semester(whole_number(request.POST.get("semester")) or semester.pk)
        counts.mark_final(semester=counted, final=_FINAL[request.POST["final"]], user=request.user)


@planners_only
@get_or_post
def upload_past_term(request: Request, semester_id: int) -> HttpResponse:
    semester, file = get_semester(semester_id), CarriedFile(request)
    given = file.form.cleaned_data["file_name"] if file.form.is_valid() else request.POST.get("file_name", "")
    file_name = tidy(given)[:255]
    context: dict[str, Any] = {"semester": semester, "form": file.form, "file_name": file_name, **_SAMPLE}
    if file.content:
        try:
            name = PurePath(file_name).stem or _("Pasted cells")
            term, notices = read_past_term(name, file.content, options_from(request.POST), timezone.localdate())
            past_terms.add_past_term(term=term, user=request.user)
        except AmbiguityError as question:
            context |= {"question": question, **file.hidden(without=question.option)}
        except PlanningError as error:
            context["error"] = str(error)
        else:
            messages.success(request, _("The past term “%(name)s” was saved.") % {"name": name})
            if semester.is_example:
                notices.append(_("Your own semesters will learn from it. The example keeps its synthetic history."))
            for notice in notices:
                messages.warning(request, notice)
            return redirect("forecast", semester_id)
    return render(request, "forecast/upload.html", context)
