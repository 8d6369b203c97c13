"""The head of the Plans page: the marked plan, how firm it is, and what to ask if it is not the answer."""

from typing import Any

from django.utils.translation import gettext as _

from planning.domain.advice import sentences
from planning.domain.advice.grid import Grid
from planning.domain.advice.recommendation import why_stop_at
from planning.domain.common.money import ZERO
from planning.domain.model.inputs import Counting
from planning.domain.model.plans import Front, Plan
from planning.models import Run
from planning.services.plans.recounts import runs_by_count
from planning.services.plans.runs import Result


def advice_context(result: Result, grid: Grid) -> dict[str, Any]:
    front, inputs = result.front, result.inputs
    verdict = result.verdict(grid.choice)
    return {
        "verdict": verdict,
        "choice": result.reading(grid.choice),
        "why_chosen": sentences.why_chosen(grid),
        "in_the_charts_count": sentences.in_the_charts_count(grid.choice, front, inputs),
        "knee": verdict.knee and result.reading(verdict.knee),
        "why_knee": verdict.knee and why_stop_at(verdict.knee, front, inputs),
        "better": result.better_plan(grid.choice),
        "landmarks": _landmarks(front),
        "counts": [] if result.run.is_what_if else _counts(result.run),
    }


def _counts(run: Run) -> list[tuple[Counting, str, Run | None]]:
    labels = {
        Counting.GROUPS: _("Once per group"),
        Counting.COURSES: _("Sessions taught"),
        Counting.STUDENTS: _("Student-sessions"),
    }
    return [(count, labels.get(count, _("Your weights")), found) for count, found in runs_by_count(run).items()]


def _landmarks(front: Front) -> list[tuple[str, Plan]]:
    """Plans to offer a user who has no budget in mind."""
    found = [(_("The cheapest plan"), front[0])]
    even = front.with_at_least_profit(ZERO)
    if even and front.sessions[0] < even.sessions < front.sessions[-1]:
        found.append((_("The most sessions without a loss"), even))
    return [*found, (_("The most sessions"), front[-1])] if len(front) > 1 else []
