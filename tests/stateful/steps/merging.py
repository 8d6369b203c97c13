"""Finding, applying and undoing merges, keeping a class, and changing the assumptions."""

from contextlib import nullcontext
from decimal import Decimal

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from planning.domain.common.errors import PlanningError
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.gains import total_gain
from planning.domain.merging.reasons import possible_actions
from planning.domain.model.conflicts import find_conflicts, tightest_lowers
from planning.domain.model.problem import build_problem
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.merges import decisions
from planning.services.merges.runs import Merging, request_merge_run
from planning.services.plans.adoptions import adoption_in_force
from planning.services.queue.execution import execute_run
from tests.stateful.term import ANY, Term, pick

TERMS = st.builds(
    MergeAssumptions,
    allow_closing=st.just(True),
    move_loss=st.sampled_from(("0", "0.125", "1")).map(Decimal),
    close_loss=st.sampled_from(("1", "0.4")).map(Decimal),
    cancel_fee=st.sampled_from((0, 60)).map(Decimal),
)


class Steps(Term):
    def solved_merging(self):
        execute_run(request_merge_run(semester=self.semester, user=self.user).pk)
        merging = Merging(self.semester)
        assert merging.front or merging.run.error
        return merging

    def profit_today(self):
        semester = self.semester
        adoption = adoption_in_force(semester)
        return adoption and FollowUp(adoption, semester).now.profit

    @rule(point=ANY, undo=st.sampled_from((False, False, True)))
    def apply_a_point(self, point, undo):
        merging = self.solved_merging()
        if merging.front:
            self._apply(merging, len(merging.front) - 1 - point % len(merging.front), undo)

    @rule(number=ANY, undo=st.sampled_from((False, False, True)))
    def apply_by_hand(self, number, undo):
        """Also an action that loses money, such as one that fills its host."""
        merging = self.solved_merging()
        case = merging.situation.case
        so_far = Arrangement(case, case.accepted)
        offered = (action for one in case.planned for action in possible_actions(one, so_far))
        if merging.front and (action := pick((one for one in offered if not merging.obstacle(one, so_far)), number)):
            decisions.accept_all(semester=self.semester, actions=[action], user=self.user)
            self._forget(case.members[action.mover].name)
            self._apply(self.solved_merging(), 0, undo)

    def _forget(self, mover):
        self.merges = [pair for pair in self.merges if pair[0] != mover]

    def _apply(self, merging, index, undo):
        semester, case, applied = merging.semester, merging.situation.case, merging.situation.applied
        actions = merging.front.actions(index, case)
        new = [action for action in actions if action not in applied]
        if not new:
            return
        names = [(case.members[mover].name, host and case.members[host].name) for mover, host in new]
        earlier, today, fingerprint = list(self.merges), self.profit_today(), semester.fingerprint
        pricing = merging.pricing_of(actions)
        preview, steps = merging.situation.after(actions, pricing.reference), pricing.steps(actions)
        students = merging.front.students[index]
        decisions.apply_point(semester=semester, variant=merging.variant, students=students, user=self.user)
        for pair in names:
            self._forget(pair[0])
            self.merges.append(pair)
        result = self.semester.load_inputs()
        if len(result.applied.merges) == len(actions):  # Else it has made room for an earlier one that did not fit.
            assert (result.courses, result.applied) == (preview.courses, preview.applied)
            assert result.applied.gain == total_gain(steps) == merging.front.gains[index]
            self._check_nothing_is_lifted(merging.problem, build_problem(result))
            if today is not None and merging.picked_total is None:
                assert self.profit_today() - today == total_gain(step for step in steps if step.action in new)
        if undo:
            for mover, _host in names:
                self._withdraw(mover)
            if self.merges == earlier:
                assert (self.semester.fingerprint, self.profit_today()) == (fingerprint, today)

    @staticmethod
    def _check_nothing_is_lifted(before, after):
        if find_conflicts(before) or before.rules.degree_gap is not None:
            return
        old, new = tightest_lowers(before), tightest_lowers(after)
        typed = {group for group, totals in after.by_group.items() if totals.lower != totals.most_approved}
        if not typed - old.keys():
            assert all(new[group].sessions <= old[group].sessions for group in new.keys() & old.keys())

    def _withdraw(self, mover):
        decision = self.semester.merge_decisions.get(verdict="applied", mover__name=mover)
        decisions.withdraw(semester=self.semester, decision_id=decision.pk, user=self.user)
        self._forget(mover)

    @precondition(lambda self: self.merges)
    @rule(number=st.none() | ANY)
    def undo(self, number):
        if number is not None:
            self._withdraw(pick(self.merges, number)[0])
            return
        decisions.withdraw(semester=self.semester, decision_id=None, user=self.user)
        self.merges = []

    @rule(number=ANY, reason=st.sampled_from(("", "New programme")))
    def keep(self, number, reason):
        record = self.section(number)
        goes = record.name in [mover.paid["name"] for mover, _closes in self.calculated().merged()[1]]
        with pytest.raises(PlanningError) if goes and reason else nullcontext():
            decisions.set_keep(semester=self.semester, record=record, reason=reason, user=self.user)

    @rule(terms=TERMS, plan=st.none() | ANY)
    def change_the_assumptions(self, terms, plan):
        front = self.solved_merging().front_before
        if front is None:
            return
        at = None if plan is None else pick(front.sessions, plan)
        decisions.save_terms(semester=self.semester, terms=terms, at=at, user=self.user)
        merging, applied = Merging(self.semester), self.semester.load_inputs().applied
        assert merging.picked_total == at
        actions = merging.situation.applied
        assert total_gain(merging.pricing_of(actions).steps(actions)) == applied.gain
