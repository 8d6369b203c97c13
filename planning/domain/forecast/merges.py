"""The merges and closings that had better wait for enrolment."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from planning.domain.common.translation import gettext as _
from planning.domain.forecast.cases import Forecast
from planning.domain.forecast.odds import chance_of_more_than, usual_outcomes
from planning.domain.forecast.wording import in_ten
from planning.domain.merging.case import Action, MergeCase, MergingClass
from planning.domain.model.scheme import Scheme

PROBABLY = 0.5


@dataclass(frozen=True)
class MergeChances:
    fills: float  # The class that would go.
    overflows: float  # The class that takes it in, with all that it takes in and all who enrol in any of them later.

    @property
    def should_wait(self) -> bool:
        return max(self.fills, self.overflows) > PROBABLY

    @property
    def reasons(self) -> list[str]:
        messages = (
            (self.fills, _("Left alone, the class fills in %(cases)s.")),
            (self.overflows, _("The class that takes it in runs out of seats in %(cases)s.")),
        )
        return [message % {"cases": in_ten(chance)} for chance, message in messages if chance > PROBABLY]


def chances_of(
    actions: Sequence[Action], members: Mapping[int, MergingClass], forecast: Forecast, scheme: Scheme
) -> dict[Action, MergeChances]:
    """Of actions that are taken together."""
    together = defaultdict(list)
    for action in actions:
        if action.host is not None:
            together[action.host].append(members[action.mover])
    overflows: dict[int | None, float] = {
        host: chance_of_more_than(
            seats, [forecast.ends(one.students, one.capacity) for one in (members[host], *movers)]
        )
        for host, movers in together.items()
        if (seats := members[host].capacity) is not None
    }

    def fills(mover: MergingClass) -> float:
        return forecast.odds(mover.students, mover.capacity, usual_outcomes(scheme, mover.minimum)).fills

    return {action: MergeChances(fills(members[action.mover]), overflows.get(action.host, 0)) for action in actions}


def should_wait(actions: Sequence[Action], case: MergeCase, forecast: Forecast) -> list[Action]:
    """Among actions that are taken together. What a person has accepted or applied is not questioned again."""
    chances = chances_of(actions, case.members, forecast, case.scheme)
    return [action for action in actions if chances[action].should_wait and action not in case.accepted]


def to_set_aside(shown: Sequence[Action], case: MergeCase, forecast: Forecast) -> list[Action]:
    """The shown actions that should wait, and any that the search could propose instead and that would have to.

    Each host keeps only offers that fit together, the shown ones first. Whatever is then chosen need not wait.
    """
    aside = dict.fromkeys(should_wait(shown, case, forecast))
    kept: dict[int | None, list[Action]] = defaultdict(list)
    for action in dict.fromkeys([*case.accepted, *shown, *_possible(case)]):
        if action in aside or action in case.rejected:
            continue
        beside = [] if action.host is None else kept[action.host]
        if action in should_wait([*beside, action], case, forecast):
            aside[action] = None
        else:
            beside.append(action)
    return list(aside)


def _possible(case: MergeCase) -> Iterator[Action]:
    settled = {action.mover for action in case.accepted}
    for member in case.planned:
        if member.may_go and member.id not in settled:
            hosts = [other.id for other in case.others(member) if other.free_seats >= member.students]
            actions = (Action(member.id, host) for host in [*hosts, *[None] * case.terms.allow_closing])
            yield from (action for action in actions if not case.doubts(action))
