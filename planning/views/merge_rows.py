"""The lists of the merging pages, within what their reader may see."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from planning.domain.departments import Scope, department_label, in_order
from planning.domain.merging.case import Action, Member
from planning.domain.merging.decisions import Fate, Verdict
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.flags import decision_title, fate_text
from planning.domain.merging.gains import Step, total_gain
from planning.domain.merging.reasons import Reason, obstacle_text, possible_actions, why_it_stays
from planning.services.merge_runs import Merging
from planning.views.access import Request
from planning.views.departments import department_query
from planning.views.shared import page_of

_ROWS_ON_A_PAGE = 25


@dataclass(frozen=True)
class ActionRow:
    step: Step
    fate: Fate | None  # None while it is only proposed.
    hides_host: bool
    obstacle: str = ""

    @property
    def key(self) -> str:
        return f"{self.step.mover.id}-{self.step.host.id if self.step.host else ''}"

    @property
    def verdict(self) -> str:
        return self.fate.decision.verdict.value if self.fate else ""


def parse_action(key: str) -> Action | None:
    mover, _dash, host = key.partition("-")
    if mover.isdecimal() and (host.isdecimal() or not host) and len(key) < 40:
        return Action(int(mover), int(host) if host else None)
    return None


def _row(step: Step, fates: dict[Action | None, Fate], scope: Scope, obstacle: str = "") -> ActionRow:
    return ActionRow(step, fates.get(step.action), bool(step.host and step.host.department not in scope), obstacle)


def _standing_fates(merging: Merging) -> dict[Action | None, Fate]:
    return {fate.action: fate for fate in merging.situation.fates if fate.holds}


def _totals(department: str, steps: Sequence[Step]) -> tuple[str, str, int, int, Decimal]:
    students = sum(step.mover.students for step in steps)
    return department_label(department), department_query(department), len(steps), students, total_gain(steps)


def action_rows(request: Request, merging: Merging, steps: Sequence[Step]) -> dict[str, Any]:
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
    return {
        "page": page,
        "rows": [_row(step, fates, request.user.scope) for step in page],
        "department_totals": totals if len(totals) > 1 else [],
    }


def option_rows(request: Request, merging: Merging, member: Member) -> list[ActionRow]:
    """All that could be done with one class, beside the actions that are accepted for the others."""
    case, fates = merging.situation.case, _standing_fates(merging)
    others = Arrangement(case, (action for action in case.accepted if action.mover != member.id))
    rows = []
    for action in possible_actions(member, others):
        obstacle = obstacle_text(found) if (found := others.obstacle(action)) else ""
        rows.append(_row(merging.pricing.step(action, others), fates, request.user.scope, obstacle))
    return sorted(rows, key=lambda row: (bool(row.obstacle), row.step.host is None, row.step.extra_wages))


def staying_rows(request: Request, merging: Merging, actions: Sequence[Action], scope: Scope) -> dict[str, Any]:
    after = Arrangement(merging.situation.case, actions)
    staying = [
        (member, why_it_stays(member, after, merging.pricing))
        for member in after.case.planned
        if member.id not in after.gone and member.department in scope
    ]
    counts = Counter(reason for _member, reason in staying)
    reasons = [(reason, counts[reason]) for reason in Reason if counts[reason]]
    asked = request.GET.get("why")
    shown = next((reason for reason, _count in reasons if reason == asked), reasons[0][0] if reasons else None)
    page = page_of(request, [member for member, reason in staying if reason is shown], _ROWS_ON_A_PAGE, "staying")
    costs: dict[int, Decimal] = dict(merging.front.keeping_costs) if merging.front else {}
    return {
        "staying_count": len(staying),
        "reasons": reasons,
        "shown_reason": shown,
        "staying_page": page,
        "staying": [(member, after.size(member), costs.get(member.id)) for member in page],
    }


def flagged_rows(merging: Merging, scope: Scope) -> list[dict[str, Any]]:
    return [
        {
            "id": fate.decision.id,
            "title": decision_title(fate.decision, scope),
            "state": fate_text(fate),
            "done": not fate.action,
            "applied": fate.decision.verdict is Verdict.APPLIED,
        }
        for fate in merging.situation.flagged
        if fate.decision.department in scope
    ]
