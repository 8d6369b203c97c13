from collections.abc import Callable

from django.db.models import QuerySet

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.handouts.editions import EditionContent
from planning.domain.model.plans import Plan
from planning.models import Adoption, Edition, Run, Semester, User
from planning.services import history
from planning.services.forecast.ranges import plan_range
from planning.services.locks import locked
from planning.services.permissions import Right, require
from planning.services.plans.editions import listing_of, require_open_count, store_edition
from planning.services.plans.runs import Result


class UnconfirmedError(PlanningError):
    pass


def adoptions_of(semester: Semester) -> QuerySet[Adoption]:
    return Adoption.objects.filter(run__semester=semester).select_related("run__semester", "adopted_by")


def adoption_in_force(semester: Semester) -> Adoption | None:
    return adoptions_of(semester).first()


def adoptions_in_force() -> dict[int, Adoption]:
    """By semester id."""
    every = Adoption.objects.select_related("run__semester").order_by("pk")
    return {adoption.run.semester_id: adoption for adoption in every}


def reasons_to_confirm(run: Run) -> list[str]:
    reasons = []
    if run.is_out_of_date:
        reasons.append(_("The semester has changed since this result was found, so its figures are out of date."))
    if not run.complete:
        reasons.append(_("This result is partial, so a better plan may exist."))
    return reasons


def reasons_to_confirm_plan(result: Result, plan: Plan) -> list[str]:
    reasons = reasons_to_confirm(result.run)
    if result.reading(plan).broken:
        reasons.append(_("This plan breaks the bounds or rules, and the report will say so."))
    return reasons


def adopt(
    *,
    result: Result,
    plan: Plan,
    user: User,
    note: str = "",
    confirmed: bool = False,
    more_reasons: Callable[[Semester, Plan], list[str]] = lambda _semester, _plan: [],
) -> Adoption:
    """`more_reasons` to confirm come from the layers above this one, and are asked for under the lock."""
    require(user, Right.ADOPT)
    run, inputs, plan = result.run, result.inputs, result.front.place(plan)
    if run.is_what_if:
        raise PlanningError(_("A what-if plan cannot be adopted. Make its changes in the semester first."))
    forecast = plan_range(run, inputs, plan)
    with locked(run.semester_id) as semester:
        run.semester = semester
        require_open_count(semester)
        if not confirmed and (reasons := reasons_to_confirm_plan(result, plan) + more_reasons(semester, plan)):
            raise UnconfirmedError(" ".join(reasons))
        latest = adoption_in_force(semester)
        # A double click is one decision.
        if latest and (latest.run, latest.ref, latest.note, latest.adopted_by) == (run, plan.ref, note, user):
            return latest
        adoption = Adoption.objects.create(
            run=run,
            sessions=plan.sessions,
            profit=plan.profit,
            plan=plan.by_id(),
            typed=plan.typed,
            currency=inputs.currency,
            counting=inputs.weighting.counting,
            profit_range=forecast and forecast.to_json(),
            note=note,
            adopted_by=user,
        )
        content = EditionContent.of_plan(inputs, plan, listing_of(semester))
        store_edition(adoption=adoption, kind=Edition.Kind.ADOPTED, content=content, user=user, note=note)
        entry = history.Entry(_("Plan"), _("Adopted"), latest.summary if latest else "", adoption.summary)
        history.record([entry], user=user, semester=semester)
        return adoption
