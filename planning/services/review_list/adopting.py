"""What is unfinished in the review when a plan is to be adopted."""

from planning.domain.classes.departments import WHOLE
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.model.plans import Plan
from planning.models import Semester
from planning.models.institute import review_is_on
from planning.services.review_list.listing import ReviewList


def is_under_review(listed: ReviewList) -> bool:
    return review_is_on() and listed.review.deadline is not None


def differs_from_sent(listed: ReviewList, plan: Plan) -> bool:
    """By the sessions of its groups, because a later run can hold the same plan."""
    return listed.sent is not None and not plan.by_group.items() <= listed.sent[1].by_group.items()


def review_reasons(semester: Semester, plan: Plan) -> list[str]:
    """The reasons to confirm the adoption. There are none until the list is sent."""
    listed = ReviewList(semester)
    if not is_under_review(listed):
        return []
    reasons = []
    if differs_from_sent(listed, plan):
        reasons.append(_("The departments were sent another plan than this one."))
    if count := len(listed.open_requests(WHOLE)):
        text = ngettext("%(count)s request awaits a decision.", "%(count)s requests await a decision.", count)
        reasons.append(text % {"count": format_number(count)})
    if count := sum(row.unanswered > 0 for row in listed.progress(WHOLE)):
        text = ngettext(
            "%(count)s department has classes left to answer.",
            "%(count)s departments have classes left to answer.",
            count,
        )
        reasons.append(text % {"count": format_number(count)})
    return reasons
