"""A plan's ledger."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.views.common.access import Request
from planning.views.common.helpers import get_plan, result_context
from planning.views.common.ledger_page import ledger_page
from planning.views.common.plan_shares import plan_share


@require_safe
def plan_ledger(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    share, chosen = plan_share(request, result, plan)
    name = _("%(semester)s %(department)s ledger") % {"semester": result.run.semester, "department": chosen.label}
    context = {**result_context(result, plan), "department_filter": chosen}
    context["outside_the_count"] = result.reading(plan).outside_the_count
    context["back"] = reverse("plan", args=[run_id, plan.ref])
    return ledger_page(request, share.lines, share.inputs, name, context)
