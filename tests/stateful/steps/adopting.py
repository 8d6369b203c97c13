"""Adopting a plan, and keeping it on later enrolment."""

from hypothesis.stateful import precondition, rule

from planning.domain.common.errors import PlanningError
from planning.services.after_adoption.follow_up import reconsider, seen_token
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from tests.stateful import calculation
from tests.stateful.term import ANY, Term, pick
from tests.support.site import finished_run


class Steps(Term):
    @rule(number=ANY)
    def adopt(self, number):
        try:
            result = Result(finished_run(self.semester, self.user))
        except PlanningError:
            return  # There is nothing to plan, or the bounds contradict each other.
        expected, plan = self.calculated(), pick(result.front, number)
        assert all(one.profit == calculation.profit(expected.ledger(one.by_group)) for one in (result.front[0], plan))
        adoptions.adopt(result=result, plan=plan, user=self.user)
        self.adopted_lines = expected.ledger(plan.by_group)
        self.small_at_adoption = expected.adopted()

    @precondition(lambda self: self.adopted_lines)
    @rule()
    def keep_the_plan(self):
        semester = self.semester
        adoption = adoptions.adoption_in_force(semester)
        if adoption.run.is_out_of_date:
            kept = reconsider(semester=semester, keep=True, seen=seen_token(adoption, semester), user=self.user)
            lines = self.calculated().ledger(adoption.to_plan().by_group, self.small_at_adoption)
            assert kept.profit == calculation.profit(lines)
