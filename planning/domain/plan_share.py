"""What a plan means for some departments, as far as its reader may see it."""

from dataclasses import dataclass, replace

from planning.domain.breakeven import Account, account_under, accounts_by_teacher
from planning.domain.departments import Scope, in_order, is_one_teachers_pay
from planning.domain.inputs import Inputs
from planning.domain.once import cached_property
from planning.domain.plans import Plan


@dataclass(frozen=True)
class PlanShare:
    whole: Inputs
    plan: Plan
    scope: Scope
    with_pay: bool

    @cached_property
    def inputs(self) -> Inputs:
        return self.scope.inputs(self.whole)

    @cached_property
    def account(self) -> Account:
        return account_under(self.plan, self.inputs)

    @cached_property
    def shows_wages(self) -> bool:
        """Whether the total may be shown, and with it all that follows from it."""
        return self.with_pay or not is_one_teachers_pay([*self.inputs.courses, *self.inputs.applied.grown])

    @property
    def label(self) -> str:
        return self.scope.label

    def by_department(self) -> dict[str, "PlanShare"]:
        names = in_order(course.department for course in self.inputs.courses)
        return {name: replace(self, scope=Scope(frozenset({name}))) for name in names}

    def by_teacher(self) -> list[tuple[str, Account]]:
        """Empty if the listing names no teachers."""
        return accounts_by_teacher(self.plan, self.inputs)
