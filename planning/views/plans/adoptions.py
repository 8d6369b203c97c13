from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.domain.common.errors import PlanningError
from planning.forms.common.group_grid import group_grids
from planning.forms.plans.results import AdoptForm
from planning.services.plans import adoptions
from planning.services.plans.runs import Result, run_to_show
from planning.services.review_list.adopting import review_reasons
from planning.views.common.access import Request, approvers_only
from planning.views.common.helpers import get_or_post, get_plan, get_semester, posted, result_context
from planning.views.plans.results import adoption_context


@approvers_only
@get_or_post
def adopt(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    form = AdoptForm(posted(request))
    if form.is_valid():
        try:
            adoptions.adopt(
                result=result, plan=plan, user=request.user, more_reasons=review_reasons, **form.cleaned_data
            )
        except adoptions.UnconfirmedError:
            pass
        except PlanningError as error:
            messages.error(request, str(error))
            return redirect(result.run)
        else:
            messages.success(request, _("The plan was adopted."))
            return redirect("adoptions", result.run.semester_id)
    context = {
        **result_context(result, plan),
        "form": form,
        "to_adopt": plan,
        "reading": result.reading(plan),
        "reasons": adoptions.reasons_to_confirm_plan(result, plan) + review_reasons(result.run.semester, plan),
    }
    return render(request, "plans/adoption/adopt.html", context)


@require_safe
def adoption_list(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    listed = list(adoptions.adoptions_of(semester))
    context: dict[str, object] = {
        "semester": semester,
        "earlier": listed[1:],
        "run": run_to_show(semester, finished=True),
    }
    if listed:
        plan, result = listed[0].plan, Result(listed[0].run)
        context |= adoption_context(request, result)
        context["grids"] = group_grids(semester.scheme, lambda group: plan.get(group.id))
        context["reading"] = result.reading(listed[0].to_plan())
    return render(request, "plans/adoption/list.html", context)
