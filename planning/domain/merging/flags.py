"""What to say of a decision that today's listing has overtaken."""

from planning.domain.departments import Scope
from planning.domain.merging.decisions import Decision, Fate, Named
from planning.domain.merging.reasons import obstacle_text
from planning.domain.merging.wording import party_title
from planning.domain.text import gettext as _


def decision_title(decision: Decision, scope: Scope) -> str:
    """A decision does not know its host's department, so only the whole institute is told the host's name."""
    if decision.host is None:
        return _("Closing %(mover)s") % {"mover": party_title(decision.mover)}
    host = decision.host if scope.is_whole else Named(decision.host.id, "", "")
    return _("Merging %(mover)s into %(host)s") % {"mover": party_title(decision.mover), "host": party_title(host)}


def fate_text(fate: Fate) -> str:
    if fate.obstacle is None:
        return _("This class is empty or no longer listed. The registrar may already have merged or closed it.")
    if fate.holds:
        return _("It is still applied. %(reason)s") % {"reason": obstacle_text(fate.obstacle)}
    return _("It no longer fits, so the plans leave it out. %(reason)s") % {"reason": obstacle_text(fate.obstacle)}
