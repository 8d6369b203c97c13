"""Setting aside the merges and closings that should wait for enrolment, and bringing them back."""

from django.db import transaction

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.forecast.merges import to_set_aside
from planning.models import Semester, SetAside, User
from planning.services.forecast.forecasts import SemesterForecast
from planning.services.locks import begin_edit
from planning.services.merges.decisions import actions_seen, reject_all, withdraw_all
from planning.services.merges.runs import Merging
from planning.services.permissions import Right


@transaction.atomic
def set_aside(*, semester: Semester, variant: str, students: int | None, user: User) -> None:
    """For the point of the front that the user saw. Actions that a person accepted or applied stay."""
    begin_edit(semester, user, Right.PLAN)
    merging = Merging(semester)
    seen = actions_seen(merging, variant, students)
    if not (forecast := SemesterForecast(semester).trusted):
        raise PlanningError(_("The forecast gives no advice now, so nothing was set aside."))
    actions = to_set_aside(seen, merging.situation.case, forecast)
    earlier = set(semester.merge_decisions.values_list("pk", flat=True))
    reject_all(semester=semester, actions=actions, user=user)
    SetAside.objects.bulk_create(
        SetAside(decision=one) for one in semester.merge_decisions.all() if one.pk not in earlier
    )


@transaction.atomic
def bring_back(*, semester: Semester, user: User) -> None:
    begin_edit(semester, user, Right.PLAN)
    waiting = SetAside.objects.filter(decision__semester=semester)
    withdraw_all(semester=semester, decision_ids=list(waiting.values_list("pk", flat=True)), user=user)
