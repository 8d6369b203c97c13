"""The guided import up to its review: choosing the file, answering questions, matching columns and giving rates."""

import json
from collections.abc import Callable
from dataclasses import asdict
from functools import wraps
from pathlib import PurePath
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.model.rates import RATED
from planning.forms.editing.semesters import NextSemesterForm
from planning.forms.upload.file import CarryingUploadForm
from planning.forms.upload.matching import MatchForm
from planning.importing.columns.categories import unexplained
from planning.importing.vocabulary.findings import FindingQuestion
from planning.importing.vocabulary.mapping import ColumnMapping, options_from
from planning.models import Semester
from planning.services.upload import drafts
from planning.services.upload.reading import Upload
from planning.tables.problems import AmbiguityError
from planning.views.common.access import Request, planners_only
from planning.views.common.helpers import download, get_or_post, get_semester, posted
from planning.views.editing.rates import edit_rates
from planning.views.upload.proposals import answered

UploadView = Callable[[Request, Upload], HttpResponse]


def upload_context(upload: Upload) -> dict[str, Any]:
    return {"draft": upload.draft, "semester": upload.draft.semester, "currency": upload.semester.currency}


def upload_step(step: UploadView) -> Callable[[Request, UUID], HttpResponse]:
    """Gives a view its upload, and shows any question or fault that reading the file raises."""

    @planners_only
    @wraps(step)
    def view(request: Request, draft_id: UUID) -> HttpResponse:
        draft = drafts.draft_of(request.user, draft_id)
        if draft is None:
            messages.info(request, _("That upload has been saved or discarded."))
            return redirect("dashboard")
        upload = Upload(draft)
        try:
            return step(request, upload)
        except FindingQuestion as question:
            # The page shows the statement and its rows above the question itself.
            asked = AmbiguityError(question.finding.question, question.option, question.choices)
            context = {**upload_context(upload), "question": question, "asked": asked}
            return render(request, "upload/question.html", context)
        except AmbiguityError as question:
            return render(request, "upload/question.html", {**upload_context(upload), "question": question})
        except PlanningError as error:
            return render(request, "upload/question.html", {**upload_context(upload), "error": str(error)})

    return view


def _unused_name(file_name: str) -> str:
    stem = PurePath(file_name).stem[:90] or _("Semester")
    taken = set(Semester.objects.values_list("name", flat=True))
    return next(
        name for count in range(1, len(taken) + 2) if (name := f"{stem} ({count})" if count > 1 else stem) not in taken
    )


@planners_only
@get_or_post
def upload_page(request: Request, semester_id: int | None = None) -> HttpResponse:
    semester = None if semester_id is None else get_semester(semester_id)
    form = CarryingUploadForm(posted(request), request.FILES or None)
    details = None
    if semester is None:
        data = posted(request)
        if data is not None and form.is_valid() and not data.get("name", "").strip():
            data = data.copy()
            data["name"] = _unused_name(form.cleaned_data["file_name"])
        details = NextSemesterForm(data, use_required_attribute=False)
        details.fields["name"].required = form.is_valid()
    target = details.instance if details and details.is_valid() else semester
    if form.is_valid() and target:
        try:
            taken = details.taken() if details else None
            draft = drafts.start_upload(user=request.user, semester=target, taken=taken, **form.cleaned_data)
        except PlanningError as error:
            form.add_error(None, str(error))
        else:
            return redirect("upload_next", draft.pk)
    return render(request, "upload/file.html", {"semester": semester, "form": form, "details": details})


@upload_step
@require_safe
def next_step(request: Request, upload: Upload) -> HttpResponse:
    if upload.needs_matching:
        return redirect("upload_match", upload.draft.pk)
    unrated = set(upload.mapping.from_rates) - {key.partition(".")[0] for key in upload.rates}
    return redirect("upload_rates" if unrated else "upload_review", upload.draft.pk)


@upload_step
@require_POST
def answer(request: Request, upload: Upload) -> HttpResponse:
    if "finding" in request.POST:
        drafts.set_mapping(
            draft=upload.draft, mapping=answered(upload, str(request.POST["finding"])), user=request.user
        )
        return redirect("upload_review", upload.draft.pk)
    try:
        given = asdict(options_from(request.POST))
        drafts.answer(
            upload=upload, answers={name: given[name] for name in given.keys() & request.POST.keys()}, user=request.user
        )
    except PlanningError as error:
        messages.error(request, str(error))
    return redirect("upload_next", upload.draft.pk)


@upload_step
@get_or_post
def match(request: Request, upload: Upload) -> HttpResponse:
    def match_form(data: Any, mapping: ColumnMapping) -> MatchForm:
        doubts = upload.suggestion.doubts
        doubtful = {
            field for field in doubts if mapping.columns.get(field) == doubts[field][0] and not upload.remembered
        }
        proposed = upload.suggestion.proposed if not upload.remembered else ()
        doubtful |= {
            field for field in proposed if mapping.columns.get(field) == upload.suggestion.mapping.columns[field]
        }
        scheme, currency = upload.semester.scheme, upload.semester.currency
        return MatchForm(data, table=upload.table, mapping=mapping, scheme=scheme, doubts=doubtful, currency=currency)

    form = match_form(posted(request), upload.mapping)
    if form.is_valid():
        mapping = form.to_mapping()
        mapping.teachers = upload.teachers_for(mapping)
        drafts.set_mapping(draft=upload.draft, mapping=mapping, user=request.user)
        if "refresh" in request.POST:
            form = match_form(None, mapping)
        elif "teachers" in request.POST and Field.TEACHER in mapping.columns:
            return redirect("upload_teachers", upload.draft.pk)
        elif (unknown := unexplained(upload.table, mapping, upload.semester.scheme)) or mapping.missing():
            form.require(mapping.missing())
            form.ask_meanings(unknown)
        else:
            return redirect("upload_rates" if mapping.from_rates else "upload_review", upload.draft.pk)
    return render(request, "upload/match.html", {**upload_context(upload), "form": form, "table": upload.table})


@upload_step
@get_or_post
def rates(request: Request, upload: Upload) -> HttpResponse:
    kinds = tuple(kind for kind in RATED if kind in upload.mapping.from_rates)
    context = edit_rates(
        request,
        upload.semester,
        upload.rates,
        kinds,
        lambda new: drafts.set_rates(upload=upload, rates=new, user=request.user),
    )
    if context is None or not kinds:
        return redirect("upload_review", upload.draft.pk)
    return render(request, "upload/rates.html", {**upload_context(upload), **context})


@upload_step
@require_safe
def download_mapping(request: Request, upload: Upload) -> HttpResponse:
    content = json.dumps(upload.mapping.to_json(), indent=2, ensure_ascii=False).encode()
    return download(
        content, "application/json", _("%(file)s mapping") % {"file": PurePath(upload.draft.file_name).stem}, "json"
    )


@upload_step
@require_POST
def discard(request: Request, upload: Upload) -> HttpResponse:
    drafts.discard(draft=upload.draft, user=request.user)
    messages.info(request, _("The upload was discarded. Nothing was saved."))
    return redirect(upload.draft.semester or "dashboard")
