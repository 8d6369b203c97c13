"""The adopted plan on today's enrolment."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.common.errors import PlanningError
from planning.domain.finance.plan_share import lines_within
from planning.exporting.enrolment_files import moves_csv
from planning.forms.after_adoption import ReconsiderForm
from planning.models import Reconsideration, Semester
from planning.services.after_adoption.follow_up import FollowUp, decision_in_force, reconsider, seen_token
from planning.services.merges.broken import broken_merges
from planning.services.plans.adoptions import adoption_in_force
from planning.views.common.access import Request, approvers_only, deciders_only
from planning.views.common.department_filter import department_filter
from planning.views.common.helpers import CSV, download, get_semester, page_of
from planning.views.common.ledger_page import ledger_page
from planning.views.plans.runs import start_run

_ROWS = 25


@require_safe
def today(request: Request, semester_id: int) -> HttpResponse:
    return _page(request, get_semester(semester_id))


@require_safe
def today_ledger(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    adoption = adoption_in_force(semester)
    if adoption is None:
        return redirect("adoptions", semester.pk)
    chosen = department_filter(request, semester.records.departments(), drop=["group", "teacher"])
    follow_up = FollowUp(adoption, semester)
    whole = follow_up.current
    lines = lines_within(whole.today, whole.sessions_of, chosen.scope)
    lines += (line for line in follow_up.top_up_lines if line.department in chosen.scope)
    name = _("%(semester)s %(department)s ledger") % {"semester": semester.name, "department": chosen.label}
    context: dict[str, Any] = {
        "semester": semester,
        "department_filter": chosen,
        "back": reverse("today", args=[semester.pk]),
        "subject": _("The adopted plan, on today's enrolment."),
    }
    if not request.user.may_see_pay:
        scoped = follow_up if chosen.scope.is_whole else FollowUp(adoption, semester, chosen.scope)
        context["totals_are_pay"] = scoped.gives_pay_away
    return ledger_page(request, lines, whole.today, name, context)


@approvers_only
@require_POST
def keep_plan(request: Request, semester_id: int) -> HttpResponse:
    def onwards() -> HttpResponse:
        messages.success(request, _("The plan is kept, and your decision is on record."))
        return redirect("today", semester_id)

    return _decide(request, semester_id, onwards, keep=True)


@deciders_only
@require_POST
def plan_again(request: Request, semester_id: int) -> HttpResponse:
    def onwards() -> HttpResponse:
        messages.success(request, _("Your decision is on record. The adopted plan holds until another is adopted."))
        return start_run(request, semester_id) if request.user.may_plan else redirect("today", semester_id)

    return _decide(request, semester_id, onwards, keep=False)


def _decide(request: Request, semester_id: int, onwards: Callable[[], HttpResponse], *, keep: bool) -> HttpResponse:
    semester, form = get_semester(semester_id), ReconsiderForm(request.POST)
    try:
        if not form.is_valid():
            raise PlanningError(" ".join(str(error) for errors in form.errors.values() for error in errors))
        reconsider(semester=semester, keep=keep, user=request.user, **form.cleaned_data)
    except PlanningError as error:
        messages.error(request, str(error))
        return _page(request, semester, note=request.POST.get("note", ""))
    return onwards()


def _page(request: Request, semester: Semester, note: str = "") -> HttpResponse:
    adoption = adoption_in_force(semester)
    if adoption is None:
        return redirect("adoptions", semester.pk)
    chosen = department_filter(request, semester.records.departments(), drop=["edges", "pending"])
    follow_up = FollowUp(adoption, semester, chosen.scope)
    if request.GET.get("format") == "csv":
        name = _("%(semester)s %(department)s today") % {"semester": semester.name, "department": chosen.label}
        return download(moves_csv(follow_up.classes), CSV, name, "csv")
    kind = request.GET.get("kind", "")
    moves = [move for move in follow_up.moves if move.kind == kind]
    decisions = Reconsideration.objects.filter(adoption__run__semester=semester).select_related(
        "decided_by", "adoption"
    )
    context = {
        "semester": semester,
        "adoption": adoption,
        "follow_up": follow_up,
        "broken_merges": [] if follow_up.census else broken_merges(semester, chosen.scope, follow_up.latest),
        "currency": follow_up.now.currency,
        "department_filter": chosen,
        # The adopted ledger offers only the departments that have a line in it.
        "query_then": chosen.query if follow_up.adopted.lines else "",
        "kind": kind if moves else "",
        "moves": page_of(request, moves or follow_up.moves, _ROWS),
        "edges": page_of(request, follow_up.edges, _ROWS, "edges"),
        "pending": page_of(request, follow_up.pending, _ROWS, "pending"),
        "assumed": sum(move.assumed for move in follow_up.moves),
        "short": sum(move.is_short for move in follow_up.moves),
        "shows_profit": follow_up.shows_profit_to(request.user),
        "shows_effects": request.user.may_see_pay and follow_up.change is not None,
        "decision": decision_in_force(adoption, semester),
        # Their notes and amounts are about the whole institute.
        "decisions": [] if request.user.is_limited else decisions,
        "form": ReconsiderForm(initial={"seen": seen_token(adoption, semester), "note": note}),
    }
    return render(request, "after_adoption/today/page.html", context)
