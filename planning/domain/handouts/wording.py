"""What a hand-out says about a class, beyond its figures."""

from collections.abc import Sequence

from planning.domain.classes.teacher_names import first_name_in
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.handouts.outcomes import ClassOutcome, OutcomeKind
from planning.domain.merging.wording import class_title
from planning.domain.model.applied_merges import ClassSummary
from planning.domain.model.teachers import is_named


def remarks(outcome: ClassOutcome) -> list[str]:
    """Whole sentences. None for a class that only gets its group's sessions."""
    if outcome.is_cancelled:
        return cancellation_lines(outcome)
    if outcome.paid_under:
        return _sharing(outcome, outcome.paid_under)
    lines = arrival_lines(outcome.arrivals)
    if outcome.kind is OutcomeKind.GROWN:
        lines.append(_("It becomes a full-size class.") if lines else _("It has filled, and gets a full term."))
        if outcome.course and outcome.course.own_sessions is not None:
            lines.append(_("That ends its exception."))
    elif outcome.kind is OutcomeKind.HOST:
        lines.append(_("It is a full-size class, so its sessions do not change."))
    elif exception := exception_line(outcome):
        lines.append(exception)
    return lines


def exception_line(outcome: ClassOutcome) -> str:
    if outcome.course is None or outcome.course.own_sessions is None:
        return ""
    reason = outcome.course.own_reason
    return _("Exception: %(reason)s") % {"reason": reason} if reason else _("Exception")


def _sharing(outcome: ClassOutcome, paid: ClassSummary) -> list[str]:
    gets = ngettext("It gets %(count)s session.", "It gets %(count)s sessions.", outcome.sessions)
    if not _is_shown(paid):
        where = _("It is taught together with another department's section, under which the class is paid.")
    elif paid[:4] == (outcome.name, outcome.section_id, outcome.teacher, outcome.department):
        where = _("The class is paid once, on the notice of %(teacher)s.") % {"teacher": first_name_in(paid.teacher)}
    else:
        where = _("It is taught together with %(section)s, under which the class is paid.")
        where %= {"section": class_title(paid)}
    return [gets % {"count": format_number(outcome.sessions)}, where]


def _is_shown(party: ClassSummary) -> bool:
    return bool(party.name or party.section_id)


def arrival_lines(movers: Sequence[ClassSummary]) -> list[str]:
    """One sentence for the sections that may be named, and one for the rest."""
    named = [mover for mover in movers if _is_shown(mover)]
    lines = []
    if count := sum(mover.students for mover in named):
        titles = [mover.section_id or mover.name for mover in named] if len(named) > 1 else [class_title(named[0])]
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


def cancellation_lines(outcome: ClassOutcome) -> list[str]:
    host = outcome.into
    if host is None:
        last = [_("It is the course's only remaining section.")] if outcome.ends_course else []
        return [_("The class closes, and no section is set aside for its students."), *last]
    if not _is_shown(host):
        return [_("Its students move to another section.")]
    lines = [_("Its students move to %(section)s.") % {"section": class_title(host)}]
    return [*lines, _("That section meets %(when)s.") % {"when": host.when}] if is_named(host.when) else lines
