"""The what-if page: sliders, and the saved scenarios side by side."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts.fronts import overlay_chart
from planning.domain.advice import sentences
from planning.domain.common.money import ZERO
from planning.domain.finance.repricing import Budget, gap_to_break_even, repriced
from planning.domain.what_ifs.class_names import ClassNames
from planning.domain.what_ifs.comparison import compare_fronts, compared_figure
from planning.domain.what_ifs.scenarios import ALL
from planning.forms.what_ifs import SlidersForm
from planning.models import Semester
from planning.services.plans.runs import Result, current_runs, run_to_show
from planning.views.common.access import Request
from planning.views.common.helpers import get_result, get_semester, result_context, waiting_for


def _sliders_context(request: Request, result: Result) -> dict[str, Any]:
    inputs, budget = result.inputs, Budget.of(result.problem)
    form = SlidersForm(request.GET, budget=budget)
    changes = form.changes()
    changed = budget.changed(changes.fee_percent.get(ALL, ZERO), changes.overhead)
    front = repriced(result.front, budget, changed, changes.wage_percent.get(ALL, ZERO))
    named = [(_("As it is"), result.front), (_("With the sliders"), front)]
    description = changes.describe(inputs.scheme, inputs.currency)
    gap = gap_to_break_even(front[0], changed)
    return {
        **result_context(result),
        "sliders": form,
        "slid": {
            "names": [name for name, _front in named],
            "measures": compare_fronts([result.front, front], inputs.weighting.unit()),
        },
        "slid_gap": gap and sentences.closing_the_gap(gap, inputs.currency),
        "slid_figure": overlay_chart(named if description else named[:1], inputs),
    }


@require_safe
def sliders(request: Request, run_id: int) -> HttpResponse:
    return render(request, "what_ifs/slid.html", _sliders_context(request, get_result(run_id)))


def _scenarios_context(semester: Semester, base: Result | None) -> dict[str, Any]:
    scenarios = list(semester.scenarios.all())
    live = {scenario: scenario.variant for scenario in scenarios if not scenario.promoted_at}
    earlier = {variant: scenario.earlier_variant for scenario, variant in live.items()}
    found = current_runs().filter(semester=semester, variant__in=["", *live.values(), *earlier.values()])
    runs = {run.variant: run for run in found.select_related("semester", "front").order_by("pk")}
    # A result of an earlier release is shown until the scenario is run again.
    older = {variant: runs[old] for variant, old in earlier.items() if variant not in runs and old in runs}
    runs |= older
    naming = [scenario for scenario in live if scenario.changes.single_classes]
    classes = ClassNames(semester.load_sections(), semester.scheme) if naming else None
    gone = {scenario: classes.missing(scenario.changes) for scenario in naming if classes}
    context: dict[str, Any] = {
        "scenarios": [(one, runs.get(live[one]) if one in live else None, gone.get(one, [])) for one in scenarios],
        "has_older_results": bool(older),
        "waiting": waiting_for(list(runs.values())),
    }
    done = [run for variant in live.values() if (run := runs.get(variant)) and run.is_done]
    current = base if base and not base.run.is_out_of_date else None
    context["needs_run"] = bool(live) and not (current and len(done) == len(live) and all(run.complete for run in done))
    if current and done:
        names = [_("As it is"), *(run.title for run in done)]
        fronts = [current.front, *(run.front.thaw() for run in done)]
        courses = compared_figure(_("Intensive courses"), [run.course_count for run in (current.run, *done)])
        context |= {
            "compared": {
                "names": names,
                "measures": [courses, *compare_fronts(fronts, current.inputs.weighting.unit())],
            },
            "overlay": overlay_chart(list(zip(names, fronts, strict=True)), current.inputs),
            "groups_differ": any(front.groups != current.front.groups for front in fronts),
            "gaps": [
                (run.title, sentences.closing_the_gap(gap, semester.currency))
                for run, front in zip(done, fronts[1:], strict=True)
                if front.profits[0] < 0 and (gap := gap_to_break_even(front[0], Budget.of(Result(run).problem)))
            ],
        }
    return context


@require_safe
def what_if(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    run = run_to_show(semester, finished=True)
    base = Result(run) if run else None
    context = {"semester": semester, **_scenarios_context(semester, base)}
    return render(request, "what_ifs/page.html", context | (_sliders_context(request, base) if base else {}))
