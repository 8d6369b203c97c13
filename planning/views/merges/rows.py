"""The lists of the merging pages, within what their reader may see."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from planning.domain.classes.departments import Scope, department_label, in_order
from planning.domain.merging.case import Action, MergingClass
from planning.domain.merging.decisions import DecisionKind, DecisionState
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.flags import decision_title, state_text
from planning.domain.merging.gains import PricedAction, total_gain
from planning.domain.merging.reasons import StayReason, obstacle_text, possible_actions, why_it_stays
from planning.services.merges.runs import Merging
from planning.views.common.access import Request
from planning.views.common.department_filter import department_query
from planning.views.common.helpers import page_of

_ROWS_ON_A_PAGE = 25


@dataclass(frozen=True)
class ActionRow:
    step: PricedAction
    fate: DecisionState | None  # None while it is only proposed.
    hides_host: bool
    obstacle: str = ""

    @property
    def key(self) -> str:
        return action_keys([self.step.action])

    @property
    def verdict(self) -> str:
        return self.fate.decision.verdict.value if self.fate else ""


def action_keys(actions: Iterable[Action]) -> str:
    """The value of a button that decides about these actions."""
    return " ".join(f"{mover}-{'' if host is None else host}" for mover, host in actions)


def parse_action(key: str) -> Action | None:
    mover, _dash, host = key.partition("-")
    if mover.isdecimal() and (host.isdecimal() or not host) and len(key) < 40:
        return Action(int(mover), int(host) if host else None)
    return None


def _row(step: PricedAction, fates: dict[Action | None, DecisionState], scope: Scope, obstacle: str = "") -> ActionRow:
    return ActionRow(step, fates.get(step.action), bool(step.host and step.host.department not in scope), obstacle)


def _standing_fates(merging: Merging) -> dict[Action | None, DecisionState]:
    return {fate.action: fate for fate in merging.situation.fates if fate.holds}


def _totals(department: str, steps: Sequence[PricedAction]) -> tuple[str, str, int, int, Decimal]:
    students = sum(step.mover.students for step in steps)
    return department_label(department), department_query(department), len(steps), students, total_gain(steps)


def action_rows(request: Request, merging: Merging, steps: Sequence[PricedAction]) -> dict[str, Any]:
    """The order does not depend on decisions, so that a row stays where it was after a click."""
    by_gain = request.user.may_see_pay
    ordered = sorted(
        steps, key=lambda step: (step.gain.copy_negate() if by_gain else 0, step.mover.name, step.mover.id)
    )
    page, fates = page_of(request, ordered, _ROWS_ON_A_PAGE), _standing_fates(merging)
    departments = defaultdict(list)
    for step in steps:
        departments[step.mover.department].append(step)
    totals = [_totals(name, departments[name]) for name in in_order(departments)]
    undecided = [step.action for step in steps if step.action not in fates]
    taken = [fates[step.action].decision for step in steps if step.action in fates]
    return {
        "undecided": {"count": len(undecided), "keys": action_keys(undecided)},
        "accepted_ids": [decision.id for decision in taken if decision.verdict is DecisionKind.ACCEPTED],
        "page": page,
        "rows": [_row(step, fates, request.user.scope) for step in page],
        "department_totals": totals if len(totals) > 1 else [],
    }


def _gone(merging: Merging) -> set[int]:
    return {action.mover for action in merging.situation.applied}


def option_rows(request: Request, merging: Merging, member: MergingClass) -> list[ActionRow]:
    """All that could be done with one class, beside the actions that are accepted for the others."""
    case, fates = merging.situation.case, _standing_fates(merging)
    others = Arrangement(case, (action for action in case.accepted if action.mover != member.id))
    pricing = merging.pricing_of(merging.situation.applied if member.id in _gone(merging) else ())
    rows = []
    for action in possible_actions(member, others):
        obstacle = obstacle_text(found) if (found := merging.obstacle(action, others)) else ""
        rows.append(_row(pricing.step(action, others), fates, request.user.scope, obstacle))
    return sorted(rows, key=lambda row: (bool(row.obstacle), row.step.host is None, row.step.extra_wages))


def staying_rows(request: Request, merging: Merging, actions: Sequence[Action], scope: Scope) -> dict[str, Any]:
    after, complete = Arrangement(merging.situation.case, actions), bool(merging.front and merging.front.complete)
    staying = [
        (member, why_it_stays(member, after, merging.pricing, complete=complete))
        for member in after.case.planned
        if member.id not in after.gone and member.department in scope
    ]
    if not request.user.may_see_pay:  # That an action frees units tells who is salaried.
        staying = [(one, StayReason.NO_GAIN if why is StayReason.ONLY_UNITS else why) for one, why in staying]
    counts = Counter(reason for _member, reason in staying)
    reasons = [(reason, counts[reason]) for reason in StayReason if counts[reason]]
    asked = request.GET.get("why")
    shown = next((reason for reason, _count in reasons if reason == asked), reasons[0][0] if reasons else None)
    page = page_of(request, [member for member, reason in staying if reason is shown], _ROWS_ON_A_PAGE, "staying")
    return {
        "staying_count": len(staying),
        "reasons": reasons,
        "shown_reason": shown,
        "staying_page": page,
        "staying": [(member, after.size(member)) for member in page],
        "rejected_ids": [
            fate.decision.id
            for fate in merging.situation.fates
            if fate.action and fate.action in after.case.rejected and fate.action.mover in after.case.members
            if after.case.members[fate.action.mover].department in scope
        ],
    }


def flagged_rows(merging: Merging, scope: Scope) -> list[dict[str, Any]]:
    return [
        {
            "id": fate.decision.id,
            "title": decision_title(fate.decision, scope),
            "state": state_text(fate),
            "done": not fate.action,
            "applied": fate.decision.verdict is DecisionKind.APPLIED,
        }
        for fate in merging.situation.flagged
        if fate.decision.department in scope
    ]
