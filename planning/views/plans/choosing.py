"""Other ways to choose a plan, comparing two, and trying one's own."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts import fronts, style
from planning.domain.advice import choosing, sentences
from planning.domain.advice.grid import build_grid
from planning.forms.forecast import SafeProfitForm
from planning.forms.plans.choosing import AtLeastForm, CompareForm, OwnPlanForm
from planning.views.common.access import Request
from planning.views.common.helpers import get_or_post, get_result, posted, result_context
from planning.views.forecast.parts import forecast_of, with_band
from planning.views.plans.results import adoption_context


@require_safe
def ways_to_choose(request: Request, run_id: int) -> HttpResponse:
    result = get_result(run_id)
    front, inputs = result.front, result.inputs
    form, grid = AtLeastForm(request.GET, front=front, inputs=inputs), build_grid(front)
    plans = {"crowding": grid.choice, "knee": choosing.knee(front), **form.plans()}
    forecast = forecast_of(result)
    safe_form = SafeProfitForm(request.GET, front=front, profit=forecast.profit) if forecast else None
    if safe_form:
        plans["safe"] = safe_form.plan()
    verdict = result.verdict(grid.choice)
    looks = {
        "crowding": (verdict.label, "star", style.AMBER, 20),
        "knee": (_("Knee"), *fronts.KNEE_LOOK),
        "profit": (_("At least the profit"), "square-open", style.GREEN, 17),
        "sessions": (_("At least the sessions"), "diamond-open", style.PURPLE, 17),
        "safe": (_("This profit in 9 of 10 cases"), "triangle-up-open", style.RED, 17),
    }
    picked = {way: plan for way, plan in plans.items() if plan}
    marks = [fronts.mark(looks[way][0], plan, inputs, *looks[way][1:]) for way, plan in picked.items()]
    context = {
        **result_context(result),
        "form": form,
        "safe_form": safe_form,
        "verdict": verdict,
        "why_chosen": sentences.why_chosen(grid),
        "picks": {way: result.reading(plan) for way, plan in picked.items()},
        "figure": with_band(fronts.front_chart(front, inputs, marks=marks), front, forecast),
    }
    return render(request, "plans/choosing/ways.html", context)


@require_safe
def compare_plans(request: Request, run_id: int) -> HttpResponse:
    result = get_result(run_id)
    front = result.front
    choice = build_grid(front).choice.sessions
    usual = {"first": front.sessions[0], "second": choice if choice != front.sessions[0] else front.sessions[-1]}
    form = CompareForm(usual | request.GET.dict(), front=front, inputs=result.inputs)
    context = {**result_context(result), "form": form}
    if form.is_valid():
        context["difference"] = choosing.difference(result.problem, *form.cleaned_data.values())
    return render(request, "plans/choosing/compare.html", context)


@get_or_post
def own_plan(request: Request, run_id: int) -> HttpResponse:
    """Open to viewers: posting only works the plan out, and stores nothing."""
    result = get_result(run_id)
    front, inputs = result.front, result.inputs
    start = build_grid(front).choice
    form = OwnPlanForm(posted(request), problem=result.problem, start=start.by_group)
    context: dict[str, Any] = {**result_context(result), "form": form}
    if form.is_valid():
        assessment = choosing.assess(result.problem, front, form.sessions())
        marks = [fronts.mark(_("Your plan"), assessment.plan, inputs, "square", style.PURPLE, 13)]
        marks += (
            fronts.mark(_("A better plan"), better.after, inputs, "circle-open", style.INK, 20, showlegend=not index)
            for index, better in enumerate(assessment.better)
        )
        context |= {
            **adoption_context(request, result),
            "assessment": assessment,
            "better": [(difference, result.reading(difference.after).teaching) for difference in assessment.better],
            "reading": result.reading(front.place(assessment.plan)),
            "figure": fronts.front_chart(front, inputs, marks=marks),
        }
    return render(request, "plans/choosing/own.html", context)
