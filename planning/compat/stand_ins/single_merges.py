"""Deciding about one merge at a time, and the released test for different titles."""

from planning.domain.merging.case import Action
from planning.domain.merging.doubts import Doubt
from planning.domain.merging.gains import PricedAction
from planning.models import Semester, User
from planning.services.merges.decisions import accept_all, reject_all


def accept(*, semester: Semester, action: Action, user: User) -> None:
    accept_all(semester=semester, actions=[action], user=user)


def reject(*, semester: Semester, action: Action, user: User) -> None:
    reject_all(semester=semester, actions=[action], user=user)


def _titles_differ(step: PricedAction) -> bool:
    return Doubt.TITLES in step.doubts


titles_differ = property(_titles_differ)
