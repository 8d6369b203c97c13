"""Granting, refusing and returning requests."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac

from planning.domain.common.errors import PlanningError
from planning.domain.common.gc_pause import collector_paused
from planning.domain.common.money import plain
from planning.domain.common.translation import gettext as _
from planning.domain.model.ledger import Totals
from planning.domain.review_list.previews import cost_of
from planning.domain.review_list.wishes import MAX_NOTE_LENGTH, Wish
from planning.models import ClassRequest, Semester, User
from planning.services import history
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require_review
from planning.services.review_list import granting, letters
from planning.services.review_list.answers import already_decided, request_entry
from planning.services.review_list.listing import ReviewList

State = ClassRequest.State


class AssessedRequest(NamedTuple):
    """An open request, as one person may see it today."""

    request: ClassRequest
    wish: Wish | None = None
    change: Totals | None = None  # None if it cannot be granted by this person.
    obstacle: str = ""

    @property
    def token(self) -> str:
        """Stands for the cost that was shown. It is keyed, since not every approver may see pay."""
        cost = "" if self.change is None else plain(cost_of(self.change))
        return salted_hmac("cvpweb.request", f"{self.request.pk} {cost}", algorithm="sha256").hexdigest()[:16]


@dataclass
class Decided:
    done: list[ClassRequest] = field(default_factory=list)
    left: list[tuple[ClassRequest, str]] = field(default_factory=list)  # Each with the reason.
    edition: int | None = None


@collector_paused()
def assess(listed: ReviewList, request: ClassRequest, user: User) -> AssessedRequest:
    wish = None
    try:
        wish = listed.wish_of(request)
        if not all(name in user.scope for name in listed.preview.departments(wish)):
            raise PlanningError(_("It also changes a class of another department, so the institute decides it."))
        granting.check(listed, wish, user)
        return AssessedRequest(request, wish, listed.preview.change(wish))
    except PlanningError as error:
        return AssessedRequest(request, wish, obstacle=str(error))


@transaction.atomic
def decide(*, semester: Semester, seen: Mapping[int, str], state: State, note: str = "", user: User) -> Decided:
    """`seen` has the `token` of each request's assessment, by id. One that cannot be decided does not stop the rest."""
    begin_edit(semester, user, Right.GRANT)
    require_review()
    note = note.strip()
    _check_note(state, note)
    requests = [one for one in semester.requests.filter(pk__in=seen) if one.department in user.scope]
    if not requests:
        raise PlanningError(_("Tick at least one request."))
    result, listed = Decided(), ReviewList(semester)
    # All are compared with what was shown before any is granted, since one grant can change the cost of the next.
    refusals = [_refusal(listed, request, state, seen[request.pk], user) for request in requests]
    for request, refusal in zip(requests, refusals, strict=True):
        try:
            if refusal:
                raise PlanningError(refusal)
            with transaction.atomic():
                if state is State.GRANTED:
                    listed = _grant(listed, request, user)
                _record(listed, request, state, note, user)
            result.done.append(request)
        except PlanningError as error:
            semester.refresh_from_db()
            result.left.append((request, str(error)))
    if result.done and state is State.GRANTED:
        result.edition = granting.finish(listed, user, note)
    letters.tell_requesters(result.done, user)
    return result


def _check_note(state: State, note: str) -> None:
    if state not in (State.GRANTED, State.REFUSED, State.RETURNED):
        raise ValueError(f"{state} is no decision")
    if state is not State.GRANTED and not note:
        raise PlanningError(_("Write a note, so that the department knows why."))
    if len(note) > MAX_NOTE_LENGTH:
        raise PlanningError(_("A note can have at most %(most)d characters.") % {"most": MAX_NOTE_LENGTH})


def _refusal(listed: ReviewList, request: ClassRequest, state: State, token: str, user: User) -> str:
    if not request.is_open:
        return already_decided(request)
    if user.is_limited and request.requested_by_id == user.pk:
        return _("It is your own request, so someone else decides it.")
    if state is not State.GRANTED:
        return ""
    assessment = assess(listed, request, user)
    if assessment.obstacle or assessment.token == token:
        return assessment.obstacle
    return _("Its cost has changed since you saw it. Look again, then decide.")


@collector_paused()
def _grant(listed: ReviewList, request: ClassRequest, user: User) -> ReviewList:
    """Returns the list as it then is."""
    wish, before = listed.wish_of(request), listed.preview
    after = granting.grant(listed, wish, request.reason, user)
    if not after.preview.proposals[wish.class_id].meets(wish):
        raise PlanningError(_("An earlier merge has taken its place. Look at the applied merges first."))
    request.cost, request.currency = before.cost_until(after.preview), listed.semester.currency
    return after


def _record(listed: ReviewList, request: ClassRequest, state: State, note: str, user: User) -> None:
    proposal = listed.preview.proposals.get(listed.class_id(request.identity) or 0) if listed.plan else None
    request.state, request.note, request.terms = state, note, proposal.terms if proposal else ""
    request.decided_by, request.decided_by_name, request.decided_at = user, str(user), timezone.now()
    request.save()
    events = {State.GRANTED: _("Request granted"), State.REFUSED: _("Request refused")}
    entry = request_entry(request, events.get(state, _("Request returned")))
    history.record([entry], user=user, semester=listed.semester)
