"""Who has answered, and sending the list with its deadline."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.domain.classes.departments import department_label
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.forms.review_list import SendingForm
from planning.models import Run, Semester
from planning.services.review_list import letters, sending
from planning.services.review_list.listing import ReviewList
from planning.services.site.password_links import can_send_mail
from planning.views.common.access import Request, deciders_change
from planning.views.common.department_filter import department_query
from planning.views.common.helpers import get_or_post, get_semester, posted, whole_number
from planning.views.review_list.frame import frame_context, while_review_is_on


@deciders_change
@get_or_post
@while_review_is_on
def departments_page(request: Request, semester_id: int) -> HttpResponse:
    semester, user = get_semester(semester_id), request.user
    listed, reminding = ReviewList(semester), "remind" in request.POST
    data = None if reminding else posted(request)
    form = SendingForm(data, listed=listed, user=user, picked=_picked(request, semester)) if user.may_decide else None
    if form and (reminding or form.is_valid()):
        try:
            if reminding:
                told = sending.remind(semester=semester, user=user)
            else:
                told = sending.send_list(semester=semester, user=user, **form.cleaned_data)
        except PlanningError as error:
            messages.error(request, str(error))
        else:
            messages.success(request, _outcome(told, reminding=reminding))
            return redirect("review_departments", semester_id)
    planners = letters.department_planners()
    rows = [
        {
            "progress": row,
            "name": department_label(row.department),
            "query": department_query(row.department),
            "planners": [person for person in planners if row.department in person.departments],
        }
        for row in listed.progress(user.scope)
    ]
    context = {**frame_context(request, listed), "form": form, "rows": rows, "can_send_mail": can_send_mail()}
    return render(request, "review_list/departments.html", context)


def _picked(request: Request, semester: Semester) -> tuple[Run, int] | None:
    run_id, sessions = whole_number(request.GET.get("run")), whole_number(request.GET.get("plan"))
    run = semester.runs.filter(pk=run_id, state=Run.State.DONE).first() if run_id else None
    return (run, sessions) if run and not run.is_what_if and sessions is not None else None


def _outcome(told: int, *, reminding: bool) -> str:
    if told:
        text = ngettext("Mail is on its way to %(count)s planner.", "Mail is on its way to %(count)s planners.", told)
        return text % {"count": format_number(told)}
    if reminding:
        return _("Nobody with an email address has classes left to answer.")
    return _("Saved. The departments see it when they log in, and no mail was sent.")
