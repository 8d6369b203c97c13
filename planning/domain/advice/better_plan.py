"""A plan that teaches more sessions than another for no more money. The paper's count can hide one."""

from dataclasses import dataclass, replace
from decimal import Decimal

from planning.domain.advice import taught
from planning.domain.common.money import exact, format_money
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem


def counted_by_classes(problem: Problem) -> Problem:
    return replace(problem, groups=tuple(replace(totals, weight=totals.courses) for totals in problem.groups))


@dataclass(frozen=True)
class BetterPlan:
    plan: Plan  # Valued as its run counts sessions.
    more_taught: int
    more_profit: Decimal
    currency: str

    @property
    def sentence(self) -> str:
        words = {
            "more": taught.more_sessions(self.more_taught),
            "amount": format_money(self.more_profit, self.currency),
        }
        if self.more_profit:
            return _("Another plan teaches %(more)s than the ★ over all classes, and leaves %(amount)s more.") % words
        return _("Another plan teaches %(more)s than the ★ over all classes, for the same money.") % words


@exact
def better_plan(plan: Plan, table: bytes, front: Front, problem: Problem, inputs: Inputs) -> BetterPlan | None:
    """For a plan of the front. The table has, for each of those, the plan that teaches most for its money."""
    rival = front.place(problem.value(replace(front, table=table)[front.sessions.index(plan.sessions)].by_group))
    more = taught.teaching_of(rival, inputs).sessions - taught.teaching_of(plan, inputs).sessions
    return BetterPlan(rival, more, rival.profit - plan.profit, inputs.currency) if more > 0 else None
