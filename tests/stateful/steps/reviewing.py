"""Agreeing, requesting, and deciding requests, some of them long after they were made."""

from contextlib import suppress

from hypothesis import strategies as st
from hypothesis.stateful import rule

from planning.domain.classes.departments import WHOLE
from planning.domain.common.errors import PlanningError
from planning.domain.review_list.previews import cost_of
from planning.domain.review_list.wishes import Wish, WishKind
from planning.models import User
from planning.services.plans.editions import latest_edition
from planning.services.review_list import answers, deciding
from planning.services.review_list.listing import ReviewList
from planning.services.site.institute import switch_review
from tests.stateful import calculation
from tests.stateful.term import ANY, DEPARTMENTS, Term, pick, plain
from tests.support.site import finished_run


class Steps(Term):
    def _review_list(self):
        """None if the semester can have no plan."""
        switch_review(on=True, user=self.user)
        if ReviewList(self.semester).plan is None:
            with suppress(PlanningError):
                finished_run(self.semester, self.user)
        listed = ReviewList(self.semester)
        return listed if listed.classes else None

    @staticmethod
    def _head():
        return User.objects.get_or_create(username="head", is_planner=True, departments=list(DEPARTMENTS))[0]

    @rule()
    def agree_to_the_rest(self):
        if listed := self._review_list():
            ledger = self.calculated().ledger(listed.plan.by_group)
            lines = {line.name: line.sessions for line in ledger if line.kind != "salary"}
            assert all(lines[one.proposal.member.name] == one.proposal.sessions for one in listed.classes.values())
            seen = {one.id: one.proposal.terms for one in listed.classes.values() if one.needs_answer}
            answers.agree(semester=self.semester, seen=seen, user=self._head())
            assert not any(row.unanswered for row in ReviewList(self.semester).progress(WHOLE))

    @rule(number=ANY, choice=ANY, at_once=st.booleans())
    def request(self, number, choice, at_once):
        if (listed := self._review_list()) is None:
            return
        reviewed, preview = pick(listed.classes.values(), number), listed.preview
        wishes = [
            *(Wish(reviewed.id, WishKind.MERGE, host=option.host.id) for option in preview.hosts(reviewed.id)),
            *(Wish(reviewed.id, kind) for kind in (WishKind.CLOSE, WishKind.KEEP)),
            Wish(reviewed.id, WishKind.SESSIONS, 1 + choice % 12),
        ]
        if wish := pick((one for one in wishes if not (preview.obstacle(one) or reviewed.proposal.meets(one))), choice):
            made = answers.make_request(semester=self.semester, wish=wish, reason="Needed", user=self._head())
            assert self.semester.fingerprint == listed.semester.fingerprint
            if at_once:
                self._decide(made, deciding.State.GRANTED)

    @rule(number=ANY, state=st.sampled_from(("granted", "granted", "refused", "returned")))
    def decide_a_request(self, number, state):
        if request := pick(self.semester.requests.filter(state="open"), number):
            self._decide(request, deciding.State(state))

    def _decide(self, request, state):
        listed = ReviewList(self.semester)
        shown, plan = deciding.assess(listed, request, self.user), listed.plan.by_group
        before = calculation.profit(self.calculated().ledger(plan))
        seen = {request.pk: shown.token}
        result = deciding.decide(semester=self.semester, seen=seen, state=state, note="Why", user=self.user)
        if state != "granted" or shown.obstacle:
            assert (bool(result.done), self.semester.fingerprint) == (state != "granted", listed.semester.fingerprint)
            return
        assert not result.left
        self._note_merges(listed.preview, shown.wish)
        after = self.calculated()
        assert result.done[0].cost == cost_of(shown.change) == before - calculation.profit(after.ledger(plan))
        if listed.adoption:
            assert plain(latest_edition(self.semester).content.lines) == after.ledger(plan, self.small_at_adoption)

    def _note_merges(self, preview, wish):
        if wish.action and preview.proposals[wish.class_id].meets(wish):
            return
        sections = preview.situation.sections
        names = {sections[pk].name for pk, lead in preview.situation.leads.items() if lead == wish.class_id}
        self.merges = [pair for pair in self.merges if pair[0] not in names]
        if wish.action:
            self.merges.append((sections[wish.class_id].name, wish.host and sections[wish.host].name))
