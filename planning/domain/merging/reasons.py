"""Why an action does not fit, and why a class has none."""

from enum import StrEnum

from planning.domain.merging.case import Action, Member
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.gains import Pricing
from planning.domain.text import gettext as _


class Reason(StrEnum):
    NOT_AT_THIS_POINT = "not_at_this_point"
    KEPT = "kept"
    REJECTED = "rejected"
    LOAD = "load"
    NO_GAIN = "no_gain"
    NO_SEATS = "no_seats"
    TAKES_IN = "takes_in"
    SEVERAL = "several"
    ALONE = "alone"

    @property
    def label(self) -> str:
        return {
            Reason.NOT_AT_THIS_POINT: _("Would gain, but affects more students"),
            Reason.KEPT: _("Kept"),
            Reason.REJECTED: _("Rejected"),
            Reason.LOAD: _("A teacher's load"),
            Reason.NO_GAIN: _("No gain"),
            Reason.NO_SEATS: _("No seats"),
            Reason.TAKES_IN: _("Takes in students"),
            Reason.SEVERAL: _("Several sections taught together"),
            Reason.ALONE: _("No other section"),
        }[self]


def possible_actions(member: Member, after: Arrangement) -> list[Action]:
    """Into each other class of its course, and closing if that is allowed, whether or not they fit."""
    closing = [Action(member.id, None)] if after.case.terms.allow_closing else []
    return [*(Action(member.id, other.id) for other in after.case.others(member) if other.students), *closing]


def why_it_stays(member: Member, after: Arrangement, pricing: Pricing) -> Reason:
    """Of a planned class that no action of `after` removes. What stands in the way of its best chance is named."""
    if member.several or member.keep:
        return Reason.SEVERAL if member.several else Reason.KEPT
    if after.taken_in[member.id]:
        return Reason.TAKES_IN
    actions = possible_actions(member, after)
    with_room = [action for action in actions if after.obstacle(action) in (None, Obstacle.LOAD)]
    paying = [action for action in with_room if pricing.step(action, after).gain > 0]
    if paying:
        if all(action in after.case.rejected for action in paying):
            return Reason.REJECTED
        return Reason.LOAD if after.short_teachers(member) else Reason.NOT_AT_THIS_POINT
    if any(action.host is not None for action in with_room):
        return Reason.NO_GAIN
    return Reason.NO_SEATS if any(action.host is not None for action in actions) else Reason.ALONE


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
    }[obstacle]
