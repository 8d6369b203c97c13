"""The optional step between Courses and Plans: which small classes to merge or close."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from planning import dispatch
from planning.charts.merging import before_and_after_chart, merge_chart
from planning.domain.errors import PlanningError
from planning.domain.merging import wording
from planning.domain.merging.case import Action
from planning.domain.merging.payoff import sessions_bought
from planning.domain.money import format_number
from planning.forms.merging import KeepForm, TermsForm
from planning.models import Semester
from planning.services import merging as decisions
from planning.services.merge_runs import Merging, request_merge_run
from planning.services.runs import cancel_run
from planning.views import merge_rows
from planning.views.access import Request, class_editors_change, planners_change, planners_only
from planning.views.departments import department_filter
from planning.views.shared import editing, get_or_post, get_semester, posted, waiting_for, whole_number


def _solve_and_return(request: Request, semester: Semester, anchor: str = "", *, drop: str = "") -> HttpResponse:
    dispatch.start_and_wait_briefly([request_merge_run(semester=semester, user=request.user)])
    return _back(request, semester, anchor, drop=drop)


def _back(request: Request, semester: Semester, anchor: str = "", *, drop: str = "") -> HttpResponse:
    query = request.GET.copy()
    query.pop(drop, None)
    return redirect(reverse("merging", args=[semester.pk]) + (f"?{query.urlencode()}" if query else "") + anchor)


def _shown_point(request: Request, merging: Merging) -> tuple[int, list[Action]]:
    """The one asked for, or else what is applied, or else the one that gains most."""
    front, situation = merging.front, merging.situation
    if front is None:
        return 0, situation.applied
    asked = whole_number(request.GET.get("students"))
    index = front.index_within(asked) if asked is not None else 0 if situation.applied else len(front) - 1
    return index, front.actions(index, situation.case)


def _charts(merging: Merging, index: int, actions: Sequence[Action]) -> dict[str, Any]:
    front, before, reference, inputs = merging.front, merging.front_before, merging.reference, merging.situation.before
    if not (front and before and reference):
        return {}
    charts: dict[str, Any] = {"reference": reference, "figure": merge_chart(front, index, inputs.currency)}
    fronts = [(_("Before"), inputs, before)]
    if actions:
        try:
            after, front_after = merging.preview(actions)
        except PlanningError as error:
            return charts | {"no_front_after": str(error)}
        bought = sessions_bought(after, front_after, reference, merging.pricing)
        charts["pays_for"] = wording.pays_for(bought)
        charts["bounds_reached"] = bought and front_after.profits[-1] > reference.profit
        fronts.append((_("After these actions"), after, front_after))
    return charts | {"fronts_figure": before_and_after_chart(fronts)}


@planners_change
@get_or_post
def merging_page(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        merging = Merging(semester)
        form = TermsForm(posted(request), semester=semester, front=merging.front_before)
        if form.is_valid():
            try:
                decisions.save_terms(
                    semester=semester, terms=form.terms(), at=form.cleaned_data["at"], user=request.user
                )
            except PlanningError as error:
                form.add_error("allow_closing", str(error))
    if form.is_valid():
        return _solve_and_return(request, semester, drop="students")
    user, situation, front = request.user, merging.situation, merging.front
    chosen = department_filter(request, (member.department for member in situation.case.planned), drop=["staying"])
    index, actions = _shown_point(request, merging)
    steps = [step for step in merging.pricing.steps(actions) if step.mover.department in chosen.scope]
    sees_all = user.may_see_pay and not user.is_limited
    context = {
        "semester": semester,
        "currency": semester.currency,
        "unit": semester.weighting.unit(),
        "merging": merging,
        "front": front,
        "terms": situation.case.terms,
        "form": form,
        "has_prospects": bool(semester.mergeable_count or situation.case.terms.allow_closing or situation.fates),
        "has_codes": any(member.code and member.capacity for member in situation.case.members.values()),
        "waiting": waiting_for([merging.run]) if merging.run else None,
        "department_filter": chosen,
        "headline": wording.headline(steps, semester.currency, with_money=user.may_see_pay) if steps else "",
        "timetables": wording.timetables_unknown() if any(step.host for step in steps) else "",
        "ended_courses": sum(step.ends_course for step in steps),
        "other_titles": sum(step.titles_differ for step in steps),
        "point_students": front.students[index] if front else None,
        "more_to_gain": front and index < len(front) - 1 and {"students": front.students[-1], "gain": front.gains[-1]},
        "applied_count": len(situation.applied),
        "unapplied_count": len(actions) - len(situation.applied),
        "flagged": merge_rows.flagged_rows(merging, chosen.scope),
        **merge_rows.action_rows(request, merging, steps),
        **(merge_rows.staying_rows(request, merging, actions, chosen.scope) if front else {}),
        **(_charts(merging, index, actions) if sees_all and chosen.scope.is_whole else {}),
    }
    return render(request, "merging/page.html", context)


def _decide(request: Request, semester: Semester) -> str:
    """Does what the button that was pressed asks for, and returns where on the page to go."""
    post, user = request.POST, request.user
    for name, decide in (("accept", decisions.accept), ("reject", decisions.reject)):
        if action := merge_rows.parse_action(post.get(name, "")):
            decide(semester=semester, action=action, user=user)
            return "#actions"
    if (decision_id := whole_number(post.get("withdraw"))) is not None:
        decisions.withdraw(semester=semester, decision_id=decision_id, user=user)
    elif "undo_all" in post:
        decisions.withdraw(semester=semester, decision_id=None, user=user)
        messages.success(request, _("The classes are again as the registrar lists them."))
    elif (students := whole_number(post.get("apply"))) is not None:
        count = decisions.apply_point(semester=semester, variant=post.get("variant", ""), students=students, user=user)
        applied = ngettext(
            "%(count)s action was applied. The registrar's data is unchanged, and you can undo it.",
            "%(count)s actions were applied. The registrar's data is unchanged, and you can undo them.",
            count,
        )
        messages.success(request, applied % {"count": format_number(count)})
    return ""


@planners_only
@require_POST
def decide(request: Request, semester_id: int) -> HttpResponse:
    semester = get_semester(semester_id)
    if "cancel" in request.POST:
        if run := Merging(semester).run:
            cancel_run(run=run)
        return _back(request, semester)
    try:
        with editing(request, semester_id) as current:
            anchor = _decide(request, current)
    except PlanningError as error:
        messages.error(request, str(error))
        anchor = ""
    return _solve_and_return(request, semester, anchor, drop="students" if "apply" in request.POST else "")


@class_editors_change
@get_or_post
def merge_class(request: Request, semester_id: int, course_id: int) -> HttpResponse:
    """One small class: where it could go, and keeping it."""
    with editing(request, semester_id) as semester:
        record = get_object_or_404(semester.courses, pk=course_id)
        if record.department not in request.user.scope:
            raise Http404
        department_filter(request, semester.courses.values_list("department", flat=True))  # The way back keeps it.
        lifting = "lift" in request.POST
        form = KeepForm(None if lifting else posted(request))
        if lifting or form.is_valid():
            try:
                decisions.set_keep(
                    semester=semester, record=record, reason="" if lifting else form.reason(), user=request.user
                )
            except PlanningError as error:
                form.add_error("usual", str(error))
    if lifting or form.is_valid():
        return _solve_and_return(request, semester)
    merging = Merging(semester)
    member = merging.situation.case.members[record.pk]
    rows = merge_rows.option_rows(request, merging, member)
    context = {
        "semester": semester,
        "currency": semester.currency,
        "member": member,
        "rows": rows,
        "is_settled": any(row.verdict in ("accepted", "applied") for row in rows),
        "is_applied": any(row.verdict == "applied" for row in rows),
        "is_priced": merging.front is not None,
        "keeping_cost": merging.front.keeping_costs.get(member.id) if merging.front else None,
        "timetables": wording.timetables_unknown(),
        "form": form,
    }
    return render(request, "merging/class.html", context)
