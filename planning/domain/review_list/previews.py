"""What granting a request would do: the pipeline with one class changed, valued by the ledger."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from planning.domain.classes.reclassification import Reclassification
from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import exact
from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.allotment import Allotment
from planning.domain.merging.case import Action, MergingClass
from planning.domain.merging.decisions import Decision, DecisionKind
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.gains import Pricing
from planning.domain.merging.reasons import obstacle_text
from planning.domain.merging.situation import Situation
from planning.domain.model.class_sessions import group_at
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Totals, totals_of
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import TeacherList
from planning.domain.pipeline import SemesterData, inputs_of
from planning.domain.review_list.proposals import Proposal, proposals_of
from planning.domain.review_list.wishes import Wish, WishKind


class HostOption(NamedTuple):
    host: MergingClass
    size: int  # With those whom it takes in from other classes.
    obstacle: Obstacle | None


class RequestPreview:
    """A semester under the proposed plan."""

    def __init__(self, data: SemesterData, teachers: TeacherList, plan: Plan, scheme: Scheme) -> None:
        """`scheme` is the classification that the plan was made under, which may have changed since."""
        self.data, self.teachers, self.plan, self.scheme = data, teachers, plan, scheme

    @cached_property
    def reference(self) -> dict[Group, int]:
        """The plan in today's groups, to judge merges by."""
        return Reclassification(self.scheme, self.data.settings.scheme).by_group(self.plan.by_group)

    @cached_property
    def allotment(self) -> Allotment:
        """Before any merging."""
        return Allotment(self.plan, self.scheme, self.situation.before)

    @cached_property
    def situation(self) -> Situation:
        return self.data.situation(self.teachers)

    @cached_property
    def proposals(self) -> dict[int, Proposal]:
        return proposals_of(self.situation, self.allotment)

    @cached_property
    def totals(self) -> Totals:
        return self._totals(self.situation.after(self.situation.applied, self.data.reference))

    def most_sessions(self, class_id: int) -> int:
        proposal = self.proposals[class_id]
        return max(self.data.settings.full_term_sessions, proposal.course.sessions, proposal.sessions)

    def own_decisions(self, class_id: int) -> list[Decision]:
        """The merges and closings of this class that granting takes back, whether or not they still fit."""
        own = (fate.decision for fate in self.situation.fates if fate.action and fate.action.mover == class_id)
        return [decision for decision in own if decision.verdict is not DecisionKind.REJECTED]

    def departments(self, wish: Wish) -> set[str]:
        """Those whose classes it changes."""
        proposal, members = self.proposals[wish.class_id], self.situation.case.members
        changed = (proposal.member, proposal.host, None if wish.host is None else members.get(wish.host))
        return {member.department for member in changed if member}

    def hosts(self, class_id: int) -> list[HostOption]:
        """The other classes of its course."""
        so_far = self._free_to_go(class_id)
        pricing, case = Pricing(so_far.case, self.reference), so_far.case
        return [
            HostOption(host, so_far.size(host), pricing.obstacle(Action(class_id, host.id), so_far))
            for host in case.others(case.members[class_id])
            if host.students
        ]

    def obstacle(self, wish: Wish) -> str:
        """Why it cannot be granted, if so."""
        proposal = self.proposals.get(wish.class_id)
        if proposal is None:
            return obstacle_text(Obstacle.NOT_SMALL)
        if wish.action:
            so_far = self._free_to_go(wish.class_id)
            found = Pricing(so_far.case, self.reference).obstacle(wish.action, so_far)
            return obstacle_text(found) if found and not proposal.meets(wish) else ""
        if wish.kind is WishKind.SESSIONS:
            member, most = proposal.member, self.most_sessions(wish.class_id)
            if not group_at(member, member.students + proposal.taken_in, self.data.settings.scheme):
                return _("With the students that it takes in, it is full-size and has a full term.")
            if not 1 <= (wish.sessions or 0) <= most:
                return _("A class can have from 1 to %(most)d sessions.") % {"most": most}
        return ""

    @exact
    def change(self, wish: Wish) -> Totals:
        """What granting adds to each of the ledger's totals. Raises PlanningError if it cannot be granted."""
        if reason := self.obstacle(wish):
            raise PlanningError(reason)
        after = self._totals(inputs_of(self._granted(wish)))
        return Totals(*(new - old for new, old in zip(after, self.totals, strict=True)))

    @exact
    def cost_until(self, later: "RequestPreview") -> Decimal:
        return self.totals.profit - later.totals.profit

    def _totals(self, inputs: Inputs) -> Totals:
        return totals_of(Allotment(self.plan, self.scheme, inputs).lines)

    def _free_to_go(self, class_id: int) -> Arrangement:
        """The applied actions, without this class's own and without its Keep."""
        case = self.situation.case
        freed = replace(case, members={**case.members, class_id: case.members[class_id]._replace(keep="")})
        return Arrangement(freed, (action for action in self.situation.applied if action.mover != class_id))

    def _granted(self, wish: Wish) -> SemesterData:
        data, situation, own = self.data, self.situation, self.own_decisions(wish.class_id)
        decisions = [decision for decision in data.decisions if decision not in own]
        sections = dict(situation.sections)
        if wish.kind is WishKind.SESSIONS:
            for section_id in self._sections_of(wish.class_id):
                sections[section_id] = replace(sections[section_id], own_sessions=wish.sessions)
        elif wish.action:
            sections[wish.class_id] = replace(sections[wish.class_id], keep="")
            host = None if wish.host is None else situation.identity(wish.host)
            latest = max((decision.id for decision in data.decisions), default=0)
            decisions.append(Decision(latest + 1, DecisionKind.APPLIED, situation.identity(wish.class_id), host))
            data = replace(data, reference=self.reference)
        return replace(data, sections=list(sections.values()), decisions=decisions)

    def _sections_of(self, class_id: int) -> list[int]:
        return [section_id for section_id, lead in self.situation.leads.items() if lead == class_id]


@exact
def cost_of(change: Totals) -> Decimal:
    """The profit that is given up. It is negative for a saving."""
    return 0 - change.profit
