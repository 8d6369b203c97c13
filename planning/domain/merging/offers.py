"""What is offered apart from the front, to accept by hand: joins, doubtful merges, and actions that only free units."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from planning.domain.classes.joining import connected
from planning.domain.merging.case import Action, MergeCase, MergingClass
from planning.domain.merging.doubts import Doubt, at_one_hour
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.gains import PricedAction, Pricing
from planning.domain.merging.reasons import possible_actions


class Join(NamedTuple):
    """Sections of one course that one teacher has at one hour. A small one comes first."""

    classes: tuple[MergingClass, ...]

    @property
    def students(self) -> int:
        return sum(member.students for member in self.classes)

    @property
    def merges(self) -> list[Action]:
        """Rejecting these declines the join."""
        return [Action(self.classes[0].id, other.id) for other in self.classes[1:]]


class Offers(NamedTuple):
    """Each class is in one action at most, and all of them fit together."""

    doubtful: list[PricedAction]
    freeing: list[PricedAction]  # They free a salaried teacher's units, and gain no money.


def joins_in(case: MergeCase) -> list[Join]:
    gone = {action.mover for action in case.accepted}
    joins = []
    for course in case.by_code.values():
        members = {one.id: one for one in course if one.students and not one.several and one.id not in gone}
        ids, pairs = list(members), at_one_hour({key: one.traits for key, one in members.items()})
        position = {key: at for at, key in enumerate(ids)}
        offered = [pair for pair in pairs if case.rejected.isdisjoint((Action(*pair), Action(*pair[::-1])))]
        for linked in connected(len(ids), ((position[key], pair) for pair in offered for key in pair)):
            classes = sorted((members[ids[at]] for at in linked), key=lambda one: one.group is None)
            if len(classes) > 1 and classes[0].group:
                joins.append(Join(tuple(classes)))
    return joins


def offers_beside(pricing: Pricing, actions: Iterable[Action]) -> Offers:
    """For the classes that these actions leave, from the smallest: the one with fewest doubts, then with most gain."""
    case, offers = pricing.case, Offers([], [])
    so_far = Arrangement(case, actions)
    settled = {member.id for join in joins_in(case) for member in join.classes}
    # Whoever rejects a doubtful merge is not asked about the same classes again, each time with another partner.
    settled.update(key for action in case.rejected if case.doubts(action) for key in action if key is not None)
    smallest_first = sorted((one for one in case.planned if one.may_go), key=lambda one: (one.students, one.name))
    for doubtful, found in ((False, offers.freeing), (True, offers.doubtful)):
        for member in smallest_first:
            if member.id not in settled if doubtful else member.salaried:
                steps = _worth_taking(member, so_far, pricing, doubtful=doubtful)
                if best := min(steps, key=lambda step: (len(step.doubts), -step.gain), default=None):
                    so_far.take(best.action)
                    found.append(best)
    return offers


def _worth_taking(
    member: MergingClass, so_far: Arrangement, pricing: Pricing, *, doubtful: bool
) -> Iterator[PricedAction]:
    case = pricing.case
    for action in possible_actions(member, so_far):
        if action not in case.rejected and not pricing.obstacle(action, so_far):
            doubts = case.doubts(action)
            if bool(doubts) == doubtful and Doubt.SAME_HOUR not in doubts:
                step = pricing.step(action, so_far)
                if step.freed_units or step.gain > 0:
                    yield step
