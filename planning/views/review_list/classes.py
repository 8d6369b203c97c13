"""A department's small classes with what is proposed, and the request for one of them."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.domain.classes.departments import Scope
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.merging.case import Action
from planning.domain.merging.reasons import obstacle_text
from planning.domain.merging.wording import class_title, usual_reasons
from planning.domain.review_list.wishes import Wish, WishKind
from planning.domain.review_list.wording import proposal_text, wish_text
from planning.forms.review_list import RequestForm
from planning.models import ClassRequest, Semester
from planning.services.review_list import answers
from planning.services.review_list.listing import AnswerState, ReviewedClass, ReviewList
from planning.views.common.access import Request, answerers_change, answerers_only
from planning.views.common.department_filter import department_filter
from planning.views.common.helpers import get_or_post, get_semester, page_of, posted, whole_number
from planning.views.review_list.frame import frame_context, posted_as_seen, while_review_is_on

_CLASSES_ON_A_PAGE = 200


class ClassRow(NamedTuple):
    reviewed: ReviewedClass
    proposed: str
    may_answer: bool

    @property
    def seen(self) -> str:
        """The value that agrees to this very proposal."""
        return f"{self.reviewed.id} {self.reviewed.proposal.terms}"


def _most_affected_first(reviewed: ReviewedClass) -> tuple[object, ...]:
    proposal = reviewed.proposal
    return proposal.action is None, proposal.sessions, proposal.member.name.casefold(), reviewed.id


@answerers_change
@get_or_post
@while_review_is_on
def review_page(request: Request, semester_id: int) -> HttpResponse:
    semester, user = get_semester(semester_id), request.user
    if request.method == "POST":
        try:
            anchor = _answer(request, semester)
        except PlanningError as error:
            messages.error(request, str(error))
            anchor = ""
        return redirect(request.get_full_path() + anchor)
    listed = ReviewList(semester)
    decided = [one for one in reversed(listed.requests) if not one.is_open] if listed.count_is_closed else []
    departments = [row.department for row in listed.progress(user.scope)] + [one.department for one in decided]
    chosen = department_filter(request, departments, semester=semester)
    classes = sorted(listed.within(chosen.scope), key=_most_affected_first)
    page = page_of(request, classes, _CLASSES_ON_A_PAGE)
    rows = [
        ClassRow(one, proposal_text(one.proposal, user.scope), answers.may_answer(listed, one, user)) for one in page
    ]
    shown = {one.request.pk for one in classes if one.request}
    context = {
        **frame_context(request, listed),
        "department_filter": chosen,
        "page": page,
        "rows": rows,
        "decided": page_of(request, [one for one in decided if one.department in chosen.scope], _CLASSES_ON_A_PAGE),
        "unanswered": sum(one.needs_answer for one in classes),
        "going": sum(one.proposal.action is not None for one in classes),
        "left": [row for row in rows if row.may_answer and row.reviewed.needs_answer and not row.reviewed.is_returned],
        "strays": [(one, _why_stray(listed, one)) for one in listed.open_requests(chosen.scope) if one.pk not in shown],
    }
    return render(request, "review_list/classes.html", context)


def _why_stray(listed: ReviewList, request: ClassRequest) -> str:
    """Of an open request that no row shows."""
    if listed.count_is_closed:
        return ""
    try:
        listed.wish_of(request)
    except PlanningError as error:
        return str(error)
    return _("Its class has been joined with another, or has moved to another department.")


def _answer(request: Request, semester: Semester) -> str:
    """Returns where on the page to go."""
    post = request.POST
    if (request_id := whole_number(post.get("withdraw"))) is not None:
        answers.withdraw_request(semester=semester, request_id=request_id, user=request.user)
        messages.success(request, _("The request was withdrawn."))
        return ""
    seen = posted_as_seen(request, "agree")
    count = answers.agree(semester=semester, seen=seen, user=request.user) if seen else 0
    if len(seen) == 1:
        return f"#class-{next(iter(seen))}"
    if count:
        agreed = ngettext("You agreed to %(count)s proposal.", "You agreed to %(count)s proposals.", count)
        messages.success(request, agreed % {"count": format_number(count)})
    return ""


class Option(NamedTuple):
    value: str
    label: str
    hint: str
    possible: bool


@answerers_only
@get_or_post
@while_review_is_on
def request_page(request: Request, semester_id: int, course_id: int) -> HttpResponse:
    semester, user = get_semester(semester_id), request.user
    back = reverse("review", args=[semester_id], query=request.GET)
    form = RequestForm(posted(request))
    if form.is_valid():
        try:
            wish = form.to_wish(course_id)
            answers.make_request(semester=semester, wish=wish, reason=form.cleaned_data["reason"], user=user)
        except PlanningError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, _("Your request is with the approver. Nothing changes until it is granted."))
            return redirect(back)
    listed = ReviewList(semester)
    reviewed = listed.classes.get(course_id)
    context = {**frame_context(request, listed), "form": form, "back": back}
    if reviewed is None or reviewed.department not in user.scope:
        return render(request, "review_list/class_gone.html", context)
    form.initial = _earlier(listed, reviewed)
    form.fields["sessions"].widget.attrs |= {"min": 1, "max": listed.preview.most_sessions(course_id)}
    options = _options(listed, reviewed, user.scope)
    context |= {
        "reviewed": reviewed,
        "title": class_title(reviewed.proposal.member),
        "proposed": proposal_text(reviewed.proposal, user.scope),
        "options": [option for option in options if option.possible],
        "impossible": [option for option in options if not option.possible],
        "usual_reasons": usual_reasons(),
    }
    return render(request, "review_list/request.html", context)


def _earlier(listed: ReviewList, reviewed: ReviewedClass) -> dict[str, Any]:
    """An open or returned request is there to be mended."""
    if reviewed.request is None or reviewed.state not in (AnswerState.REQUESTED, AnswerState.RETURNED):
        return {}
    try:
        return {"reason": reviewed.request.reason, **RequestForm.initial_for(listed.wish_of(reviewed.request))}
    except PlanningError:
        return {"reason": reviewed.request.reason}


def _options(listed: ReviewList, reviewed: ReviewedClass, scope: Scope) -> list[Option]:
    preview, proposal = listed.preview, reviewed.proposal

    def option(wish: Wish, label: str, hint: str, obstacle: str) -> list[Option]:
        if wish.kind is not WishKind.SESSIONS and proposal.meets(wish):
            return []
        return [Option(RequestForm.initial_for(wish)["wish"], label, obstacle or hint, not obstacle)]

    keep, close = Wish(reviewed.id, WishKind.KEEP), Wish(reviewed.id, WishKind.CLOSE)
    other = Wish(reviewed.id, WishKind.SESSIONS, 1)
    full_term = _("A full term has %(count)s.") % {"count": format_number(listed.semester.full_term_sessions)}
    kept = _("It is neither merged nor closed.")
    if proposal.action:
        sessions = preview.allotment.sessions_of(proposal.course)
        then = ngettext("It then has %(count)s session.", "It then has %(count)s sessions.", sessions)
        kept += " " + then % {"count": format_number(sessions)}
    options = option(keep, wish_text(keep, None, scope), kept, "")
    options += option(other, _("Run it with other sessions"), full_term, preview.obstacle(other))
    for host, size, obstacle in preview.hosts(reviewed.id):
        wish = Wish(reviewed.id, WishKind.MERGE, host=host.id)
        seats = _("%(students)s of its %(seats)s seats are taken.")
        seats %= {"students": format_number(size), "seats": format_number(host.capacity or 0)}
        doubts = (doubt.label for doubt in preview.situation.case.doubts(Action(reviewed.id, host.id)))
        hint = " · ".join(filter(None, (host.when if host.department in scope else "", seats, *doubts)))
        options += option(wish, wish_text(wish, host, scope), hint, obstacle_text(obstacle) if obstacle else "")
    options += option(
        close, wish_text(close, None, scope), _("Its students get no other class."), preview.obstacle(close)
    )
    return options
