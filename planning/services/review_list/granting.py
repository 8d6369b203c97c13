"""Making a granted request real."""

from dataclasses import replace

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.review_list.wishes import Wish, WishKind
from planning.models import User
from planning.models.editions import Edition
from planning.services.after_adoption.editions import next_edition
from planning.services.editing.class_exceptions import write_exception
from planning.services.editing.semesters import after_edit
from planning.services.merges import decisions
from planning.services.merges.runs import Merging
from planning.services.permissions import Right
from planning.services.plans.editions import latest_edition, require_open_count
from planning.services.review_list.listing import ReviewList


def allows_closing_too(listed: ReviewList, wish: Wish) -> bool:
    return wish.kind is WishKind.CLOSE and not listed.semester.merge_terms.allow_closing


def check(listed: ReviewList, wish: Wish, user: User) -> None:
    """Raises PlanningError for what stands in the way apart from the classes themselves."""
    require_open_count(listed.semester)
    if user.is_limited and allows_closing_too(listed, wish):
        raise PlanningError(_("Closing is switched off in this semester, so the institute decides it."))


def grant(listed: ReviewList, wish: Wish, reason: str, user: User) -> ReviewList:
    """Returns the list as it then is. Call it with the semester locked and the right checked, and end with `finish`."""
    semester, preview = listed.semester, listed.preview
    if obstacle := preview.obstacle(wish):
        raise PlanningError(obstacle)
    if wish.action and preview.proposals[wish.class_id].meets(wish):
        return listed
    if own := [decision.id for decision in preview.own_decisions(wish.class_id)]:
        decisions.write_withdrawn(semester, semester.merge_decisions.filter(pk__in=own), user)
    if wish.action:
        decisions.write_keep(semester, wish.class_id, "", user)
        if allows_closing_too(listed, wish):
            terms = replace(semester.merge_terms, allow_closing=True)
            decisions.write_terms(semester, terms, Merging(semester).picked_total, user)
        decisions.write_applied(semester, preview.situation, [wish.action], preview.reference, user)
    elif wish.sessions is None:
        decisions.write_keep(semester, wish.class_id, reason, user)
    else:
        write_exception(semester.sections.get(pk=wish.class_id), wish.sessions, reason, user)
    return listed.after_change_of(wish.class_id)


def finish(listed: ReviewList, user: User, note: str) -> int | None:
    """After adoption, all that was granted at one time makes one edition. Returns its number if it is new."""
    after_edit(listed.semester)
    if listed.adoption is None:
        return None
    semester, before = listed.semester, latest_edition(listed.semester)
    edition = next_edition(semester=semester, kind=Edition.Kind.GRANTED, user=user, note=note, right=Right.GRANT)
    return None if edition == before else edition.number
