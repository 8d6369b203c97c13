"""What other pages show of the review list."""

from decimal import Decimal
from typing import Any

from django import template

from planning.domain.classes.departments import WHOLE, department_label
from planning.domain.model.plans import Plan
from planning.models import ClassRequest, Run, Semester, User
from planning.models.institute import review_is_on
from planning.services.plans.reports import adoption_of, day
from planning.services.review_list.adopting import differs_from_sent, is_under_review
from planning.services.review_list.listing import ReviewList
from planning.services.review_list.record import requests_on_record

register = template.Library()
register.simple_tag(review_is_on, name="review_is_on")
register.filter(day)
register.filter(department_label)

_DEPARTMENTS_NAMED = 12


@register.filter
def absolute(amount: Decimal) -> Decimal:
    return amount.copy_abs()


@register.inclusion_tag("review_list/cards.html", takes_context=True)
def review_cards(context: template.Context, current: Semester | None) -> dict[str, Any]:
    """For the dashboard: the current semester, and any other in which requests wait."""
    if not review_is_on():
        return {}
    user, cards = context["user"], []
    waiting = ClassRequest.objects.filter(state=ClassRequest.State.OPEN)
    waiting = waiting.filter(department__in=user.departments) if user.is_limited else waiting
    others = Semester.objects.filter(pk__in=waiting.values("semester"))
    for semester in dict.fromkeys([*([current] if current else []), *others]):
        listed = ReviewList(semester)
        if rows := listed.progress(user.scope):
            late = [row for row in rows if row.unanswered]
            cards.append(
                {
                    "semester": semester,
                    "review": listed.review,
                    "departments": len(rows),
                    "finished": len(rows) - len(late),
                    "unanswered": sum(row.unanswered for row in rows),
                    "open_requests": sum(row.open_requests for row in rows),
                    "named": [*late[:_DEPARTMENTS_NAMED], *rows[len(late) :][:_DEPARTMENTS_NAMED]],
                }
            )
    return {"user": user, "cards": cards}


@register.inclusion_tag("review_list/in_report.html", takes_context=True)
def requests_in_report(context: template.Context, run: Run, plan: Plan) -> dict[str, Any]:
    requests = [] if run.is_what_if else requests_on_record(run.semester, adoption_of(run, plan))
    return {"user": context["user"], "requests": requests}


@register.inclusion_tag("review_list/open_notice.html")
def open_requests_notice(semester: Semester) -> dict[str, Any]:
    """Once the list is sent, they are a reason to confirm instead."""
    shown = review_is_on() and not is_under_review(ReviewList(semester))
    return {"semester": semester, "count": len(ReviewList(semester).open_requests(WHOLE)) if shown else 0}


@register.simple_tag
def may_send_plan(user: User, run: Run, plan: Plan) -> bool:
    if not user.may_decide or run.is_what_if or plan.typed:
        return False
    return review_is_on() and ReviewList(run.semester).adoption is None


@register.inclusion_tag("review_list/links.html")
def review_links(semester: Semester, plan: Plan) -> dict[str, Any]:
    """Where to settle the review before adopting this plan."""
    listed = ReviewList(semester)
    if not is_under_review(listed):
        return {}
    return {"listed": listed, "differs": differs_from_sent(listed, plan), "waiting": listed.open_requests(WHOLE)}
