"""The dashboard's card for the current semester."""

from typing import Any

from django.utils.translation import gettext as _

from planning.domain.departments import is_one_teachers_pay
from planning.domain.problem import build_problem
from planning.models import LastUpload, User
from planning.services.follow_up import FollowUp
from planning.services.runs import Result, run_to_show
from planning.services.stages import Progress, Stage, current_of
from planning.views.next_steps import next_step, state_of


def overview_context(listed: list[Progress], user: User) -> dict[str, Any]:
    progress = current_of(listed)
    if progress is None:
        return {}
    semester = progress.semester
    current = {
        "semester": semester,
        "state": state_of(progress),
        "step": next_step(progress, user),
        "upload": LastUpload.objects.filter(semester=semester).only("saved_at").first(),
    }
    if progress.adoption is None:
        return {"current": current | _before_adoption(progress, user)}
    follow_up = FollowUp(progress.adoption, semester, user.scope)
    current |= {**follow_up.now._asdict(), "shows_profit": follow_up.shows_profit_to(user)}
    return {"current": current, "follow_up": follow_up}


def _before_adoption(progress: Progress, user: User) -> dict[str, Any]:
    inputs = user.scope.inputs(progress.semester.load_inputs())
    figures: dict[str, Any] = {
        "classes": len(inputs.courses),
        "students": sum(course.students for course in inputs.courses),
        "income": build_problem(inputs).income,
    }
    run = run_to_show(progress.semester, finished=True) if progress.stage is Stage.CHOOSING else None
    if run and not user.is_limited and (user.may_see_pay or not is_one_teachers_pay(inputs.courses)):
        profits = Result(run).front.profits
        figures["profits"] = [
            (_("Profit with the fewest sessions"), profits[0]),
            (_("Profit with the most sessions"), profits[-1]),
        ]
    return figures
