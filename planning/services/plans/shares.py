"""The part of a plan that a person may see."""

from planning.domain.advice.sentences import lifted_minimums
from planning.domain.classes.departments import Scope
from planning.domain.finance.plan_share import PlanShare
from planning.domain.model.plans import Plan
from planning.models import User
from planning.services.editing.listed_teachers import people_in
from planning.services.permissions import require_whole_institute
from planning.services.plans.runs import Result


def share_of(user: User, result: Result, plan: Plan, department: str | None = None) -> PlanShare:
    """Of one of the user's departments, or else of all of them."""
    if result.run.is_what_if or not (department is None or department in user.scope):
        require_whole_institute(user)
    scope = user.scope if department is None else Scope(frozenset({department}))
    return PlanShare(result.inputs, plan, scope, user.may_see_pay, people_in(result.inputs).name_of)


def readable_by(user: User, result: Result, remarks: list[str]) -> list[str]:
    """What the rules cost is said of named groups, and a group may be one teacher's class."""
    withheld = [] if user.may_see_pay else lifted_minimums(result.problem, result.inputs.currency)
    return [remark for remark in remarks if remark not in withheld]
