"""What `plan` says of its choice: how firm it is, and what it means in teaching."""

from typing import Any

from planning.domain.advice import sentences
from planning.domain.advice.better_plan import better_plan
from planning.domain.advice.choosing import knee
from planning.domain.advice.firmness import firmness_of
from planning.domain.advice.plan_summary import PlanSummary
from planning.domain.advice.recommendation import Recommendation
from planning.domain.advice.students import StudentOffer, student_offer
from planning.domain.advice.trade import trade_as_counted
from planning.domain.common.money import format_money, plain, rounded
from planning.domain.common.translation import gettext as _
from planning.domain.model.plans import Front
from planning.solver.by_students import QUICK_GROUPS, solve_by_classes, solve_by_students


def _offer(choice: PlanSummary) -> StudentOffer | None:
    table = solve_by_students(choice.problem, choice.front)
    return student_offer(choice.plan, table, choice.front, choice.problem, choice.inputs)


def advice_as_json(choice: PlanSummary) -> dict[str, Any]:
    firmness = firmness_of(choice.front, choice.problem, choice.plan)
    keys: dict[str, Any] = {
        "bend": float(rounded(firmness.bend, 3)),
        "range": list(firmness.range),
        "firm": firmness.firm,
        "taught": choice.teaching.sessions,
        "student_sessions": choice.teaching.student_sessions,
    }
    if len(choice.problem.groups) <= QUICK_GROUPS:
        offer = _offer(choice)
        keys["by_students"] = offer and {
            "added": offer.added,
            "could_add": offer.could_add,
            "profit": plain(offer.plan.profit),
            "plan": offer.plan.by_id(),
        }
    return keys


def knee_as_json(front: Front) -> dict[str, Any] | None:
    plan = knee(front)
    return {"sessions": plan.sessions, "profit": plain(plan.profit), "plan": plan.by_id()} if plan else None


def advice_as_text(choice: PlanSummary, verdict: Recommendation) -> list[str]:
    plan, front, inputs = choice.plan, choice.front, choice.inputs
    words: dict[str, object] = {"trade": choice.trade, "profit": format_money(plan.profit, inputs.currency)}
    if verdict.is_answer:
        lines = [_("Recommended: %(trade)s. Its profit is %(profit)s.") % words, verdict.reason]
    else:
        lines = [
            f"{verdict.headline}. {verdict.reason}",
            _("What does the budget allow? Give the profit that must remain as --floors, or see the tables below."),
            _("The marked plan: %(trade)s. Its profit is %(profit)s.") % words,
        ]
    if verdict.knee:
        words = {"trade": trade_as_counted(verdict.knee, front, inputs), "sessions": verdict.knee.sessions}
        lines.append(_("The knee: %(trade)s. To see its lines, add: --at %(sessions)s") % words)
    lines += [choice.in_all, sentences.in_the_charts_count(plan, front, inputs), verdict.steadiness]
    if better := better_plan(plan, solve_by_classes(choice.problem, front), front, choice.problem, inputs):
        how = _("To see that plan, add: --weights courses --floors %(floor)s") % {"floor": plain(plan.profit)}
        lines.append(f"{better.sentence} {how}")
    if offer := _offer(choice):
        how = _("To see that plan, add: --weights students --floors %(floor)s") % {"floor": plain(plan.profit)}
        lines.append(f"{offer.sentence} {how}")
    return list(filter(None, lines))
