"""The smallest change of bounds that ends their contradictions."""

from dataclasses import dataclass

from ortools.sat.python import cp_model

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.model.conflicts import Conflict, name_with_id
from planning.domain.model.problem import GroupTotals, Problem
from planning.solver.cpsat import exact_solver


@dataclass(frozen=True)
class Repair:
    """New bounds for one group."""

    totals: GroupTotals
    lower: int
    upper: int

    def __str__(self) -> str:
        old = self.totals
        words = {"group": name_with_id(old)}
        steps = []
        if self.lower != old.lower:
            sentence = _("Lower the minimum of %(group)s from %(old)d to %(new)d.")
            steps.append(sentence % {**words, "old": old.lower, "new": self.lower})
        if self.upper != old.upper:
            sentence = _("Raise the maximum of %(group)s from %(old)d to %(new)d.")
            steps.append(sentence % {**words, "old": old.upper, "new": self.upper})
        return joined(" ", steps)


class ContradictoryBoundsError(PlanningError):
    def __init__(self, conflicts: list[Conflict], repairs: list[Repair]) -> None:
        self.conflicts, self.repairs = conflicts, repairs
        lines = [_("The bounds contradict each other, so no plan is possible."), *map(str, conflicts)]
        super().__init__(joined("\n", [*lines, _("The smallest change that mends this:"), *map(str, repairs)]))


def smallest_repair(problem: Problem) -> list[Repair]:
    """Moves bounds by the fewest sessions in all. In a tie it raises a maximum, since the minimums were approved."""
    highest = max(max(totals.lower, totals.upper) for totals in problem.groups)
    model = cp_model.CpModel()
    sessions, lowered, raised = (
        {group: model.new_int_var(0, highest, "") for group in problem.by_group} for _kind in range(3)
    )
    for group, totals in problem.by_group.items():
        model.add(sessions[group] + lowered[group] >= totals.lower)
        model.add(sessions[group] - raised[group] <= totals.upper)
    for link in problem.links:
        model.add(sessions[link.capped] <= sessions[link.cap] + link.allowance)
    per_session = highest * len(sessions) + 1
    model.minimize((per_session + 1) * sum(lowered.values()) + per_session * sum(raised.values()))
    solver = exact_solver()
    solver.parameters.linearization_level = 2
    if solver.solve(model) != cp_model.OPTIMAL:
        raise RuntimeError("CP-SAT found no repair, although equal sessions for all keep every rule")
    repairs = [
        Repair(totals, totals.lower - solver.value(lowered[group]), totals.upper + solver.value(raised[group]))
        for group, totals in problem.by_group.items()
    ]
    return [repair for repair in repairs if (repair.lower, repair.upper) != (repair.totals.lower, repair.totals.upper)]
