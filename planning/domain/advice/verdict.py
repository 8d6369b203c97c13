"""Whether the crowding-distance choice may be called the answer, and what to say if not."""

from dataclasses import dataclass
from fractions import Fraction

from planning.domain.advice.firmness import WAGE_PERCENT, Firmness, firmness_of
from planning.domain.advice.taught import teaching_of
from planning.domain.advice.trade import trade_in_teaching
from planning.domain.inputs import Inputs
from planning.domain.money import format_money, format_number, format_percent
from planning.domain.plans import Front, Plan
from planning.domain.problem import Problem
from planning.domain.text import gettext as _


@dataclass(frozen=True)
class Verdict:
    firmness: Firmness
    is_answer: bool
    headline: str
    reason: str
    steadiness: str  # What a change in wages does to the choice. Empty with one plan.
    is_about_the_choice: bool  # Otherwise the headline holds whichever plan is taken.

    @property
    def label(self) -> str:
        """What to call the choice."""
        return _("Recommended") if self.is_answer else _("Marked")


def verdict_on(choice: Plan, front: Front, problem: Problem, inputs: Inputs) -> Verdict:
    firmness = firmness_of(front, problem)
    doubt = _doubt(choice, front, firmness, inputs)
    headline, reason = doubt or (trade_in_teaching(choice, front, inputs), "")
    return Verdict(
        firmness,
        not doubt,
        headline,
        reason,
        _steadiness(choice, front, firmness, inputs),
        not doubt or choice.profit < 0 < front.profits[0],
    )


def _doubt(choice: Plan, front: Front, firmness: Firmness, inputs: Inputs) -> tuple[str, str] | None:
    if front.profits[0] <= 0:
        reason = _("Even the fewest sessions leave no profit, and each one more is paid for from other funds.")
        return _("No plan pays"), reason
    if choice.profit < 0:
        return _("The marked plan makes a loss"), _("Plans with fewer sessions make a profit.")
    if firmness.firm or len(front) == 1:
        return None
    if not firmness.is_straight:
        reason = _("Sessions get dearer as more are added, but there is no clear point at which to stop.")
        return _("No one plan stands out"), reason
    added = teaching_of(front[-1], inputs).sessions - teaching_of(front[0], inputs).sessions
    if added <= 0:  # Only in a partial front, whose first plan need not be the leanest.
        return _("No one plan stands out"), ""
    price = (Fraction(front.profits[0]) - Fraction(front.profits[-1])) / added
    reason = _("So no plan is a better buy than the others: one more session for one class costs %(price)s on average.")
    words = {"price": format_money(price, inputs.currency)}
    return _("Every extra session costs about the same"), reason % words


def _steadiness(choice: Plan, front: Front, firmness: Firmness, inputs: Inputs) -> str:
    if len(front) == 1:
        return ""
    fewest, most = (teaching_of(front[front.sessions.index(end)], inputs).sessions for end in firmness.range)
    if firmness.range[0] == firmness.range[1]:
        moves = _("If wages change by up to %(change)s either way, the same plan is chosen.")
    else:
        moves = _("If wages change by up to %(change)s either way, the choice moves between plans that teach "
                  "%(fewest)s and %(most)s sessions.")  # fmt: skip
    words = {
        "change": format_percent(Fraction(WAGE_PERCENT, 100)),
        "fewest": format_number(min(fewest, most)),
        "most": format_number(max(fewest, most)),
    }
    if not firmness.range[0] <= choice.sessions <= firmness.range[1]:
        standing = _("Your own floors decide this choice. With the default floors, another plan is chosen.")
    elif firmness.firm and firmness.range[0] < firmness.range[1]:
        standing = _("The choice is firm: it stays within a small part of the curve.")
    elif firmness.firm:
        standing = _("The choice is firm.")
    elif firmness.is_straight:
        standing = _("The choice is not firm, because the curve of best plans is almost straight.")
    else:
        standing = _("The choice is not firm.")
    return f"{standing} {moves % words}"
