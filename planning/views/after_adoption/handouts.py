"""An edition's change list, departments' pages and teachers' notices. With `?since=`, each gives only what changed."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar
from urllib.parse import urlencode

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.domain.common.dates import day_in_name
from planning.domain.finance.plan_share import lines_within
from planning.domain.handouts.amendments import AmendmentPage
from planning.domain.handouts.pages import Handout
from planning.domain.merging.wording import timetables_unknown
from planning.exporting.change_files import amendment_csv, amendment_workbook, changes_csv, changes_workbook
from planning.models import Edition, Semester
from planning.services.after_adoption.handouts import Handouts
from planning.services.merges.broken import broken_merges
from planning.services.plans.editions import editions_of, latest_edition
from planning.views.common.access import Request
from planning.views.common.department_filter import DepartmentFilter, department_filter
from planning.views.common.helpers import CSV, XLSX, download, get_semester, page_of, whole_number
from planning.views.common.ledger_page import ledger_page

_ROWS = 10
Page = TypeVar("Page", bound=Handout | AmendmentPage)


def asked_edition(request: Request, semester: Semester, parameter: str = "edition") -> Edition | None:
    if not (asked := request.GET.get(parameter)):
        return None
    number = whole_number(asked)
    if found := next((one for one in editions_of(semester) if one.number == number), None):
        found.adoption.run.semester = semester
        return found
    raise Http404


def _of_an_edition(
    view: Callable[[Request, Handouts, DepartmentFilter], HttpResponse],
) -> Callable[[Request, int], HttpResponse]:
    @require_safe
    @wraps(view)
    def routed(request: Request, semester_id: int) -> HttpResponse:
        semester = get_semester(semester_id)
        edition, since = asked_edition(request, semester), asked_edition(request, semester, "since")
        if (edition := edition or latest_edition(semester)) is None:
            return redirect("adoptions", semester_id)
        if since and since.number >= edition.number:
            raise Http404
        edition.adoption.run.semester = semester
        handouts = Handouts(edition.adoption, request.user.scope, edition, since)
        return view(request, handouts, department_filter(request, handouts.departments, drop=["teacher", "only"]))

    return routed


def _only_changes(request: Request) -> bool:
    return bool(request.GET.get("since"))


def _broken_merges(handouts: Handouts, chosen: DepartmentFilter) -> list[str]:
    is_current = handouts.is_latest and not handouts.edition.closes_count
    return broken_merges(handouts.adoption.run.semester, chosen.scope, handouts.edition) if is_current else []


def _whole_edition(handouts: Handouts, chosen: DepartmentFilter) -> dict[str, object]:
    """The parameters of the edition's own pages."""
    asked = {"department": chosen.value, "edition": "" if handouts.is_latest else handouts.edition.number}
    return {name: value for name, value in asked.items() if value}


def _context(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> dict[str, Any]:
    edition, since = handouts.edition, handouts.since
    # An amendment names both editions, so that its address always gives the same.
    whole = _whole_edition(handouts, chosen)
    amended = {**whole, "edition": edition.number, "since": since and since.number}
    kept = {name: value for name, value in (amended if _only_changes(request) else whole).items() if value}
    return {
        "semester": handouts.adoption.run.semester,
        "handouts": handouts,
        "broken_merges": _broken_merges(handouts, chosen),
        "adoption": handouts.adoption,
        "currency": handouts.inputs.currency,
        "has_departments": any(handouts.departments),
        "department_filter": chosen,
        "whole_query": urlencode(whole),
        "amendment_query": urlencode({name: value for name, value in amended.items() if value}),
        "kept": kept,
        "stamp": _stamp(request, handouts),
    }


@_of_an_edition
def handouts_page(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    scope, with_pay = chosen.scope, request.user.may_see_pay
    changes, notices, amendment = (
        handouts.changes(scope),
        handouts.notices(scope, with_pay=with_pay),
        handouts.amendment(scope),
    )
    context = _context(request, handouts, chosen)
    context |= {
        "kept": {name: value for name, value in context["kept"].items() if name != "since"},
        "sections": len(changes),
        "cancelled": sum(change.outcome.is_cancelled for change in changes),
        "without_id": sum(not change.section_id for change in changes),
        "pages": len(handouts.pages(scope)),
        "notices": notices,
        "impacts": handouts.impacts(notices),
        "without_teacher": handouts.without_teacher(scope),
        "amendment": page_of(request, amendment, _ROWS),
        "amended_pages": len(handouts.amended_pages(scope, with_pay=with_pay)),
        "amended_notices": len(handouts.amended_notices(scope, with_pay=with_pay)),
        "earlier": [one for one in handouts.editions if one.number < handouts.edition.number],
    }
    return render(request, "after_adoption/handouts/page.html", context)


def _by_impact(request: Request, handouts: Handouts, pages: Sequence[Handout]) -> dict[str, Any]:
    impacts = handouts.impacts(pages)
    only = next((impact for impact, _count in impacts if impact == request.GET.get("only")), None)
    shown = [page for page in pages if only in (None, handouts.impact(page))]
    return {"impacts": impacts, "only": only, "count": len(pages), "shown": shown}


def _of_one_teacher(teacher: str, notices: Sequence[Page]) -> list[Page]:
    if shown := [notice for notice in notices if notice.name == teacher]:
        return shown
    raise Http404


@_of_an_edition
def department_handouts(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    context = _context(request, handouts, chosen)
    if _only_changes(request):
        context["pages"] = handouts.amended_pages(chosen.scope, with_pay=request.user.may_see_pay)
        return render(request, "after_adoption/amendments/departments.html", context)
    context |= _by_impact(request, handouts, handouts.pages(chosen.scope, with_pay=request.user.may_see_pay))
    return render(request, "after_adoption/handouts/departments.html", context | {"pages": context["shown"]})


@_of_an_edition
def edition_ledger(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    semester, content = handouts.adoption.run.semester, handouts.edition.content
    subject = _("The adopted plan, as handed out: %(edition)s.") % {"edition": handouts.label}
    if content.top_ups:
        subject += " " + _("Top-ups are on the payroll, and not in these amounts.")
    context = {
        "semester": semester,
        "department_filter": chosen,
        "subject": subject,
        "back": f"{reverse('handouts', args=[semester.pk])}?{urlencode(_whole_edition(handouts, chosen))}",
        "back_label": _("Back to the hand-outs"),
        # Today's enrolment may hide the institute's total, and the hand-outs give only each department's.
        "totals_are_pay": chosen.chosen is None,
    }
    name = f"{_('Ledger')} {_stamp(request, handouts)} {semester.name} {chosen.label}"
    lines = lines_within(content.inputs, content.sessions_of, chosen.scope)
    return ledger_page(request, lines, content.inputs, name, context)


@_of_an_edition
def teacher_handouts(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    teacher = request.GET.get("teacher", "")
    context = {**_context(request, handouts, chosen), "teacher": teacher}
    if _only_changes(request):
        amended = handouts.amended_notices(chosen.scope, with_pay=request.user.may_see_pay)
        context |= {"notices": amended, "shown": _of_one_teacher(teacher, amended) if teacher else amended}
        return render(request, "after_adoption/amendments/teachers.html", context)
    notices = handouts.notices(chosen.scope, with_pay=request.user.may_see_pay)
    context |= {"shown": _of_one_teacher(teacher, notices)} if teacher else _by_impact(request, handouts, notices)
    return render(request, "after_adoption/handouts/teachers.html", context | {"notices": notices})


@_of_an_edition
def registrar_amendment(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    if handouts.since is None:
        return redirect("handouts", handouts.edition.semester_id)
    context = {**_context(request, handouts, chosen), "changes": handouts.amendment(chosen.scope)}
    return render(request, "after_adoption/amendments/registrar.html", context)


@_of_an_edition
def download_changes(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    scope = chosen.scope
    content = (
        amendment_csv(handouts.amendment(scope)) if _only_changes(request) else changes_csv(handouts.changes(scope))
    )
    return download(content, CSV, _file_name(request, handouts, chosen), "csv")


@_of_an_edition
def download_changes_workbook(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> HttpResponse:
    caveat, since = handouts.caveat, handouts.since if _only_changes(request) else None
    semester = {"semester": handouts.adoption.run.semester.name}
    title = (_("Amendment: %(semester)s") if since else _("Change list: %(semester)s")) % semester
    heading = " · ".join(
        filter(None, (title, chosen.label, handouts.label, caveat and caveat.word, handouts.institute))
    )
    remarks = [*([caveat.sentence] if caveat else []), *_broken_merges(handouts, chosen), *handouts.source]
    if since:
        remarks.append(_("It lists only what has changed since edition %(number)s.") % {"number": since.number})
        content = amendment_workbook(handouts.amendment(chosen.scope), heading, remarks)
    else:
        changes = handouts.changes(chosen.scope)
        remarks.append(_("Sections that are taught together meet as one class, so their sessions do not add up."))
        if chosen.scope.is_whole:
            remarks.append(_("A section that is not on this list is taught as usual, for a full term."))
        if any(change.outcome.into for change in changes):
            remarks += [_("A section that takes in students is listed with them."), timetables_unknown()]
        content = changes_workbook(changes, heading, remarks)
    return download(content, XLSX, _file_name(request, handouts, chosen), "xlsx")


def _stamp(request: Request, handouts: Handouts) -> str:
    """For the name of a file, and for the title that a browser names a PDF after."""
    edition, since, caveat = handouts.edition, handouts.since, handouts.caveat
    words = {"number": edition.number, "since": since and since.number}
    named = _("edition %(since)s to %(number)s") if _only_changes(request) else _("edition %(number)s")
    day = day_in_name(timezone.localdate(edition.made_at))
    return " ".join(filter(None, (named % words, day, caveat and caveat.word)))


def _file_name(request: Request, handouts: Handouts, chosen: DepartmentFilter) -> str:
    """The edition comes before the names, since a long name is cut short."""
    title = _("Amendment") if _only_changes(request) else _("Change list")
    return f"{title} {_stamp(request, handouts)} {handouts.adoption.run.semester.name} {chosen.label}"
