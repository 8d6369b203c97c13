"""The optional step between Courses and Plans: which small classes to merge or close."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from planning.charts.merging import before_and_after_chart, merge_chart
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.merging import wording
from planning.domain.merging.case import Action
from planning.domain.merging.gains import PricedAction, Pricing, total_freed, total_gain
from planning.domain.merging.payoff import sessions_bought
from planning.domain.model.applied_merges import ReferencePlan
from planning.forms.merges import KeepForm, TermsForm
from planning.models import Semester
from planning.services.merges import decisions
from planning.services.merges.runs import Merging, request_merge_run
from planning.services.plans.runs import cancel_run
from planning.services.queue import dispatch
from planning.views.common.access import Request, class_editors_change, planners_change, planners_only
from planning.views.common.department_filter import department_filter
from planning.views.common.helpers import editing, get_or_post, get_semester, posted, waiting_for, whole_number
from planning.views.merges import rows as merge_rows
from planning.views.merges.offers import offered_rows

Item = TypeVar("Item")

_LISTS = ("doubtful", "freeing", "joins", "staying")  # Each is an anchor of the page, and the parameter of its pager.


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
    front, before, inputs = merging.front, merging.front_before, merging.situation.before
    if not (front and before):
        return {}
    pricing = merging.pricing_of(actions)
    reference = merging.measured_at(pricing)
    charts: dict[str, Any] = {"figure": merge_chart(front, index, inputs.currency)}
    fronts = [(_("Before"), inputs, before)]
    if actions:
        try:
            after, front_after = merging.preview(actions)
        except PlanningError as error:
            return charts | {"no_front_after": str(error)}
        bought = sessions_bought(after, front_after, reference, pricing)
        charts["pays_for"] = wording.pays_for(bought)
        charts["bounds_reached"] = bought and front_after.profits[-1] > reference.profit
        fronts.append((_("After these actions"), after, front_after))
    return charts | {"fronts_figure": before_and_after_chart(fronts)}


def _measured_at(merging: Merging, pricing: Pricing, steps: Sequence[PricedAction]) -> str:
    plan = merging.measured_at(pricing)
    return wording.measured_at(ReferencePlan(plan.sessions, plan.profit), total_gain(steps), merging.situation.before)


@planners_change
@get_or_post
def merging_page(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        merging = Merging(semester)
        form = TermsForm(posted(request), semester=semester, front=merging.front_before, picked=merging.picked_total)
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
    departments = (member.department for member in situation.case.planned)
    chosen = department_filter(request, departments, drop=_LISTS, semester=semester)
    index, actions = _shown_point(request, merging)
    pricing = merging.pricing_of(actions)
    steps = [step for step in pricing.steps(actions) if step.mover.department in chosen.scope]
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
        "frees_units": wording.frees_units(total_freed(steps)) if user.may_see_pay else "",
        "measured_at": _measured_at(merging, pricing, steps) if steps and sees_all and chosen.scope.is_whole else "",
        "timetables": wording.timetables_unknown() if any(step.host for step in steps) else "",
        "ended_courses": sum(step.ends_course for step in steps),
        "doubtful_taken": sum(bool(step.doubts) for step in steps),
        "cut_short": wording.cut_short(front) if front else "",
        "point_students": front.students[index] if front else None,
        "more_to_gain": front and index < len(front) - 1 and {"students": front.students[-1], "gain": front.gains[-1]},
        "applied_count": len(situation.applied),
        "unapplied_count": len(actions) - len(situation.applied),
        "flagged": merge_rows.flagged_rows(merging, chosen.scope),
        **merge_rows.action_rows(request, merging, steps),
        **offered_rows(request, merging, chosen.scope),
        **(merge_rows.staying_rows(request, merging, actions, chosen.scope) if front else {}),
        **(_charts(merging, index, actions) if sees_all and chosen.scope.is_whole else {}),
    }
    return render(request, "merges/page.html", context)


def _parsed(value: str, parse: Callable[[str], Item | None]) -> list[Item]:
    """The items of a button's value, which has spaces between them. Empty unless all can be read."""
    keys = value.split()
    items = list(filter(None, map(parse, keys)))
    return items if len(items) == len(keys) else []


def _decide(request: Request, semester: Semester) -> str:
    """Does what the button that was pressed asks for, and returns where on the page to go."""
    post, user = request.POST, request.user
    anchor = f"#{post['list']}" if post.get("list") in _LISTS else "#actions"
    if actions := _parsed(post.get("accept", ""), merge_rows.parse_action):
        decisions.accept_all(semester=semester, actions=actions, user=user)
        if len(actions) > 1 or anchor != "#actions":
            accepted = ngettext(
                "%(count)s action was accepted. It is now among the actions, to be applied with them.",
                "%(count)s actions were accepted. They are now among the actions, to be applied with them.",
                len(actions),
            )
            messages.success(request, accepted % {"count": format_number(len(actions))})
        return anchor
    if actions := _parsed(post.get("reject", ""), merge_rows.parse_action):
        decisions.reject_all(semester=semester, actions=actions, user=user)
        return anchor
    if joins := _parsed(post.get("join", ""), lambda key: _parsed(key.replace("+", " "), whole_number)):
        decisions.join_offered(semester=semester, joins=joins, user=user)
        joined = ngettext(
            "The sections were joined into %(count)s class. You can split it again on the Courses page.",
            "The sections were joined into %(count)s classes. You can split them again on the Courses page.",
            len(joins),
        )
        messages.success(request, joined % {"count": format_number(len(joins))})
    elif decision_ids := _parsed(post.get("withdraw", ""), whole_number):
        decisions.withdraw_all(semester=semester, decision_ids=decision_ids, user=user)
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
            cancel_run(run=run, user=request.user)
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
        department_filter(request, semester.records.departments())  # The way back keeps it.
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
        "keeping_cost": merging.keeping_cost(member.id) if member.keep and request.user.may_see_pay else None,
        "timetables": wording.timetables_unknown(),
        "form": form,
    }
    return render(request, "merges/class.html", context)
