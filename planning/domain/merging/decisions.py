"""What the user decided, found again in today's listing."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from planning.domain.classes.forming import TaughtClass
from planning.domain.merging.case import Action, Case
from planning.domain.merging.fitting import Arrangement, Obstacle


class Verdict(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    APPLIED = "applied"


class Named(NamedTuple):
    """A section as it was when the decision was made."""

    id: int
    section_id: str
    name: str


class Decision(NamedTuple):
    id: int
    verdict: Verdict
    mover: Named
    host: Named | None
    department: str = ""


class Fate(NamedTuple):
    """What became of a decision. Without an action, the registrar's listing no longer has the class or its students."""

    decision: Decision
    action: Action | None
    obstacle: Obstacle | None = None

    @property
    def holds(self) -> bool:
        """A teacher's load is not the registrar's data, so it warns of an applied action but does not lift it."""
        forgiven = self.obstacle is Obstacle.LOAD and self.decision.verdict is Verdict.APPLIED
        return self.action is not None and (self.obstacle is None or forgiven)


_NOWHERE = -1


class _Finder:
    def __init__(self, classes: Sequence[TaughtClass], ids: Sequence[int]) -> None:
        self.ids = ids
        self.by_id = {ids[position]: taught for taught in classes for position in taught.positions}
        listed = [(section.section_id, taught) for taught in classes for section in taught.sections]
        times = Counter(section_id for section_id, _taught in listed)
        # A section that one upload lacked comes back in the next as a new record.
        self.by_section_id = {key: taught for key, taught in listed if key and times[key] == 1}

    def class_id(self, named: Named) -> int | None:
        """None if it is gone or has no students."""
        taught = self.by_id.get(named.id) or self.by_section_id.get(named.section_id)
        return self.ids[taught.lead] if taught and taught.size else None


def fates_of(
    decisions: Iterable[Decision], case: Case, classes: Sequence[TaughtClass], ids: Sequence[int]
) -> list[Fate]:
    """Applied actions come first, so that they keep their seats."""
    finder, so_far, fates = _Finder(classes, ids), Arrangement(case), []
    for decision in sorted(decisions, key=lambda one: (one.verdict is not Verdict.APPLIED, one.id)):
        mover = finder.class_id(decision.mover)
        if mover is None:
            fates.append(Fate(decision, None))
            continue
        host = None if decision.host is None else finder.class_id(decision.host)
        action = Action(mover, _NOWHERE if decision.host and host is None else host)
        if decision.verdict is Verdict.REJECTED:
            fates.append(Fate(decision, action))
            continue
        fates.append(fate := Fate(decision, action, so_far.obstacle(action)))
        if fate.holds:
            so_far.take(action)
    return fates


def actions_of(fates: Iterable[Fate], *verdicts: Verdict) -> list[Action]:
    return [fate.action for fate in fates if fate.action and fate.holds and fate.decision.verdict in verdicts]


def decided(case: Case, fates: Sequence[Fate]) -> Case:
    accepted = actions_of(fates, Verdict.APPLIED, Verdict.ACCEPTED)
    lost = Arrangement(case, accepted).units_lost
    return replace(
        case,
        accepted=tuple(accepted),
        rejected=frozenset(actions_of(fates, Verdict.REJECTED)) - set(accepted),
        spare_units={name: max(spare, lost[name]) for name, spare in case.spare_units.items()},
    )
