"""Why an action does not fit, and why a class has none."""

from enum import StrEnum

from planning.domain.common.translation import gettext as _
from planning.domain.merging.case import Action, MergingClass
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.gains import PricedAction, Pricing


class StayReason(StrEnum):
    NOT_AT_THIS_POINT = "not_at_this_point"
    DOUBTFUL = "doubtful"
    ONLY_UNITS = "only_units"
    KEPT = "kept"
    REJECTED = "rejected"
    LOAD = "load"
    NO_GAIN = "no_gain"
    UNKNOWN = "unknown"
    NO_SESSIONS = "no_sessions"
    NO_SEATS = "no_seats"
    TAKES_IN = "takes_in"
    SEVERAL = "several"
    ALONE = "alone"

    @property
    def label(self) -> str:
        return {
            StayReason.NOT_AT_THIS_POINT: _("Would gain, but affects more students"),
            StayReason.DOUBTFUL: _("Only doubtful merges"),
            StayReason.ONLY_UNITS: _("Would free units, not cash"),
            StayReason.KEPT: _("Kept"),
            StayReason.REJECTED: _("Rejected"),
            StayReason.LOAD: _("A teacher's load"),
            StayReason.NO_GAIN: _("No gain"),
            StayReason.UNKNOWN: _("No gain found in the time allowed"),
            StayReason.NO_SESSIONS: _("A bound or the fairness rule"),
            StayReason.NO_SEATS: _("No seats"),
            StayReason.TAKES_IN: _("Takes in students"),
            StayReason.SEVERAL: _("Several sections taught together"),
            StayReason.ALONE: _("No other section"),
        }[self]


def possible_actions(member: MergingClass, after: Arrangement) -> list[Action]:
    """Into each other class of its course, and closing if that is allowed, whether or not they fit."""
    closing = [Action(member.id, None)] if after.case.terms.allow_closing else []
    return [*(Action(member.id, other.id) for other in after.case.others(member) if other.students), *closing]


def why_it_stays(member: MergingClass, after: Arrangement, pricing: Pricing, *, complete: bool = True) -> StayReason:
    """Of a planned class that no action of `after` removes. What stands in the way of its best chance is named."""
    if member.several or member.keep:
        return StayReason.SEVERAL if member.several else StayReason.KEPT
    if after.taken_in[member.id]:
        return StayReason.TAKES_IN
    actions = possible_actions(member, after)
    obstacles = {action: pricing.obstacle(action, after) for action in actions}
    with_room = [action for action in actions if obstacles[action] in (None, Obstacle.LOAD)]
    useful = [step for action in with_room if (step := pricing.step(action, after)).gain > 0 or step.freed_units]
    if useful:
        return _why_not_taken([step for step in useful if step.action not in after.case.rejected], after)
    if {Obstacle.BOUNDS, Obstacle.FAIRNESS} & set(obstacles.values()):
        return StayReason.NO_SESSIONS
    if any(action.host is not None for action in with_room):
        # Merges that lose alone may gain together, which only a complete front rules out.
        return StayReason.NO_GAIN if complete else StayReason.UNKNOWN
    return StayReason.NO_SEATS if any(action.host is not None for action in actions) else StayReason.ALONE


def _why_not_taken(steps: list[PricedAction], after: Arrangement) -> StayReason:
    """Of one class's actions that have room, would gain or free units, and were not rejected."""
    if not steps:
        return StayReason.REJECTED
    if not (sound := [step for step in steps if not after.case.doubts(step.action)]):
        return StayReason.DOUBTFUL
    if after.short_teachers(steps[0].mover):
        return StayReason.LOAD
    return StayReason.NOT_AT_THIS_POINT if any(step.gain > 0 for step in sound) else StayReason.ONLY_UNITS


def obstacle_text(obstacle: Obstacle) -> str:
    return {
        Obstacle.NOT_SMALL: _("It is no longer a small class."),
        Obstacle.SEVERAL: _("It is a class of several sections, which takes no part in merging."),
        Obstacle.KEPT: _("The class that would go is marked Keep."),
        Obstacle.GONE: _("Another action already moves or closes it."),
        Obstacle.TAKES_IN: _("It takes in students, so it must stay."),
        Obstacle.OTHER_COURSE: _("The other class is gone, or is not a section of the same course."),
        Obstacle.HOST_TAKES_NO_PART: _(
            "The other class has several sections or no fixed units, so it takes in nobody."
        ),
        Obstacle.HOST_GOES: _("The other class itself moves or closes."),
        Obstacle.NO_SEATS: _("The other class has too few free seats."),
        Obstacle.LOAD: _("Its teacher would fall below their least units."),
        Obstacle.UNCLEAR: _("Several sections now fit its name. Take it back, and choose again which is meant."),
        Obstacle.BOUNDS: _(
            "The merged class would be the first in its group, and no number of sessions keeps both the rules "
            "and the bounds that were typed for that group."
        ),
        Obstacle.FAIRNESS: _(
            "The merged class would be the first in its group, and its sessions would break the fairness rule."
        ),
    }[obstacle]
