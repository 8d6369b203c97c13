"""The words for each stage of a semester, and the next thing to do there."""

from typing import NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from planning.models import User
from planning.services.plans.stages import Progress, Stage

Text = str | Promise


class NextStep(NamedTuple):
    state: Text
    tone: str
    task: Text
    button: Text
    route: str
    ability: str = ""  # Whoever lacks it is told whom the semester waits for.
    waiting: Text = ""


_FOR_PLANS = _("A planner has yet to find the best plans.")
_STEPS = {
    Stage.EMPTY: NextStep(
        _("No courses"), "neutral", _("Upload the registrar's file."), _("Add courses"), "upload",
        "may_plan", _("A planner has yet to upload the courses."),
    ),
    Stage.READY: NextStep(
        _("Ready to run"), "neutral", _("Check the bounds, then find the best plans."), _("Check the bounds"), "bounds",
        "may_plan", _FOR_PLANS,
    ),
    Stage.RUNNING: NextStep(
        _("Finding plans"), "info", _("The best plans are being found."), _("Follow the run"), "plans"
    ),
    Stage.FAILED: NextStep(
        _("Run failed"), "error", _("See why the last run failed, then run it again."), _("See the reason"), "plans",
        "may_plan", _FOR_PLANS,
    ),
    Stage.CHOOSING: NextStep(
        _("Plans to choose from"), "info", _("Choose a plan and adopt it."), _("Choose a plan"), "plans",
        "may_adopt", _("An approver has yet to adopt one of the plans."),
    ),
    Stage.STALE: NextStep(
        _("Plans out of date"), "warning", _("The semester has changed. Find the best plans again."),
        _("Check the bounds"), "bounds", "may_plan", _FOR_PLANS,
    ),
    Stage.ADOPTED: NextStep(
        _("Adopted"), "success", _("Print the report, and upload the courses again when enrolment moves."),
        _("Open the report"), "semester_report", "may_plan", _("The plan is adopted. Nothing waits for a decision."),
    ),
    Stage.MOVED: NextStep(
        _("Adopted, since edited"), "warning", _("Look at what has changed, then keep the plan or plan again."),
        _("See what has changed"), "today", "may_decide", _("An approver has yet to look at what has changed."),
    ),
    Stage.KEPT: NextStep(
        _("Adopted and kept"), "success", _("The plan was kept on today's enrolment. Nothing waits for a decision."),
        _("Open the hand-outs"), "handouts",
    ),
    Stage.CLOSED: NextStep(
        _("Count closed"), "success", _("Sessions and pay are final."), _("Open the census"), "census"
    ),
}  # fmt: skip


def state_of(progress: Progress) -> tuple[Text, str]:
    """A label and its tone."""
    if progress.adoption and progress.stage not in (Stage.ADOPTED, Stage.MOVED, Stage.KEPT, Stage.CLOSED):
        return _("Being planned again"), "info"
    return _STEPS[progress.stage][:2]


def next_step(progress: Progress, user: User, *, has_classes: bool = True) -> NextStep:
    """With a route that this user may open. `has_classes` is whether the plan says anything of their departments."""
    step = _STEPS[progress.stage]
    able = not step.ability or getattr(user, step.ability)
    if not able:
        step = step._replace(task=step.waiting)
    if not able and progress.stage is Stage.CHOOSING:
        step = step._replace(button=_("See the plans"))
    if user.is_limited and not has_classes and progress.has_result:
        nothing = _("Your departments have no small classes in this semester.")
        return step._replace(task=nothing, button=_("See the courses"), route="semester")
    if user.is_limited and step.route == "semester_report":
        step = step._replace(button=_("Open the hand-outs"), route="handouts")
    if (step.route == "upload" and not user.may_see_pay) or (not able and step.route in ("upload", "bounds")):
        step = step._replace(button=_("See the courses"), route="semester")
    return step
