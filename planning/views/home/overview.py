"""The dashboard's card for the current semester."""

from typing import Any

from django.utils.translation import gettext as _

from planning.domain.classes.departments import is_one_teachers_pay
from planning.domain.finance.breakeven import account_from
from planning.domain.model.ledger import ledger_of
from planning.models import LastUpload, User
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.after_adoption.handouts import Handouts
from planning.services.plans.runs import Result, run_to_show
from planning.services.plans.stages import Progress, Stage, current_of
from planning.views.home.next_steps import next_step, state_of


def overview_context(listed: list[Progress], user: User) -> dict[str, Any]:
    progress = current_of(listed)
    if progress is None:
        return {}
    semester = progress.semester
    current = {
        "semester": semester,
        "state": state_of(progress),
        "upload": LastUpload.objects.filter(semester=semester).only("saved_at").first(),
    }
    if progress.adoption is None:
        figures = _before_adoption(progress, user)
        step = next_step(progress, user, has_classes=bool(figures["students"]))
        return {"current": current | figures | {"step": step}}
    follow_up = FollowUp(progress.adoption, semester, user.scope)
    has_classes = follow_up.then.students or follow_up.now.students or not user.is_limited
    # A department may only take in students, or list a section of another department's class.
    step = next_step(
        progress, user, has_classes=bool(has_classes or Handouts(progress.adoption, user.scope).departments)
    )
    current |= {**follow_up.now._asdict(), "shows_profit": follow_up.shows_profit_to(user), "step": step}
    return {"current": current, "follow_up": follow_up}


def _before_adoption(progress: Progress, user: User) -> dict[str, Any]:
    inputs = user.scope.inputs(progress.semester.load_inputs())
    account = account_from(ledger_of(inputs, lambda course: course.sessions), inputs.default_overhead)
    figures: dict[str, Any] = {
        "classes": len(inputs.courses),
        "students": account.students,
        "income": account.income,
    }
    run = run_to_show(progress.semester, finished=True) if progress.stage is Stage.CHOOSING else None
    if run and not user.is_limited and (user.may_see_pay or not is_one_teachers_pay(inputs.courses)):
        front, figures["run"] = Result(run).front, run
        figures["plans"] = [
            (_("Profit with the fewest sessions"), front[0]),
            (_("Profit with the most sessions"), front[-1]),
        ]
    return figures
