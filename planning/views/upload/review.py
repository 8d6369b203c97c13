"""The last step of the guided import: every row accounted for, mended in place, and confirmed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from planning.domain.advice.sentences import overhead_reading
from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import tidy
from planning.domain.finance.repricing import Budget
from planning.domain.model.problem import approved_wages, build_problem
from planning.exporting import csv_files
from planning.forms.upload.listing import recognised
from planning.importing.listing import RowEdits
from planning.importing.review.row_summary import summarise_rows
from planning.importing.vocabulary.headers import CLASS_FIELDS
from planning.importing.vocabulary.mapping import describe_mapping
from planning.importing.vocabulary.non_data_rows import own_cells
from planning.importing.vocabulary.reading import JUDGED, LeftOutReason, ListingReading
from planning.services.plans.adoptions import adoption_in_force
from planning.services.upload import drafts
from planning.services.upload.reading import Upload
from planning.tables.cells import cell_text, row_text
from planning.tables.problems import CellProblem, list_rows
from planning.views.common.access import Request
from planning.views.common.helpers import CSV, download, get_or_post, page_of, whole_number
from planning.views.editing.corrections import ShownCorrection
from planning.views.upload.corrections import corrections_context, earlier_corrections, leaves_out, take_answers
from planning.views.upload.proposals import accept, proposals
from planning.views.upload.steps import upload_context, upload_step

_ROWS_ON_A_PAGE = 20


@dataclass(frozen=True)
class ShownRow:
    number: int
    cells: list[dict[str, Any]]
    remarks: list[str]
    left_out_by_hand: bool
    mended: bool
    label: str = ""  # With its sheet, where several are read.
    kept: bool = False
    set_aside: str = ""  # The text of a row that the reader judged to be no course. The user can overrule that.
    corrections: Sequence[ShownCorrection] = ()  # Of earlier days.

    @property
    def left_out_earlier(self) -> bool:
        return any(leaves_out(one.correction) for one in self.corrections)


@upload_step
@get_or_post
def review(request: Request, upload: Upload) -> HttpResponse:
    if upload.needs_matching:
        return redirect("upload_match", upload.draft.pk)
    if request.method == "POST":
        _apply_edits(request, upload)
        try:
            accept(Upload(upload.draft), request.POST, request.user)
        except PlanningError as error:
            messages.error(request, str(error))
        decided = not {"join", "individual", "listing", "ask", "answered", "answer_all"}.isdisjoint(request.POST)
        if "keep" in request.POST:
            return redirect(f"{request.path}?rows=kept#rows")
        return redirect(request.path if decided else request.get_full_path() + "#rows")
    reading, semester = upload.reading, upload.semester
    inputs = semester.inputs_with(tuple(row.course for row in upload.planned_rows))
    lists = {
        "problems": (_("With problems"), reading.problem_rows),
        "planned": (_("Planned"), list(reading.planned)),
        "left_out": (_("Left out"), list(reading.left_out)),
        "corrected": (_("Corrected"), sorted(row for row, own in upload.corrections.by_row.items() if own)),
        "kept": (_("Kept by you"), sorted(upload.table.kept)),
    }
    parts = summarise_rows(reading)
    shown = request.GET.get("rows", "")
    opened = {part.key: (part.text, part.rows) for part in parts if part.key not in lists}
    opened["notes"] = (_("Rows that are no sections of their own"), parts[0].rows)
    opened["suggested"] = (_("Seem to be taught together"), [number for rows in reading.suggested for number in rows])
    lists |= {shown: opened[shown]} if shown in opened else {}
    if shown not in lists or not lists[shown][1]:
        shown = next((name for name, (_label, rows) in lists.items() if rows), "planned")
    reasons = list(reading.left_out_by_reason().items())
    reason = whole_number(request.GET.get("reason"))
    numbers = (
        reasons[reason][1] if shown == "left_out" and reason is not None and reason < len(reasons) else lists[shown][1]
    )
    page = page_of(request, numbers, _ROWS_ON_A_PAGE)
    # What decides the money comes first, since a listing's meetings may not fit on the page.
    mapping = upload.settled_mapping
    first = {*mapping.name_columns, *(header for field, header in mapping.columns.items() if field in CLASS_FIELDS)}
    headers = [header for header in upload.table.headers if header in mapping.headers]
    headers.sort(key=lambda header: header not in first)
    context = {
        **upload_context(upload),
        "currency": semester.currency or reading.currency,
        "upload": upload,
        "reading": reading,
        "too_large": upload.too_large,
        "reasons": reasons,
        "story": parts,
        "corrections": corrections_context(upload),
        "proposals": proposals(upload),
        "budget": Budget.of(build_problem(inputs)),
        "approved_wages": approved_wages(inputs),
        "overhead_reading": overhead_reading(),
        "how_read": describe_mapping(mapping, CLASS_FIELDS),
        "recognised": recognised(mapping),
        "lists": lists,
        "shown": shown,
        "page": page,
        "headers": headers,
        "rows": _shown_rows(upload, list(page), headers),
    }
    if semester.course_count and not reading.problems and not upload.corrections.unclear:
        context["differences"] = page_of(request, list(upload.changes.entries(semester.scheme)), 15, "changes")
    return render(request, "upload/review.html", context)


def _shown_rows(upload: Upload, numbers: list[int], headers: list[str]) -> list[ShownRow]:
    table, reading, edits = upload.table, upload.reading, upload.edits
    problems: dict[int, list[CellProblem]] = defaultdict(list)
    for problem in reading.problems:
        problems[problem.row].append(problem)
    partners = defaultdict(list)
    for number, lead in reading.joined_rows.items():
        partners[lead].append(number)
    rows = []
    for number in numbers:
        faulty = {problem.column for problem in problems[number]}
        cells = [
            {
                "index": (index := table.headers.index(header)),
                "header": header,
                "text": edits.mended.get(number, {}).get(header, cell_text(table.rows[number][index])),
                "faulty": header in faulty,
            }
            for header in (headers if number in table.rows else ())
        ]
        remarks = [problem.remark for problem in problems[number]]
        if number in reading.left_out:
            remarks.append(_why_left_out(reading, number))
        elif number in partners:
            remarks.append(_("Taught together with %(rows)s.") % {"rows": list_rows(partners[number])})
        rows.append(
            ShownRow(
                int(number),
                cells,
                remarks,
                left_out_by_hand=number in edits.left_out,
                mended=number in edits.mended,
                label=str(number),
                kept=number in table.kept,
                set_aside=_set_aside_text(upload, number),
                corrections=[ShownCorrection(one, upload.describe(one)) for one in earlier_corrections(upload, number)],
            )
        )
    return rows


def _set_aside_text(upload: Upload, number: int) -> str:
    """A note or a total may stand in columns that are not read, and so not shown."""
    table, why = upload.table, upload.reading.left_out.get(number)
    if number in table.outside:
        return table.outside[number].text
    return (
        row_text(list(own_cells(table, number).values()) or table.rows[number]) if why and why.reason in JUDGED else ""
    )


def _why_left_out(reading: ListingReading, number: int) -> str:
    why = reading.left_out[number]
    if why.reason is LeftOutReason.JOINED:
        return _("Taught together with %(rows)s.") % {"rows": list_rows([reading.joined_rows[number]])}
    if why.reason is LeftOutReason.FURTHER_ROW:
        return _("A further meeting or teacher of the section in row %(row)s.") % {"row": reading.further_rows[number]}
    return str(why)


def _apply_edits(request: Request, upload: Upload) -> bool:
    """Whether any row was changed, or any question answered."""
    table, posted = upload.table, request.POST
    answered = any(name.startswith(("answer", "undo")) for name in posted) and take_answers(request, upload)
    if name := tidy(posted.get("name", ""))[:100]:
        drafts.set_name(draft=upload.draft, name=name, user=request.user)
    mended, left_out = dict(upload.edits.mended), set(upload.edits.left_out)
    for number in filter(None, map(whole_number, posted.getlist("row"))):
        if number not in table.rows:
            continue
        # A column that is no longer matched is not on the page, and keeps its edits.
        texts = dict(mended.get(number, {})) | {
            header: tidy(str(posted[f"cell-{number}-{index}"]))
            for index, header in enumerate(table.headers)
            if f"cell-{number}-{index}" in posted
        }
        original = dict(zip(table.headers, map(cell_text, table.rows[number]), strict=False))
        mended[number] = {header: text for header, text in texts.items() if text != original.get(header)}
        if not mended[number]:
            del mended[number]
        left_out = left_out | {number} if f"out-{number}" in posted else left_out - {number}
    if "all_problems_out" in posted:
        edited = Upload(upload.draft)
        edited.edits = RowEdits(mended, frozenset(left_out))  # A copy, since it becomes part of a cache's key.
        left_out |= set(edited.reading.problem_rows)
    if changed := (mended, left_out) != (upload.edits.mended, upload.edits.left_out):
        drafts.set_row_edits(draft=upload.draft, edits=RowEdits(mended, left_out), user=request.user)
    return changed or answered


@upload_step
@require_safe
def download_problems(request: Request, upload: Upload) -> HttpResponse:
    content = csv_files.problem_rows_csv(upload.edits.applied_to(upload.table), upload.reading.problems)
    return download(content, CSV, _("%(file)s problems") % {"file": PurePath(upload.draft.file_name).stem}, "csv")


@upload_step
@require_POST
def confirm(request: Request, upload: Upload) -> HttpResponse:
    if _apply_edits(request, upload):
        messages.info(
            request, _("Your changes to the rows are applied, but not saved yet. Check the totals, then save.")
        )
        return redirect("upload_review", upload.draft.pk)
    try:
        semester = drafts.confirm(upload=upload, review_token=request.POST.get("review_token", ""), user=request.user)
    except PlanningError as error:
        messages.error(request, str(error))
        return redirect("upload_review", upload.draft.pk)
    count = semester.courses.count()  # As the registrar lists them, whatever has been merged.
    messages.success(
        request, ngettext("%(count)d course was saved.", "%(count)d courses were saved.", count) % {"count": count}
    )
    adoption = adoption_in_force(semester)
    return redirect("today", semester.pk) if adoption and adoption.run.is_out_of_date else redirect(semester)
