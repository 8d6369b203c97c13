"""The head of the Plans page: the marked plan, how firm it is, and what to ask if it is not the answer."""

from typing import Any

from django.utils.translation import gettext as _

from planning.domain import sentences
from planning.domain.advice.taught import teaching_of
from planning.domain.grid import Grid
from planning.domain.money import ZERO
from planning.domain.plans import Front, Plan
from planning.services.runs import Result


def advice_context(result: Result, grid: Grid) -> dict[str, Any]:
    front, inputs = result.front, result.inputs
    return {
        "verdict": result.verdict(grid.choice),
        "choice": result.reading(grid.choice),
        "top": front[0],
        "top_taught": teaching_of(front[0], inputs).sessions,
        "why_chosen": sentences.why_chosen(grid),
        "in_the_charts_count": sentences.in_the_charts_count(grid.choice, front, inputs),
        "landmarks": _landmarks(front),
        "choice_offer": result.student_offer(grid.choice),
    }


def _landmarks(front: Front) -> list[tuple[str, Plan]]:
    """Answers for one who has no figure in mind."""
    found = [(_("The cheapest plan"), front[0])]
    even = front.with_at_least_profit(ZERO)
    if even and front.sessions[0] < even.sessions < front.sessions[-1]:
        found.append((_("The most sessions without a loss"), even))
    return [*found, (_("The most sessions"), front[-1])] if len(front) > 1 else []
