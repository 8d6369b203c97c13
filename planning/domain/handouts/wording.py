"""What a hand-out says about a class, beyond its figures."""

from collections.abc import Sequence

from planning.domain.classes.teachers import is_named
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
    lines = _arrivals(outcome.arrivals)
    if outcome.kind is Kind.GROWN:
        lines.append(_("It becomes a full-size class."))
    elif outcome.kind is Kind.HOST:
        lines.append(_("It is a full-size class, so its sessions do not change."))
    elif outcome.course and outcome.course.own_sessions is not None:
        reason = outcome.course.own_reason
        lines.append(_("Exception: %(reason)s") % {"reason": reason} if reason else _("Exception"))
    return lines


def _is_shown(party: Party) -> bool:
    return bool(party.name or party.section_id)


def _arrivals(movers: Sequence[Party]) -> list[str]:
    """One sentence for the sections that may be named, and one for the rest."""
    named = [mover for mover in movers if _is_shown(mover)]
    lines = []
    if count := sum(mover.students for mover in named):
        titles = [mover.section_id or mover.name for mover in named] if len(named) > 1 else [party_title(named[0])]
        sentence = ngettext(
            "%(count)s student joins from %(sections)s.", "%(count)s students join from %(sections)s.", count
        )
        lines.append(sentence % {"count": format_number(count), "sections": ", ".join(titles)})
    if count := sum(mover.students for mover in movers if not _is_shown(mover)):
        sentence = ngettext(
            "%(count)s student joins from another section.", "%(count)s students join from another section.", count
        )
        lines.append(sentence % {"count": format_number(count)})
    return lines


def _cancellation(outcome: Outcome) -> list[str]:
    host = outcome.into
    if host is None:
        last = [_("It is the course's only remaining section.")] if outcome.ends_course else []
        return [_("The class closes, and no section is set aside for its students."), *last]
    if not _is_shown(host):
        return [_("Its students move to another section.")]
    lines = [_("Its students move to %(section)s.") % {"section": party_title(host)}]
    return [*lines, _("That section meets %(when)s.") % {"when": host.when}] if is_named(host.when) else lines
