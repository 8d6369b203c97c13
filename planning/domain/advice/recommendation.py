"""Whether the crowding-distance choice may be called the answer, and what to say if not."""

from dataclasses import dataclass
from fractions import Fraction

from planning.domain.advice.choosing import knee
from planning.domain.advice.firmness import WAGE_PERCENT, Firmness, firmness_of
from planning.domain.advice.trade import trade_as_counted
from planning.domain.common.money import format_money, format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Counting, Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem

_CENTS_MATTER_BELOW = 1000


@dataclass(frozen=True)
class Recommendation:
    firmness: Firmness
    is_answer: bool
    headline: str
    reason: str
    steadiness: str  # What a change in wages does to the choice. Empty with one plan.
    is_about_the_choice: bool  # Otherwise the headline holds whichever plan is taken.
    knee: Plan | None = None  # Offered beside a choice that is not at the bend.

    @property
    def label(self) -> str:
        """What to call the choice."""
        return _("Recommended") if self.is_answer else _("Marked")


def recommendation_of(choice: Plan, front: Front, problem: Problem, inputs: Inputs) -> Recommendation:
    firmness = firmness_of(front, problem, choice)
    doubt = _doubt(choice, front, firmness, inputs)
    headline, reason = doubt or (trade_as_counted(choice, front, inputs), why_stop_at(choice, front, inputs))
    return Recommendation(
        firmness,
        not doubt,
        headline,
        reason,
        _steadiness(choice, front, firmness, inputs),
        not doubt or choice.profit < 0 < front.profits[0] or _misses_the_bend(firmness),
        knee(front) if _misses_the_bend(firmness) else None,
    )


def _misses_the_bend(firmness: Firmness) -> bool:
    return not (firmness.at_the_bend or firmness.is_straight)


def _price(first: Plan, last: Plan, inputs: Inputs) -> str:
    """Of one session between two plans of a front, on average."""
    price = (Fraction(first.profit) - Fraction(last.profit)) / (last.sessions - first.sessions)
    return format_money(round(price) if price >= _CENTS_MATTER_BELOW else price, inputs.currency)


def _one_more(inputs: Inputs) -> str:
    """Counted once per group, a session is many classes' session, and costs that much more."""
    if inputs.weighting.counting is Counting.GROUPS:
        return _("one more session for a whole group of classes")
    return _("one more %(unit)s") % {"unit": inputs.weighting.unit(1)}


def why_stop_at(plan: Plan, front: Front, inputs: Inputs) -> str:
    """One sentence, with two figures. Empty at either end of the front."""
    if not front.sessions[0] < plan.sessions < front.sessions[-1]:
        return ""
    return _("Up to this plan %(one_more)s costs %(before)s on average, and beyond it %(after)s.") % {
        "one_more": _one_more(inputs),
        "before": _price(front[0], plan, inputs),
        "after": _price(plan, front[-1], inputs),
    }


def _doubt(choice: Plan, front: Front, firmness: Firmness, inputs: Inputs) -> tuple[str, str] | None:
    if front.profits[0] <= 0:
        reason = _("Even the fewest sessions leave no profit, and each one more is paid for from other funds.")
        return _("No plan pays"), reason
    if choice.profit < 0:
        return _("The marked plan makes a loss"), _("Plans with fewer sessions make a profit.")
    if firmness.firm or len(front) == 1:
        return None
    if _misses_the_bend(firmness):
        reason = _("The knee is the plan after which extra sessions get dearer. The ★ lies elsewhere, so look at both.")
        return _("Two plans are worth a look"), reason
    if not firmness.is_straight:
        reason = _("Sessions get dearer as more are added, but there is no clear point at which to stop.")
        return _("No one plan stands out"), reason
    reason = _("So no plan is a better buy than the others: %(one_more)s costs %(price)s on average.")
    words = {"one_more": _one_more(inputs), "price": _price(front[0], front[-1], inputs)}
    return _("Every extra session costs about the same"), reason % words


def _steadiness(choice: Plan, front: Front, firmness: Firmness, inputs: Inputs) -> str:
    if len(front) == 1:
        return ""
    fewest, most = firmness.range
    if firmness.range[0] == firmness.range[1]:
        moves = _("If wages change by up to %(change)s either way, the same plan is chosen.")
    else:
        moves = _("If wages change by up to %(change)s either way, the choice moves between plans with "
                  "%(fewest)s and %(most)s %(unit)s.")  # fmt: skip
    words = {
        "change": format_percent(Fraction(WAGE_PERCENT, 100)),
        "fewest": format_number(fewest),
        "most": format_number(most),
        "unit": inputs.weighting.unit(),
    }
    if not firmness.range[0] <= choice.sessions <= firmness.range[1]:
        standing = _("Your own floors decide this choice. With the default floors, another plan is chosen.")
    elif firmness.firm and firmness.range[0] < firmness.range[1]:
        standing = _("The choice is firm: it stays within a small part of the curve.")
    elif firmness.firm:
        standing = _("The choice is firm.")
    elif _misses_the_bend(firmness):
        standing = _("The choice is not firm, because it is not where the curve bends.")
    elif firmness.is_straight:
        standing = _("The choice is not firm, because the curve of best plans is almost straight.")
    else:
        standing = _("The choice is not firm.")
    return f"{standing} {moves % words}"
