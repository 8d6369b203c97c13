"""Accepted, rejected and applied merges, and whether each still fits today's listing."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from planning.domain.classes.forming import TaughtClass
from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.merging.case import Action, MergeCase
from planning.domain.merging.fitting import Arrangement, Obstacle


class DecisionKind(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    APPLIED = "applied"


class Decision(NamedTuple):
    id: int
    verdict: DecisionKind
    mover: Identity
    host: Identity | None
    department: str = ""


class DecisionState(NamedTuple):
    """A decision on today's listing. `action` is None if its class is gone or has no students."""

    decision: Decision
    action: Action | None
    obstacle: Obstacle | None = None

    @property
    def holds(self) -> bool:
        """A teacher's load is not the registrar's data, so it warns of an applied action but does not lift it."""
        forgiven = self.obstacle is Obstacle.LOAD and self.decision.verdict is DecisionKind.APPLIED
        return self.action is not None and (self.obstacle is None or forgiven)


_NOWHERE = -1


def sections_of(classes: Iterable[TaughtClass]) -> list[Section]:
    """In the order in which they were given."""
    by_position = {at: one for taught in classes for at, one in zip(taught.positions, taught.sections, strict=True)}
    return [by_position[at] for at in range(len(by_position))]


class _Finder:
    def __init__(self, classes: Sequence[TaughtClass], ids: Sequence[int]) -> None:
        self.ids, self.sections = ids, SectionFinder(sections_of(classes))
        self.classes = {position: taught for taught in classes for position in taught.positions}

    def class_id(self, identity: Identity) -> int | None:
        """None if it is gone, has no students, or cannot be told from another."""
        position = self.sections.find(identity).position
        taught = None if position is None else self.classes[position]
        return self.ids[taught.lead] if taught and taught.size else None

    def is_unclear(self, decision: Decision) -> bool:
        return any(self.sections.find(one).ambiguous for one in (decision.mover, decision.host) if one)


def decision_states(
    decisions: Iterable[Decision], case: MergeCase, classes: Sequence[TaughtClass], ids: Sequence[int]
) -> list[DecisionState]:
    """Applied actions come first, so that they keep their seats."""
    finder, so_far, fates = _Finder(classes, ids), Arrangement(case), []
    for decision in sorted(decisions, key=lambda one: (one.verdict is not DecisionKind.APPLIED, one.id)):
        if finder.is_unclear(decision):
            fates.append(DecisionState(decision, Action(_NOWHERE, _NOWHERE), Obstacle.UNCLEAR))
            continue
        mover = finder.class_id(decision.mover)
        if mover is None:
            fates.append(DecisionState(decision, None))
            continue
        host = None if decision.host is None else finder.class_id(decision.host)
        action = Action(mover, _NOWHERE if decision.host and host is None else host)
        if decision.verdict is DecisionKind.REJECTED:
            fates.append(DecisionState(decision, action))
            continue
        fates.append(fate := DecisionState(decision, action, so_far.obstacle(action)))
        if fate.holds:
            so_far.take(action)
    return fates


def actions_of(fates: Iterable[DecisionState], *verdicts: DecisionKind) -> list[Action]:
    return [fate.action for fate in fates if fate.action and fate.holds and fate.decision.verdict in verdicts]


def decided(case: MergeCase, fates: Sequence[DecisionState]) -> MergeCase:
    accepted = actions_of(fates, DecisionKind.APPLIED, DecisionKind.ACCEPTED)
    lost = Arrangement(case, accepted).units_lost
    return replace(
        case,
        accepted=tuple(accepted),
        rejected=frozenset(actions_of(fates, DecisionKind.REJECTED)) - set(accepted),
        spare_units={name: max(spare, lost[name]) for name, spare in case.spare_units.items()},
    )
