"""Uploading the teachers' list: questions, a look at what changes, then saving."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.model import snapshot
from planning.importing.files import read_table
from planning.importing.lists.teachers import read_teachers, take_wages, teacher_columns, unknown_degrees
from planning.importing.vocabulary.mapping import options_from
from planning.services.editing.listed_teachers import teacher_list
from planning.services.locks import all_locked
from planning.services.staff.teachers import compare_teachers, save_teachers
from planning.services.upload.reading import Upload
from planning.tables.problems import AmbiguityError
from planning.views.common.access import Request, planners_only
from planning.views.common.carried_file import CarriedFile
from planning.views.common.helpers import get_or_post, get_semester
from planning.views.staff.teachers import Place, report_update
from planning.views.upload.steps import upload_step

_MOST_DEGREES_ASKED = 40
_CHANGES_SHOWN = 200


@planners_only
@get_or_post
def teachers_file(request: Request, semester_id: int) -> HttpResponse:
    return _take_file(request, Place.of_semester(get_semester(semester_id)))


@upload_step
@get_or_post
def upload_teachers_file(request: Request, upload: Upload) -> HttpResponse:
    return _take_file(request, Place.of_upload(upload))


def _take_file(request: Request, place: Place) -> HttpResponse:
    file = CarriedFile(request)
    context: dict[str, Any] = {"form": file.form}
    if file.content:
        try:
            with all_locked():
                review = _review(request, place, file.content)
        except AmbiguityError as question:
            context |= {"question": question, **file.hidden(without=question.option)}
        except PlanningError as error:
            context["error"] = str(error)
        else:
            if review is None:
                return redirect(place.page_url)
            context |= review | file.hidden()
    return place.render(request, "staff/file.html", context)


def _review(request: Request, place: Place, content: bytes) -> dict[str, Any] | None:
    """What the page needs, or None once the list is saved."""
    posted, options, stored = request.POST, options_from(request.POST), teacher_list()
    table = read_table(content, options)
    meanings = {teacher.degree: teacher.degree for teacher in stored.teachers}
    unknown = [text for text in unknown_degrees(table, place.scheme) if text not in meanings][:_MOST_DEGREES_ASKED]
    answers = {text: posted.get(f"degree-{index}") for index, text in enumerate(unknown)}
    if any(answer not in ("", *place.scheme.degrees) for answer in answers.values()):
        return {"unknown_degrees": unknown}
    meanings |= {text: answer or "" for text, answer in answers.items()}
    found, notices = read_teachers(table, place.scheme, options, meanings)
    columns = teacher_columns(table)
    if not take_wages(table, place.context["currency"], posted.get("wages", "")):
        found = [replace(teacher, wage=None) for teacher in found]
        del columns[Field.WAGE]
    with_removals = compare_teachers(stored, found, columns, remove_others=True)
    changes = compare_teachers(stored, found, columns)
    token = snapshot.fingerprint({"changes": repr(with_removals)})
    if "save" in posted and posted.get("token") != token:
        messages.error(request, _("Someone else changed the teachers' list meanwhile. Please check it again."))
    elif "save" in posted:
        chosen = with_removals if "remove_others" in posted else changes
        try:
            report_update(request, save_teachers(changes=chosen, user=request.user, semester=place.semester))
        except PlanningError as error:
            messages.error(request, _("Nothing was saved. %(reason)s") % {"reason": error})
        else:
            return None
    entries = list(changes.entries())
    return {
        "changes": changes,
        "entries": entries[:_CHANGES_SHOWN],
        "more": len(entries[_CHANGES_SHOWN:]),
        "unnamed": [teacher.name for teacher in with_removals.removed[len(changes.removed) :]],
        "notices": notices,
        "degree_answers": list(answers.values()),
        "token": token,
    }
