"""Who is told of what, by mail. No letter holds an amount, since mail leaves the site's permissions behind."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from django.conf import settings
from django.db.models import Q
from django.urls import reverse

from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.models import ClassRequest, Semester, User
from planning.services.plans.reports import day
from planning.services.site import outbox


def department_planners() -> list[User]:
    return [person for person in User.objects.filter(is_active=True, is_planner=True) if person.is_limited]


def _link(route: str, semester: Semester) -> str:
    return str(settings.SITE_URL) + reverse(route, args=[semester.pk])


def _body(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs)) + "\n"


def ask_departments(semester: Semester, deadline: date | None, unanswered: Mapping[str, int]) -> int:
    def count_for(person: User) -> int:
        return sum(unanswered.get(name, 0) for name in person.departments)

    def write(person: User) -> tuple[str, str]:
        waiting = ngettext(
            "%(count)s small class awaits your answer. Agree to what is proposed, or request something else.",
            "%(count)s small classes await your answer. Agree to what is proposed, or request something else.",
            count_for(person),
        ) % {"count": format_number(count_for(person))}
        by = _("The last day to answer is %(day)s.") % {"day": day(deadline)} if deadline else ""
        subject = _("%(semester)s: please review your small classes") % {"semester": semester.name}
        return subject, _body(waiting, by, _link("review", semester))

    return outbox.post(filter(count_for, department_planners()), write)


def tell_approvers(request: ClassRequest, departments: Collection[str]) -> None:
    """The deans who can decide it. Without one, the institute's approvers, or else the administrators."""
    semester = request.semester
    people = User.objects.filter(Q(is_approver=True) | Q(is_superuser=True), is_active=True).exclude(email="")
    able = [one for one in people if one != request.requested_by and all(name in one.scope for name in departments)]
    closes_first = request.kind == "close" and not semester.merge_terms.allow_closing
    deans = [] if closes_first else [one for one in able if one.is_limited]
    institute = [one for one in able if not one.is_limited]

    def write(_person: User) -> tuple[str, str]:
        words = {"semester": semester.name, "name": request.title, "who": request.requested_by_name}
        opening = _("%(who)s has made a request for %(name)s.") % words
        subject = _("%(semester)s: a request for %(name)s") % words
        return subject, _body(opening, _details(request), _link("review_queue", semester))

    outbox.post(deans or [one for one in institute if one.is_approver] or institute, write)


def tell_requesters(decided: Sequence[ClassRequest], decider: User) -> None:
    """One letter for each person, however many of their requests were decided."""

    def write(person: User) -> tuple[str, str]:
        own = [request for request in decided if request.requested_by_id == person.pk]
        semester = own[0].semester
        parts = (f"{one.title}: {one.get_state_display()}\n{_details(one)}" for one in own)
        note = _("Note: %(note)s") % {"note": own[0].note} if own[0].note else ""
        opening = _("%(who)s has decided on what you requested.") % {"who": decider}
        subject = _("%(semester)s: a decision on your requests") % {"semester": semester.name}
        return subject, _body(opening, *parts, note, _link("review", semester))

    requesters = {request.requested_by_id for request in decided if request.requested_by_id is not None}
    people = User.objects.filter(pk__in=requesters).exclude(pk=decider.pk)
    outbox.post((one for one in people if _still_sees(one, decided)), write)


def _still_sees(person: User, decided: Sequence[ClassRequest]) -> bool:
    return all(one.department in person.scope for one in decided if one.requested_by_id == person.pk)


def _details(request: ClassRequest) -> str:
    words = {"proposed": request.shown_proposed, "asked": request.shown_asked, "reason": request.reason}
    return _("Proposed: %(proposed)s\nRequested: %(asked)s\nReason: %(reason)s") % words
