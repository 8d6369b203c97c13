"""The classes that have their own number of sessions, and what that costs under a plan."""

from dataclasses import dataclass
from decimal import Decimal

from planning.domain.common.money import ZERO, exact, format_money, format_number
from planning.domain.common.translation import ngettext
from planning.domain.model import pricing
from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan


@dataclass(frozen=True)
class ExceptionCost:
    course: PlannedClass
    usual: int  # What its group gets, or its approved sessions if the group has no other class.
    cost: Decimal  # Negative where it has fewer.


@exact
def exception_costs(plan: Plan, inputs: Inputs) -> list[ExceptionCost]:
    costs = []
    for course in inputs.courses:
        if course.own_sessions is not None:
            usual = plan.by_group.get(course.group, course.sessions)
            costs.append(ExceptionCost(course, usual, pricing.wages(course, course.own_sessions - usual)))
    return costs


@exact
def exceptions_summary(costs: list[ExceptionCost], currency: str) -> str:
    """Empty if there are none."""
    if not costs:
        return ""
    total = sum((each.cost for each in costs), ZERO)
    if total < 0:
        sentence = ngettext(
            "%(count)s class has its own number of sessions, which saves %(amount)s.",
            "%(count)s classes have their own numbers of sessions, which saves %(amount)s.",
            len(costs),
        )
    else:
        sentence = ngettext(
            "%(count)s class has its own number of sessions, which costs %(amount)s.",
            "%(count)s classes have their own numbers of sessions, which costs %(amount)s.",
            len(costs),
        )
    return sentence % {"count": format_number(len(costs)), "amount": format_money(abs(total), currency)}
