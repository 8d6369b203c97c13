"""A result in plain words, shared by the pages, the reports and the command line."""

from fractions import Fraction

from planning.domain.advice.choosing import Difference
from planning.domain.advice.grid import Grid
from planning.domain.advice.taught import teaching_of
from planning.domain.common.money import ZERO, exact, format_money, format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.finance.repricing import Budget, Gap, gap_to_break_even
from planning.domain.model.conflicts import tightest_lowers
from planning.domain.model.inputs import Counting, Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem
from planning.domain.model.rules import describe_rules

_GROUPS_NAMED = 3


def counted(sessions: int, inputs: Inputs) -> str:
    """A total with its unit, such as “134 sessions” or “2,410 student-sessions”."""
    return f"{format_number(sessions)} {inputs.weighting.unit(sessions)}"


@exact
def trade_off(plan: Plan, front: Front, inputs: Inputs) -> str:
    """What a plan gains and gives up against the most profitable one."""
    top = front[0]
    if plan.sessions == top.sessions:
        if len(front) == 1:
            return _("The only plan worth choosing")
        return _("The most profitable plan") if top.profit > 0 else _("The plan that loses least")
    gained, given_up = plan.sessions - top.sessions, top.profit - plan.profit
    words = {"count": format_number(gained), "unit": inputs.weighting.unit(gained)}
    if top.profit <= 0 or plan.profit < 0:
        amount = format_money(given_up, inputs.currency)
        return _("%(count)s more %(unit)s for %(amount)s more in wages") % {**words, "amount": amount}
    share = Fraction(given_up) / Fraction(top.profit)
    near_an_end = not Fraction(1, 100) <= share <= Fraction(99, 100)
    words["share"] = format_percent(share, 2 if near_an_end else 0)
    return _("%(count)s more %(unit)s for %(share)s of the profit") % words


def in_the_charts_count(plan: Plan, front: Front, inputs: Inputs) -> str:
    words = {"sessions": counted(plan.sessions, inputs), "trade": trade_off(plan, front, inputs)}
    if plan.sessions == front.sessions[0]:
        return _("Among the best plans it counts as %(sessions)s.") % words
    return _("Among the best plans it counts as %(sessions)s: %(trade)s.") % words


def why_chosen(grid: Grid) -> str:
    if grid.chosen_row is None:
        return _(
            "With fewer than three profit floors there is no middle plan to weigh against its neighbours, "
            "so the most profitable plan is marked."
        )
    return _(
        "Of the plans at each profit floor, this one stands furthest from its neighbours in sessions and profit "
        "together, so no other speaks for a wider range of choices. That measure is called crowding distance; "
        "here it is %(distance)s."
    ) % {"distance": format_number(grid.crowding or 0, 6)}


def overhead_reading() -> str:
    return _("Overhead is read as a share of each course's income. Any fixed cost of the semester comes on top of it.")


def sessions_taught(plan: Plan, front: Front, problem: Problem, inputs: Inputs) -> str:
    """The total that a timetable would show, which differs from the one that is maximised."""
    if inputs.weighting.counting is Counting.COURSES:
        return inputs.weighting.explanation
    taught, fewest = (teaching_of(each, inputs).sessions for each in (plan, front[0]))
    if taught > fewest:
        sentence = _(
            "Over all courses, %(taught)s sessions are taught: %(more)s more than in the most profitable plan."
        )
    else:
        sentence = _("Over all courses, %(taught)s sessions are taught.")
    return f"{inputs.weighting.explanation} " + sentence % {
        "taught": format_number(taught),
        "more": format_number(taught - fewest),
    }


@exact
def lifted_minimums(problem: Problem, currency: str) -> list[str]:
    """What the rules cost before any choice is made."""
    lowers = tightest_lowers(problem)
    lifted = [totals for totals in problem.groups if lowers[totals.group].sessions > totals.lower]
    if not lifted:
        return []
    cost = sum((totals.wages(lowers[totals.group].sessions - totals.lower) for totals in lifted), ZERO)
    moves = [f"{totals.label} ({totals.lower} → {lowers[totals.group].sessions})" for totals in lifted]
    sentence = _("The rules raise some minimums, which costs %(cost)s even in the most profitable plan: %(moves)s.")
    return [sentence % {"cost": format_money(cost, currency), "moves": _first_few(moves)}]


def _first_few(groups: list[str]) -> str:
    if len(groups) > _GROUPS_NAMED:
        others = _("%(count)d other groups") % {"count": len(groups) - _GROUPS_NAMED + 1}
        groups = [*groups[: _GROUPS_NAMED - 1], others]
    return "; ".join(groups)


def assumptions(inputs: Inputs) -> list[str]:
    return [inputs.weighting.explanation, *describe_rules(inputs.rules), overhead_reading()]


def next_session(step: Difference | None, inputs: Inputs) -> str:
    if step is None:
        return _("No plan has more sessions: every group is at its limit.")
    changed, cost = step.changed, format_money(step.cost, inputs.currency)
    if len(changed) == 1 and changed[0].sessions == 1:
        sentence = _("The next session costs %(cost)s, and goes to %(group)s.")
        return sentence % {"cost": cost, "group": changed[0].totals.label}
    moves = [
        f"{change.totals.label} {'+' * (change.sessions > 0)}{format_number(change.sessions)}" for change in changed
    ]
    words = {"sessions": counted(step.sessions, inputs), "cost": cost, "moves": _first_few(moves)}
    return _("The next plan adds %(sessions)s for %(cost)s, by changing: %(moves)s.") % words


def closing_the_gap(gap: Gap, currency: str) -> str:
    remedies = []
    if gap.fee_rise is not None:
        remedies.append(_("raising every fee by %(share)s") % {"share": format_percent(gap.fee_rise, 2)})
    if gap.wage_cut is not None:
        remedies.append(_("cutting every wage by %(share)s") % {"share": format_percent(gap.wage_cut, 2)})
    loss = _("No plan makes a profit. The best one loses %(loss)s.") % {"loss": format_money(gap.loss, currency)}
    if not remedies:
        return f"{loss} {_('Neither higher fees nor lower wages alone can close that gap.')}"
    return f"{loss} " + _("It breaks even after %(remedies)s.") % {"remedies": _(", or ").join(remedies)}


def result_notices(front: Front, grid: Grid, problem: Problem, inputs: Inputs) -> list[str]:
    notices = []
    if not front.complete:
        notices.append(_("This result is partial: time ran out. Each plan keeps the rules, but better ones may exist."))
    if gap := gap_to_break_even(front[0], Budget.of(problem)):
        notices.append(closing_the_gap(gap, inputs.currency))
    elif front.profits[0] == 0:
        notices.append(_("No plan makes a profit. The best one only breaks even."))
    if grid.choice.profit < min(front.profits[0], ZERO):
        notices.append(
            _("The marked plan weighs sessions against money, and makes a loss. "
              "If money must come first, take the plan with %(sessions)s.")
            % {"sessions": counted(front.sessions[0], inputs)}
        )  # fmt: skip
    if grid.unreachable_floors:
        notices.append(
            _("No plan reaches these profit floors, so they are left out: %(floors)s.")
            % {"floors": "; ".join(format_number(floor) for floor in grid.unreachable_floors)}
        )
    return notices + lifted_minimums(problem, inputs.currency)
