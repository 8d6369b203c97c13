"""What a hand-out says about a class, beyond its figures."""

from planning.domain.handouts.outcomes import Kind, Outcome
from planning.domain.merging.records import Party
from planning.domain.merging.wording import party_title
from planning.domain.money import format_number
from planning.domain.text import gettext as _
from planning.domain.text import ngettext


def remarks(outcome: Outcome) -> list[str]:
    """Whole sentences. None for a class that only gets its group's sessions."""
    if outcome.is_cancelled:
        return _cancellation(outcome)
    lines = list(map(_arrival, outcome.arrivals))
    if outcome.kind is Kind.GROWN:
        lines.append(_("It becomes a full-size class."))
    elif outcome.kind is Kind.HOST:
        lines.append(_("It is a full-size class, so its sessions do not change."))
    elif outcome.course and outcome.course.own_sessions is not None:
        reason = outcome.course.own_reason
        lines.append(_("Exception: %(reason)s") % {"reason": reason} if reason else _("Exception"))
    return lines


def _is_named(party: Party) -> bool:
    return bool(party.name or party.section_id)


def _arrival(mover: Party) -> str:
    if _is_named(mover):
        sentence = ngettext(
            "%(count)s student joins from %(section)s.", "%(count)s students join from %(section)s.", mover.students
        )
    else:
        sentence = ngettext(
            "%(count)s student joins from another section.",
            "%(count)s students join from another section.",
            mover.students,
        )
    return sentence % {"count": format_number(mover.students), "section": party_title(mover)}


def _cancellation(outcome: Outcome) -> list[str]:
    host = outcome.into
    if host is None:
        last = [_("It is the course's only remaining section.")] if outcome.ends_course else []
        return [_("The class closes, and no section is set aside for its students."), *last]
    if not _is_named(host):
        return [_("Its students move to another section.")]
    lines = [_("Its students move to %(section)s.") % {"section": party_title(host)}]
    return [*lines, _("That section meets %(when)s.") % {"when": host.when}] if host.when else lines
