"""The buttons for actions that should wait for enrolment."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from planning.domain.common.errors import PlanningError
from planning.services.merges.runs import request_merge_run
from planning.services.merges.setting_aside import bring_back, set_aside
from planning.services.queue import dispatch
from planning.views.common.access import Request, planners_only
from planning.views.common.helpers import get_semester, whole_number


@planners_only
@require_POST
def wait_or_resume(request: Request, semester_id: int) -> HttpResponse:
    semester, post = get_semester(semester_id), request.POST
    try:
        if "bring_back" in post:
            bring_back(semester=semester, user=request.user)
        else:
            students = whole_number(post.get("set_aside"))
            set_aside(semester=semester, variant=post.get("variant", ""), students=students, user=request.user)
        dispatch.start_and_wait_briefly([request_merge_run(semester=semester, user=request.user)])
    except PlanningError as error:
        messages.error(request, str(error))
    return redirect("merging", semester_id)
