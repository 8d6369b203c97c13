"""A semester's review list: each small class with what is proposed, and its department's answer."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple

from planning.domain.advice.grid import build_grid
from planning.domain.classes.departments import Scope, in_order
from planning.domain.classes.identity import Identity
from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.common.gc_pause import collector_paused
from planning.domain.common.translation import gettext as _
from planning.domain.merging.fitting import Obstacle
from planning.domain.merging.reasons import obstacle_text
from planning.domain.model.plans import Plan
from planning.domain.review_list.previews import RequestPreview
from planning.domain.review_list.proposals import Proposal
from planning.domain.review_list.wishes import Wish, WishKind
from planning.models import Adoption, Agreement, ClassRequest, Review, Run, Semester
from planning.models.stored import StoredSections
from planning.services.editing.listed_teachers import teacher_list
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import census_of
from planning.services.plans.runs import Result, run_to_show


class AnswerState(StrEnum):
    NONE = "none"
    CHANGED = "changed"  # Something else is proposed than was agreed to or granted.
    AGREED = "agreed"
    REQUESTED = "requested"
    RETURNED = "returned"
    GRANTED = "granted"
    REFUSED = "refused"


_OF_REQUEST = {
    ClassRequest.State.OPEN: AnswerState.REQUESTED,
    ClassRequest.State.RETURNED: AnswerState.RETURNED,
    ClassRequest.State.GRANTED: AnswerState.GRANTED,
    ClassRequest.State.REFUSED: AnswerState.REFUSED,
}


@dataclass(frozen=True)
class ReviewedClass:
    proposal: Proposal
    state: AnswerState = AnswerState.NONE
    # The latest answer is one of these.
    agreement: Agreement | None = None
    request: ClassRequest | None = None

    @property
    def id(self) -> int:
        return self.proposal.member.id

    @property
    def department(self) -> str:
        return self.proposal.member.department

    @property
    def needs_answer(self) -> bool:
        return self.state in (AnswerState.NONE, AnswerState.CHANGED, AnswerState.RETURNED)

    @property
    def is_returned(self) -> bool:
        return self.state is AnswerState.RETURNED

    @property
    def answered(self) -> tuple[datetime, str] | None:
        """When, and by whom."""
        if self.request:
            return self.request.requested_at, self.request.requested_by_name
        return (self.agreement.agreed_at, self.agreement.agreed_by_name) if self.agreement else None


class DepartmentProgress(NamedTuple):
    department: str
    classes: int
    unanswered: int
    open_requests: int
    last_answer: tuple[datetime, str] | None

    @property
    def answered(self) -> int:
        return self.classes - self.unanswered


class ReviewList:
    """Each part is loaded when first used."""

    def __init__(self, semester: Semester) -> None:
        self.semester = semester

    @cached_property
    def review(self) -> Review:
        """Unsaved until the list is sent."""
        stored = Review.objects.filter(semester=self.semester).select_related("run").first()
        return stored or Review(semester_id=self.semester.pk)

    @cached_property
    def adoption(self) -> Adoption | None:
        return adoption_in_force(self.semester)

    @cached_property
    def count_is_closed(self) -> bool:
        """Today's listing then no longer says what a class gets, so nothing is proposed."""
        return self.adoption is not None and census_of(self.semester) is not None

    @cached_property
    def latest_run(self) -> Run | None:
        return run_to_show(self.semester, finished=True)

    @cached_property
    def sent(self) -> tuple[Result, Plan] | None:
        if self.review.run is None or self.review.sessions is None:
            return None
        result = Result(self.review.run)
        plan = result.plan(self.review.sessions)
        return (result, plan) if plan else None

    @cached_property
    def plan(self) -> Plan | None:
        """The adopted one, else the one that was sent, else the recommended one."""
        if self.adoption:
            return self.adoption.to_plan()
        if self.sent:
            return self.sent[1]
        return build_grid(Result(self.latest_run).front).choice if self.latest_run else None

    @cached_property
    def preview(self) -> RequestPreview:
        if self.plan is None:
            raise PlanningError(_("Nothing is proposed yet, because this semester has no plan."))
        sent_or_latest = self.review.run if self.sent else self.latest_run
        run = self.adoption.run if self.adoption else sent_or_latest
        assert run
        return RequestPreview(self.semester.load_data(), teacher_list(), self.plan, Result(run).inputs.scheme)

    def after_change_of(self, class_id: int) -> "ReviewList":
        """Under the same plan. Of the sections, only this class's are loaded again."""
        before, after = self.preview, ReviewList(self.semester)
        sections = {**before.situation.sections, **self.semester.records.of_class(class_id).stored().by_id()}
        data = self.semester.data_with(StoredSections(list(sections), list(sections.values())))
        after.plan, after.preview = self.plan, RequestPreview(data, before.teachers, before.plan, before.scheme)
        return after

    @cached_property
    def requests(self) -> list[ClassRequest]:
        """Oldest first, without those that were withdrawn."""
        return list(self.semester.requests.exclude(state=ClassRequest.State.WITHDRAWN))

    def class_id(self, identity: dict[str, Any]) -> int | None:
        """Of the class that this section is in today."""
        situation = self.preview.situation
        position = situation.find(Identity.from_json(identity)).position
        return None if position is None else situation.leads[self.preview.data.ids[position]]

    def wish_of(self, request: ClassRequest) -> Wish:
        """Raises PlanningError, with the reason, if its classes are not in today's listing."""
        class_id, host = self.class_id(request.identity), request.host and self.class_id(request.host)
        if class_id is None:
            if self.preview.situation.find(Identity.from_json(request.identity)).ambiguous:
                raise PlanningError(_("Several sections now fit this class's name, so it must be requested again."))
            raise PlanningError(_("This class is no longer in the listing."))
        if class_id not in self.preview.proposals:
            raise PlanningError(obstacle_text(Obstacle.NOT_SMALL))
        if request.host is not None and not host:
            raise PlanningError(obstacle_text(Obstacle.OTHER_COURSE))
        return Wish(class_id, WishKind(request.kind), request.sessions, host or None)

    @cached_property
    @collector_paused()
    def classes(self) -> dict[int, ReviewedClass]:
        """By id. Empty while there is no plan, and after the census."""
        if self.plan is None or self.count_is_closed:
            return {}
        requests = {self.class_id(request.identity): request for request in self.requests}
        agreements = {self.class_id(one.identity): one for one in self.semester.agreements.all()}
        return {
            class_id: self._reviewed(proposal, agreements.get(class_id), requests.get(class_id))
            for class_id, proposal in self.preview.proposals.items()
        }

    def _reviewed(self, proposal: Proposal, agreement: Agreement | None, request: ClassRequest | None) -> ReviewedClass:
        """A request removes the class's agreement, so one that exists came later."""
        if agreement and not (request and request.is_open):
            state = AnswerState.AGREED if agreement.terms == proposal.terms else AnswerState.CHANGED
            return ReviewedClass(proposal, state, agreement=agreement)
        if request is None:
            return ReviewedClass(proposal)
        state = _OF_REQUEST[ClassRequest.State(request.state)]
        if state in (AnswerState.GRANTED, AnswerState.REFUSED) and request.terms != proposal.terms:
            state = AnswerState.CHANGED
        return ReviewedClass(proposal, state, request=request)

    def within(self, scope: Scope) -> list[ReviewedClass]:
        return [one for one in self.classes.values() if one.department in scope]

    def open_requests(self, scope: Scope) -> list[ClassRequest]:
        return [request for request in self.requests if request.is_open and request.department in scope]

    def progress(self, scope: Scope) -> list[DepartmentProgress]:
        """Those with most left to answer come first."""
        members: dict[str, list[ReviewedClass]] = defaultdict(list)
        for one in self.within(scope):
            members[one.department].append(one)
        waiting = [request.department for request in self.open_requests(scope)]
        rows = (
            DepartmentProgress(
                name,
                len(members[name]),
                sum(one.needs_answer for one in members[name]),
                waiting.count(name),
                max(filter(None, (one.answered for one in members[name])), default=None),
            )
            for name in in_order([*members, *waiting])
        )
        return sorted(rows, key=lambda row: -row.unanswered)
