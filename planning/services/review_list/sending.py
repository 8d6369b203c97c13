"""Sending the list to the departments, with its deadline, and reminding them."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from planning.domain.classes.departments import WHOLE
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.models import Run, Semester, User
from planning.services import history
from planning.services.history import Entry
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require_review
from planning.services.plans.runs import Result
from planning.services.review_list import letters
from planning.services.review_list.listing import ReviewList


@transaction.atomic
def send_list(*, semester: Semester, deadline: date, plan: tuple[int, int] | None = None, user: User) -> int:
    """`plan` is a run's id and a total of sessions on its front. Returns how many people are told by mail."""
    begin_edit(semester, user, Right.DECIDE)
    require_review()
    listed = ReviewList(semester)
    review, before = listed.review, (listed.review.deadline, listed.review.run_id, listed.review.sessions)
    if listed.plan is None:
        raise PlanningError(_("Nothing is proposed yet, because this semester has no plan."))
    entries = [Entry(_("Review list"), _("Last day to answer"), str(review.deadline or ""), str(deadline), "", True)]
    if not listed.adoption and (plan or not review.run):
        assert listed.latest_run
        run_id, sessions = plan or (listed.latest_run.pk, listed.plan.sessions)
        run = semester.runs.filter(pk=run_id, state=Run.State.DONE).first()
        if run is None or run.is_what_if or Result(run).plan(sessions) is None:
            raise PlanningError(_("That plan is not one of this semester's."))
        was = _plan_name(review.run_id, review.sessions)
        entries.append(Entry(_("Review list"), _("Proposed plan"), was, _plan_name(run_id, sessions), "", True))
        review.run, review.sessions = run, sessions
    review.deadline = deadline
    if (review.deadline, review.run_id, review.sessions) == before:
        return 0
    review.save()
    history.record((entry for entry in entries if entry.before != entry.after), user=user, semester=semester)
    return _ask(ReviewList(semester)) if deadline >= timezone.localdate() else 0


def _plan_name(run_id: int | None, sessions: int | None) -> str:
    return joined(": ", [_("Run %(number)s") % {"number": run_id}, str(sessions)]) if run_id else ""


@transaction.atomic
def remind(*, semester: Semester, user: User) -> int:
    begin_edit(semester, user, Right.DECIDE)
    require_review()
    listed = ReviewList(semester)
    if listed.review.is_closed:
        raise PlanningError(_("The last day to answer has passed. Set a later one first."))
    return _ask(listed)


def _ask(listed: ReviewList) -> int:
    unanswered = {row.department: row.unanswered for row in listed.progress(WHOLE) if row.unanswered}
    return letters.ask_departments(listed.semester, listed.review.deadline, unanswered)
