"""What an amendment says about a section."""

from collections.abc import Iterator

from planning.domain.classes.forming import Standing
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.handouts.amendments import AmendedSection, ChangeKind
from planning.domain.handouts.editions import UNLISTED
from planning.domain.handouts.outcomes import OutcomeKind
from planning.domain.handouts.wording import arrival_lines, cancellation_lines, exception_line
from planning.domain.merging.wording import class_title


def heading(change: AmendedSection) -> str:
    return {
        ChangeKind.CANCELLED: _("Cancelled"),
        ChangeKind.RESTORED: _("Cancellation taken back"),
        ChangeKind.REDIRECTED: _("Students go elsewhere"),
        ChangeKind.NEW: _("New small class"),
        ChangeKind.FILLED: _("Full term"),
        ChangeKind.SESSIONS: _("Other sessions"),
        ChangeKind.WITHDRAWN: _("Sessions taken back"),
        ChangeKind.TEACHER: _("Another teacher"),
        ChangeKind.ARRIVALS: _("Takes in students") if change.joining else _("Move taken back"),
        ChangeKind.DEPARTMENT: _("Another department"),
        ChangeKind.PAY: _("Other pay"),
    }[change.kinds[0]]


def sentences(change: AmendedSection) -> list[str]:
    """They hold no amount, so anyone who may see the section may read them."""
    lines = [line for kind in change.kinds for line in _about(kind, change) if line]
    was, now = change.before.course, change.after.course
    if was and now and was.salaried != now.salaried and change.after.is_paid:
        lines.append(_("It is now paid by a salary.") if now.salaried else _("It is now paid by the session."))
    if size := change.section.class_size:
        together = ngettext("The whole class has %(count)s student.", "The whole class has %(count)s students.", size)
        lines.append(together % {"count": format_number(size)})
    return lines


def teacher_sentence(change: AmendedSection) -> str:
    was, now = (state.section.teacher or _("(not named)") for state in (change.before, change.after))
    return _("Its teacher is now %(now)s, in place of %(was)s.") % {"now": now, "was": was}


def _gets(change: AmendedSection) -> Iterator[str]:
    after = change.after
    if after.sessions is not None:
        count = {"count": format_number(after.sessions)}
        if after.is_small:
            yield ngettext("It gets %(count)s session.", "It gets %(count)s sessions.", after.sessions) % count
        else:
            yield _("It gets a full term of %(count)s sessions.") % count
    if after.outcome and after.outcome.kind is OutcomeKind.SMALL:
        yield exception_line(after.outcome)


def _had_exception(change: AmendedSection) -> bool:
    return bool(change.before.is_small and change.before.course and change.before.course.own_sessions is not None)


def _about(kind: ChangeKind, change: AmendedSection) -> Iterator[str]:
    before, after = change.before, change.after
    match kind:
        case ChangeKind.CANCELLED | ChangeKind.REDIRECTED if after.outcome:
            yield _("It stays cancelled.") if kind is ChangeKind.REDIRECTED else ""
            yield from cancellation_lines(after.outcome)
        case ChangeKind.RESTORED:
            yield _("The cancellation of %(section)s is taken back.") % {"section": class_title(change.section)}
            yield from _gets(change)
        case ChangeKind.NEW:
            yield _("It is no longer full-size.") if before.sessions is not None else ""
            yield from _gets(change)
        case ChangeKind.FILLED:
            yield _("It has filled, so its shortening is taken back.")
            yield _("That ends its exception.") if _had_exception(change) else ""
        case ChangeKind.SESSIONS:
            if _had_exception(change) and after.course and after.course.own_sessions is None:
                yield _("Its exception is taken back.")
            yield from _gets(change)
        case ChangeKind.WITHDRAWN:
            reasons = {UNLISTED: _("It is no longer in the listing."), Standing.EMPTY: _("It has no students left.")}
            yield reasons.get(after.section.standing, _("It is no longer planned as an intensive course."))
        case ChangeKind.TEACHER:
            yield teacher_sentence(change)
        case ChangeKind.ARRIVALS:
            yield from arrival_lines(change.joining)
            for mover in change.not_joining:
                if mover.name or mover.section_id:
                    yield _("The students of %(section)s no longer join it.") % {"section": class_title(mover)}
                else:
                    yield _("The students of another section no longer join it.")
        case ChangeKind.DEPARTMENT:
            was, now = (state.section.department or _("(not named)") for state in (before, after))
            yield _("Its department is now %(now)s, in place of %(was)s.") % {"now": now, "was": was}
        case ChangeKind.PAY:
            yield _("Its sessions stay the same, but the pay changes.") if after.sessions else _("The pay changes.")
