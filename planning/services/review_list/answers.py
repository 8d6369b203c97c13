"""A department's answers: agreeing, requesting something else, and withdrawing. None changes the semester."""

from collections.abc import Collection, Mapping

from django.db import transaction
from django.utils import timezone

from planning.domain.classes.departments import Scope
from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import tidy
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import phrase_of
from planning.domain.merging.wording import class_title
from planning.domain.review_list.wishes import MAX_REASON_LENGTH, Wish
from planning.domain.review_list.wording import proposal_text, wish_text
from planning.models import Agreement, ClassRequest, Semester, User
from planning.services import history
from planning.services.history import Entry
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require_review
from planning.services.plans.editions import CountClosedError
from planning.services.plans.reports import day
from planning.services.review_list import letters
from planning.services.review_list.listing import AnswerState, ReviewedClass, ReviewList


def _begin(semester: Semester, user: User) -> ReviewList:
    begin_edit(semester, user, Right.ANSWER)
    require_review()
    return ReviewList(semester)


def may_answer(listed: ReviewList, reviewed: ReviewedClass, user: User) -> bool:
    """A returned request can be answered after the deadline too."""
    in_time = not listed.review.is_closed or reviewed.is_returned
    return user.may_answer and reviewed.department in user.scope and in_time


def _to_answer(listed: ReviewList, class_id: int, user: User) -> ReviewedClass:
    if listed.count_is_closed:
        raise CountClosedError
    reviewed = listed.classes.get(class_id)
    if reviewed is None or reviewed.department not in user.scope:
        raise PlanningError(_("Nothing was saved, because that class is no longer on your list."))
    if not may_answer(listed, reviewed, user):
        assert listed.review.deadline
        message = _("Nothing was saved, because the last day to answer was %(day)s. Ask the institute to extend it.")
        raise PlanningError(message % {"day": day(listed.review.deadline)})
    return reviewed


def _own_scope(reviewed: ReviewedClass) -> Scope:
    """What is stored is shown to the class's department, so it names no class of another."""
    return Scope(frozenset({reviewed.department}))


def _forget_agreements(listed: ReviewList, class_ids: Collection[int]) -> None:
    for agreement in listed.semester.agreements.all():
        if listed.class_id(agreement.identity) in class_ids:
            agreement.delete()


@transaction.atomic
def agree(*, semester: Semester, seen: Mapping[int, str], user: User) -> int:
    """`seen` has the `terms` of each proposal as the user saw it, by class id. Returns how many are newly agreed."""
    listed = _begin(semester, user)
    classes = [_to_answer(listed, class_id, user) for class_id in seen]
    for one in classes:
        if one.proposal.terms != seen[one.id] or one.state is AnswerState.REQUESTED:
            message = _("Nothing was saved, because the proposal or the answer for “%(name)s” changed meanwhile.")
            raise PlanningError(message % {"name": class_title(one.proposal.member)})
    new = {one.id: one for one in classes if one.state is not AnswerState.AGREED}
    _forget_agreements(listed, new)
    identity = listed.preview.situation.identity
    Agreement.objects.bulk_create(
        Agreement(semester=semester, identity=identity(one.id).to_json(), terms=one.proposal.terms, agreed_by=user)
        for one in new.values()
    )
    texts = ((one, proposal_text(one.proposal, _own_scope(one))) for one in new.values())
    entries = (
        Entry(class_title(one.proposal.member), _("Agreed"), "", text, one.department, free_of_pay=True)
        for one, text in texts
    )
    history.record(entries, user=user, semester=semester)
    return len(new)


@transaction.atomic
def make_request(*, semester: Semester, wish: Wish, reason: str, user: User) -> ClassRequest:
    """It takes the place of the class's open request, if there is one."""
    listed, reason = _begin(semester, user), tidy(reason)
    reviewed = _to_answer(listed, wish.class_id, user)
    preview, proposal, scope = listed.preview, reviewed.proposal, _own_scope(reviewed)
    if not 0 < len(reason) <= MAX_REASON_LENGTH:
        raise PlanningError(_("A request needs a reason of at most %(most)d characters.") % {"most": MAX_REASON_LENGTH})
    if proposal.meets(wish):
        raise PlanningError(_("That is what is proposed. You can agree to it instead."))
    if obstacle := preview.obstacle(wish):
        raise PlanningError(obstacle)
    identity = preview.situation.identity
    host = None if wish.host is None else preview.situation.case.members[wish.host]
    what = {"kind": wish.kind.value, "sessions": wish.sessions, "host": host and identity(host.id).to_json()}
    if (earlier := reviewed.request) and earlier.is_open:
        # A double click is one request.
        if earlier.reason == reason and all(getattr(earlier, name) == value for name, value in what.items()):
            return earlier
        _withdraw(earlier, user)
    _forget_agreements(listed, [wish.class_id])
    proposed, asked = proposal_text(proposal, scope), wish_text(wish, host, scope)
    request = semester.requests.create(
        identity=identity(wish.class_id).to_json(),
        department=reviewed.department,
        reason=reason,
        requested_by=user,
        **what,
        **ClassRequest.columns(title=class_title(proposal.member), proposed=proposed, asked=asked),
    )
    history.record([request_entry(request, _("Requested"))], user=user, semester=semester)
    letters.tell_approvers(request, preview.departments(wish))
    return request


@transaction.atomic
def withdraw_request(*, semester: Semester, request_id: int, user: User) -> None:
    _begin(semester, user)
    request = semester.requests.filter(pk=request_id).first()
    if request is None or request.department not in user.scope:
        raise PlanningError(_("There is no such request."))
    if request.is_open:
        _withdraw(request, user)
    elif request.state != ClassRequest.State.WITHDRAWN:
        raise PlanningError(already_decided(request))


def _withdraw(request: ClassRequest, user: User) -> None:
    request.state, request.decided_at = ClassRequest.State.WITHDRAWN, timezone.now()
    request.save(update_fields=["state", "decided_at"])
    history.record([request_entry(request, _("Request withdrawn"))], user=user, semester=request.semester)


def request_entry(request: ClassRequest, event: str) -> Entry:
    proposed, asked = (phrase_of(request.wording[column]) for column in ("proposed", "asked"))
    return Entry(request.title, event, proposed, asked, request.department, free_of_pay=True)


def already_decided(request: ClassRequest) -> str:
    states = ClassRequest.State
    return {
        states.GRANTED: _("%(who)s has already granted it."),
        states.REFUSED: _("%(who)s has already refused it."),
        states.RETURNED: _("%(who)s has already returned it."),
        states.WITHDRAWN: _("The department has withdrawn or replaced it."),
    }[states(request.state)] % {"who": request.decided_by_name}
