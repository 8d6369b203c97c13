"""What the money freed by merging buys in the classes that stay."""

from planning.domain.merging.gains import Pricing
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan


def sessions_bought(after: Inputs, front: Front, reference: Plan, pricing: Pricing) -> int:
    """Sessions taught in the fullest plan that keeps the reference's profit, less those that the gain was based on."""
    plan = front.with_at_least_profit(reference.profit)
    shortened = [course for course in after.courses if course.own_sessions is None]
    if plan is None:
        return 0
    more = sum(plan.sessions_of(course) - pricing.class_sessions.of(course) for course in shortened)
    return max(0, more)
