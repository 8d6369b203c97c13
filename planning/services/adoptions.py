from django.db.models import QuerySet

from cvpweb.kept_queries import KeptQuery
from planning.domain.errors import PlanningError
from planning.domain.plans import Plan
from planning.domain.text import gettext as _
from planning.models import Adoption, Run, Semester, User
from planning.services import history
from planning.services.runs import Result
from planning.services.semesters import locked


class UnconfirmedError(PlanningError):
    pass


def adoptions_of(semester: Semester) -> QuerySet[Adoption]:
    return Adoption.objects.filter(run__semester=semester).select_related("run__semester", "adopted_by")


_latest = KeptQuery(lambda semester: adoptions_of(semester)[:1])
_every = KeptQuery(lambda: Adoption.objects.select_related("run__semester").order_by("pk"))


def adoption_in_force(semester: Semester) -> Adoption | None:
    return _latest.first(semester.pk)


def adoptions_in_force() -> dict[int, Adoption]:
    """By semester id."""
    return {adoption.run.semester_id: adoption for adoption in _every()}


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


def adopt(*, result: Result, plan: Plan, user: User, note: str = "", confirmed: bool = False) -> Adoption:
    run, inputs, plan = result.run, result.inputs, result.front.place(plan)
    if run.variant:
        raise PlanningError(_("A what-if plan cannot be adopted. Make its changes in the semester first."))
    with locked(run.semester_id) as semester:
        run.semester = semester
        if not confirmed and (reasons := reasons_to_confirm_plan(result, plan)):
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
            note=note,
            adopted_by=user,
        )
        entry = history.Entry(_("Plan"), _("Adopted"), latest.summary if latest else "", adoption.summary)
        history.record([entry], user=user, semester=semester)
        return adoption
