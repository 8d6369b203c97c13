"""Changes to every fee, every wage or the overhead share. The same plans stay best, so nothing is solved again."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import ceil

from planning.domain.common.money import ZERO, exact
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem


@dataclass(frozen=True)
class Budget:
    """The parts of the profit that no plan changes."""

    income: Decimal
    overhead: Decimal  # Without the fixed cost.
    fixed_cost: Decimal
    fees: Decimal = ZERO  # For cancellations.
    income_lost: Decimal = ZERO  # By merging and closing. Overhead is spent on it too.

    @classmethod
    @exact
    def of(cls, problem: Problem) -> "Budget":
        shares = sum((totals.overhead for totals in problem.whole_groups), problem.carried.overhead)
        fees = problem.carried.other - problem.fixed_cost
        return cls(problem.income, shares, problem.overhead - shares - fees, fees, problem.income_lost)

    @property
    @exact
    def left_for_wages(self) -> Decimal:
        return self.income - self.overhead - self.fixed_cost - self.fees

    @property
    def overhead_share(self) -> Fraction:
        charged = Fraction(self.income) + Fraction(self.income_lost)
        return Fraction(self.overhead) / charged if charged else Fraction(0)

    @exact
    def changed(self, fee_percent: Decimal, overhead_share: Decimal | None) -> "Budget":
        factor = 1 + fee_percent / 100
        overhead = self.overhead if overhead_share is None else (self.income + self.income_lost) * overhead_share
        return Budget(self.income * factor, overhead * factor, self.fixed_cost, self.fees, self.income_lost * factor)


@exact
def repriced(front: Front, before: Budget, after: Budget, wage_percent: Decimal) -> Front:
    """Wages must stay above zero: without them only the plan with most sessions is best."""
    factor, old, new = 1 + wage_percent / 100, before.left_for_wages, after.left_for_wages
    if factor <= 0:
        raise ValueError("Wages must stay above zero")
    return replace(front, profits=tuple(new - (old - profit) * factor for profit in front.profits))


@dataclass(frozen=True)
class Gap:
    """A loss, and the changes that would each close it alone: shares rounded up to 0.01%, or None if none can."""

    loss: Decimal
    fee_rise: Fraction | None
    wage_cut: Fraction | None


@exact
def gap_to_break_even(plan: Plan, budget: Budget) -> Gap | None:
    def share_of(amount: Decimal) -> Fraction:
        return Fraction(ceil(Fraction(loss) / Fraction(amount) * 10_000), 10_000)

    loss, kept, wages = -plan.profit, budget.income - budget.overhead, budget.left_for_wages - plan.profit
    if loss <= 0:
        return None
    return Gap(loss, share_of(kept) if kept > 0 else None, share_of(wages) if loss <= wages else None)
