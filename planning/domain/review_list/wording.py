"""Proposals and requests in words. A class of a department outside `scope` stays unnamed."""

from planning.domain.classes.departments import Scope
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.merging.case import MergingClass
from planning.domain.merging.wording import class_title
from planning.domain.review_list.proposals import Proposal
from planning.domain.review_list.wishes import Wish, WishKind


def proposal_text(proposal: Proposal, scope: Scope) -> str:
    return _going(proposal.host, scope) if proposal.action else _running(proposal.sessions)


def wish_text(wish: Wish, host: MergingClass | None, scope: Scope) -> str:
    if wish.action:
        return _going(host, scope)
    return _("Keep it") if wish.kind is WishKind.KEEP else _running(wish.sessions or 0)


def _running(sessions: int) -> str:
    text = ngettext("Run it with %(count)s session", "Run it with %(count)s sessions", sessions)
    return text % {"count": format_number(sessions)}


def _going(host: MergingClass | None, scope: Scope) -> str:
    if host is None:
        return _("Close it")
    if host.department not in scope:
        return _("Merge it into a class of another department")
    return _("Merge it into %(host)s") % {"host": class_title(host)}
