"""What the rules cost, in one semester and across semesters."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.analysis.indicators import indicator_help
from planning.analysis.rules_cost import RuleSet, costs_of_rules
from planning.analysis.study import response_titles
from planning.charts import studies as charts
from planning.charts.fronts import overlay_chart
from planning.models import Semester
from planning.services.queue import dispatch
from planning.services.what_ifs import studies
from planning.services.what_ifs.studies import Cohort, Findings
from planning.services.what_ifs.study_workbooks import rules_workbook, study_workbook
from planning.views.common.access import Request, planners_change
from planning.views.common.helpers import XLSX, download, get_or_post, get_semester, page_of, waiting_for

_GRIDS_ON_A_PAGE = 12


@planners_change
@get_or_post
def cost_of_rules(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    if request.method == "POST":
        dispatch.start_and_wait_briefly(studies.run_rule_sets(semester=semester, rule_sets=RuleSet, user=request.user))
        return redirect("cost_of_rules", semester_id)
    runs = studies.rule_runs([semester], RuleSet)[semester_id]
    fronts = studies.complete_fronts(runs)
    costs = costs_of_rules(fronts)
    context: dict[str, Any] = {
        "semester": semester,
        "currency": semester.currency,
        "unit": semester.weighting.unit(),
        "waiting": waiting_for(list(runs.values())),
        "reasons": studies.why_missing(runs, RuleSet),
        "incomplete": len(fronts) < len(RuleSet),
        "costs": list(costs.items()),
    }
    if costs:
        shown = next((rules for rules in costs if rules == request.GET.get("rules")), next(iter(costs)))
        cost = costs[shown]
        on_grid, on_whole = cost.on_grid, cost.on_whole_fronts()
        context |= {
            "shown": shown,
            "cost": cost,
            "strictest": next(iter(costs.values())),
            "lost_unit": semester.weighting.unit(next(iter(costs.values())).most_sessions_lost),
            "losses": [(group, semester.scheme.label(group), lost) for group, lost in cost.losses_by_group().items()],
            "indicators": [
                (name, reading, [getattr(side, name) for side in (*on_grid, *on_whole)])
                for name, reading in indicator_help().items()
            ],
            "figure": overlay_chart(
                [(rules.label, front) for rules, front in fronts.items()], semester.inputs_with(())
            ),
        }
    return render(request, "what_ifs/studies/rules.html", context)


@require_safe
def download_cost_of_rules(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    costs = costs_of_rules(studies.complete_fronts(studies.rule_runs([semester], RuleSet)[semester_id]))
    if not costs:
        return redirect("cost_of_rules", semester_id)
    name = _("%(semester)s cost of rules") % {"semester": semester}
    return download(rules_workbook(semester, costs), XLSX, name, "xlsx")


def _chosen(request: Request, cohorts: list[Cohort]) -> Cohort | None:
    return next((cohort for cohort in cohorts if cohort.key == request.GET.get("set")), next(iter(cohorts), None))


def _section(request: Request, shown: str, findings: Findings, like: Semester) -> dict[str, Any]:
    study = findings.study
    if shown == "trend":
        return {"figures": charts.trend_charts(findings.trend, like.weighting.unit(), like.currency)}
    if not study.semesters:
        return {}
    if shown == "plans":
        return {"page": page_of(request, study.semesters, _GRIDS_ON_A_PAGE)}
    if shown == "groups":
        responses = study.group_responses()
        return {
            "responses": [(response, like.scheme.label(response.group)) for response in responses],
            "titles": response_titles(),
            "sums": [sum(column) for column in zip(*(response.changes for response in responses), strict=True)],
            "figure": charts.response_heat_map(responses),
        }
    verdicts = study.verdicts()
    return {
        "tests": [(reading, verdicts[name], study.anova[name]) for name, reading in indicator_help().items()],
        "figure": charts.coverage_chart(study),
    }


@planners_change
@get_or_post
def across_semesters(request: Request) -> HttpResponse:
    cohorts = studies.cohorts()
    cohort = _chosen(request, cohorts)
    if cohort is None:
        return render(request, "what_ifs/studies/across.html")
    if request.method == "POST":
        dispatch.start_and_wait_briefly(
            run
            for semester in cohort.semesters
            for run in studies.run_rule_sets(semester=semester, rule_sets=studies.COMPARED, user=request.user)
        )
        return redirect(request.get_full_path())
    findings = studies.findings_of(cohort)
    sections = {"verdict": _("Verdict"), "plans": _("Plans"), "groups": _("Groups"), "trend": _("Trend")}
    shown = request.GET["show"] if request.GET.get("show") in sections else "verdict"
    context = {
        "cohorts": cohorts,
        "cohort": cohort,
        "currency": cohort.first.currency,
        "unit": cohort.first.weighting.unit(),
        "findings": findings,
        "study": findings.study,
        "waiting": waiting_for(findings.runs),
        "sections": sections,
        "shown": shown,
        **_section(request, shown, findings, cohort.first),
    }
    return render(request, "what_ifs/studies/across.html", context)


@require_safe
def download_across_semesters(request: Request) -> HttpResponse:
    cohort = _chosen(request, studies.cohorts())
    if cohort is None:
        raise Http404
    findings = studies.findings_of(cohort)
    return download(study_workbook(findings.study, findings.trend, cohort.first), XLSX, _("across semesters"), "xlsx")
