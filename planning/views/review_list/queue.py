"""The approver's queue, and the record of what was asked and decided."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_safe

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import ZERO, exact, format_number
from planning.domain.review_list.previews import cost_of
from planning.domain.review_list.wishes import MAX_NOTE_LENGTH
from planning.domain.review_list.wording import proposal_text, wish_text
from planning.models import ClassRequest, Semester, User
from planning.services.review_list import deciding, granting
from planning.services.review_list.deciding import AssessedRequest, Decided, State
from planning.services.review_list.listing import ReviewList
from planning.views.common.access import Request, granters_change
from planning.views.common.department_filter import department_filter
from planning.views.common.helpers import get_or_post, get_semester, page_of
from planning.views.review_list.frame import frame_context, posted_as_seen, while_review_is_on

_REQUESTS_ON_A_PAGE = 25  # Each one's cost is a pass through the whole semester.
_DECISIONS = {"grant": State.GRANTED, "refuse": State.REFUSED, "return": State.RETURNED}


class RequestRow(NamedTuple):
    assessment: AssessedRequest
    proposed: str
    asked: str
    students: int | None = None
    cost: Decimal | None = None
    remarks: Sequence[str] = ()


def _row(listed: ReviewList, request: ClassRequest, user: User) -> RequestRow:
    assessment = deciding.assess(listed, request, user)
    if (wish := assessment.wish) is None:
        return RequestRow(assessment, request.shown_proposed, request.shown_asked)
    proposal, case = listed.preview.proposals[wish.class_id], listed.preview.situation.case
    host = None if wish.host is None else case.members.get(wish.host)
    remarks = [doubt.explanation for doubt in case.doubts(wish.action)] if wish.action else []
    if granting.allows_closing_too(listed, wish):
        remarks.append(_("Granting it also allows closing in this semester."))
    return RequestRow(
        assessment,
        proposal_text(proposal, user.scope),
        wish_text(wish, host, user.scope) if host else request.shown_asked,
        proposal.member.students,
        cost_of(assessment.change) if assessment.change and user.may_see_pay else None,
        remarks,
    )


@granters_change
@get_or_post
@while_review_is_on
def queue_page(request: Request, semester_id: int) -> HttpResponse:
    semester, user = get_semester(semester_id), request.user
    seen = posted_as_seen(request, "request")
    if request.method == "POST" and _decide(request, semester, seen):
        return redirect(request.get_full_path())
    listed = ReviewList(semester)
    # With those that were decided, so that a department stays chosen once its queue is empty.
    chosen = department_filter(request, (one.department for one in listed.requests), semester=semester)
    page = page_of(request, listed.open_requests(chosen.scope), _REQUESTS_ON_A_PAGE)
    rows = [_row(listed, one, user) for one in page]
    context = {
        **frame_context(request, listed),
        "department_filter": chosen,
        "page": page,
        "rows": rows,
        "total": _total(rows),
        "ticked": seen.keys(),
        "note": request.POST.get("note", ""),
        "note_length": MAX_NOTE_LENGTH,
    }
    return render(request, "review_list/queue.html", context)


@exact
def _total(rows: list[RequestRow]) -> Decimal:
    return sum((row.cost for row in rows if row.cost), ZERO)


def _decide(request: Request, semester: Semester, seen: dict[int, str]) -> bool:
    """Whether all were decided. If not, the page keeps the note and the ticks."""
    state = _DECISIONS.get(request.POST.get("decision", ""))
    if state is None:
        return False
    try:
        note = request.POST.get("note", "").replace("\r\n", "\n").replace("\0", "")
        result = deciding.decide(semester=semester, seen=seen, state=state, note=note, user=request.user)
    except PlanningError as error:
        messages.error(request, str(error))
        return False
    if result.done:
        messages.success(request, _summary(result, state))
    for left, reason in result.left:
        text = _("Your decision on “%(name)s” was not saved. %(reason)s") % {"name": left.title, "reason": reason}
        messages.error(request, text)
    return not result.left


def _summary(result: Decided, state: State) -> str:
    count = len(result.done)
    text = {
        State.GRANTED: ngettext("%(count)s request was granted.", "%(count)s requests were granted.", count),
        State.REFUSED: ngettext("%(count)s request was refused.", "%(count)s requests were refused.", count),
        State.RETURNED: ngettext("%(count)s request was returned.", "%(count)s requests were returned.", count),
    }[state] % {"count": format_number(count)}
    if result.edition:
        return text + " " + _("The hand-outs are now at edition %(number)d.") % {"number": result.edition}
    return text


@require_safe
@while_review_is_on
def decisions_page(request: Request, semester_id: int) -> HttpResponse:
    listed = ReviewList(get_semester(semester_id))
    chosen = department_filter(request, (one.department for one in listed.requests), semester=listed.semester)
    requests = [one for one in reversed(listed.requests) if one.department in chosen.scope and not one.is_open]
    context = {**frame_context(request, listed), "department_filter": chosen, "page": page_of(request, requests, 200)}
    return render(request, "review_list/decisions.html", context)
