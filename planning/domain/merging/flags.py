"""The warning for a merge or closing that no longer fits the listing."""

from planning.domain.classes.departments import Scope
from planning.domain.classes.identity import Identity
from planning.domain.common.translation import gettext as _
from planning.domain.merging.decisions import Decision, DecisionState
from planning.domain.merging.reasons import obstacle_text
from planning.domain.merging.wording import class_title


def decision_title(decision: Decision, scope: Scope) -> str:
    """A decision does not know its host's department, so only the whole institute is told the host's name."""
    if decision.host is None:
        return _("Closing %(mover)s") % {"mover": class_title(decision.mover)}
    host = decision.host if scope.is_whole else Identity()
    return _("Merging %(mover)s into %(host)s") % {"mover": class_title(decision.mover), "host": class_title(host)}


def state_text(fate: DecisionState) -> str:
    if fate.obstacle is None:
        return _("This class is empty or no longer listed. The registrar may already have merged or closed it.")
    if fate.holds:
        return _("It is still applied. %(reason)s") % {"reason": obstacle_text(fate.obstacle)}
    return _("It no longer fits, so the plans leave it out. %(reason)s") % {"reason": obstacle_text(fate.obstacle)}
