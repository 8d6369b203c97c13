"""What a plan and the applied merges mean for each small class."""

from typing import NamedTuple

from planning.domain.enrolment.allotment import Allotment
from planning.domain.merging.case import Action, MergingClass
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.situation import Situation
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.review_list.wishes import Wish, WishKind


class Proposal(NamedTuple):
    member: MergingClass
    course: PlannedClass  # Before any merging.
    action: Action | None  # If it merges or closes.
    host: MergingClass | None
    sessions: int  # None are taught if it goes.
    taken_in: int  # The students who move in.

    @property
    def terms(self) -> str:
        """Equal as long as the same is proposed, whatever the ids of a later upload."""
        if self.action is None:
            return f"sessions {self.sessions}"
        return f"merge {self.host.section_id or self.host.name}" if self.host else "close"

    def meets(self, wish: Wish) -> bool:
        if self.action != wish.action:
            return False
        if wish.kind is WishKind.KEEP:
            return bool(self.member.keep)
        return wish.kind is not WishKind.SESSIONS or wish.sessions == self.sessions


def proposals_of(situation: Situation, allotment: Allotment) -> dict[int, Proposal]:
    """By class id."""
    members = situation.case.members
    after, proposals = Arrangement(situation.case, situation.applied), {}
    for class_id, course in zip(situation.course_ids, situation.before.courses, strict=True):
        member, action = members[class_id], after.gone.get(class_id)
        host = members[action.host] if action and action.host is not None else None
        taught = 0 if action else allotment.of(course, after.size(member)).sessions
        proposals[class_id] = Proposal(member, course, action, host, taught, after.taken_in[class_id])
    return proposals
