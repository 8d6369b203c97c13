"""What `plan` says of its choice: how firm it is, and what it means in teaching."""

from typing import Any

from planning.domain import sentences
from planning.domain.advice.firmness import firmness_of
from planning.domain.advice.reading import Reading
from planning.domain.advice.students import StudentOffer, student_offer
from planning.domain.advice.verdict import Verdict
from planning.domain.money import format_money, plain, rounded
from planning.domain.text import gettext as _
from planning.solver.by_students import QUICK_GROUPS, solve_by_students


def _offer(choice: Reading) -> StudentOffer | None:
    table = solve_by_students(choice.problem, choice.front)
    return student_offer(choice.plan, table, choice.front, choice.problem, choice.inputs)


def advice_as_json(choice: Reading) -> dict[str, Any]:
    firmness = firmness_of(choice.front, choice.problem)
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


def advice_as_text(choice: Reading, verdict: Verdict) -> list[str]:
    plan, front, inputs = choice.plan, choice.front, choice.inputs
    words = {"trade": choice.trade, "profit": format_money(plan.profit, inputs.currency)}
    if verdict.is_answer:
        lines = [_("Recommended: %(trade)s. Its profit is %(profit)s.") % words]
    else:
        lines = [
            f"{verdict.headline}. {verdict.reason}",
            _("What does the budget allow? Give the profit that must remain as --floors, or see the tables below."),
            _("The marked plan: %(trade)s. Its profit is %(profit)s.") % words,
        ]
    lines += [choice.in_all, sentences.in_the_charts_count(plan, front, inputs), verdict.steadiness]
    if offer := _offer(choice):
        how = _("To see that plan, add: --weights students --floors %(floor)s") % {"floor": plain(plan.profit)}
        lines.append(f"{offer.sentence} {how}")
    return list(filter(None, lines))
