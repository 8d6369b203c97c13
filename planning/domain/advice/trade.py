"""What a plan gives and costs beside the most profitable one, in one count of sessions."""

from decimal import Decimal
from fractions import Fraction

from planning.domain.advice import sentences, taught
from planning.domain.common.money import exact, format_money_in_words, format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Counting, Inputs
from planning.domain.model.plans import Front, Plan


@exact
def trade_as_counted(plan: Plan, front: Front, inputs: Inputs) -> str:
    """As the run counts sessions, such as “20 more sessions, for 16.9 million (12% of the profit)”."""
    top = front[0]
    more = plan.sessions - top.sessions
    if inputs.weighting.counting is Counting.COURSES or plan.by_group == top.by_group:
        return trade_in_teaching(plan, front, inputs)
    if more == 0:
        change = _("As many %(unit)s as the most profitable plan")
    else:
        change = _("%(count)s more %(unit)s") if more > 0 else _("%(count)s fewer %(unit)s")
    words = {"count": format_number(abs(more)), "unit": inputs.weighting.unit(abs(more))}
    return _priced(change % words, top.profit - plan.profit, top.profit, inputs.currency)


@exact
def trade_in_teaching(plan: Plan, front: Front, inputs: Inputs) -> str:
    """Such as “86 more sessions for 37 classes, for 16.9 million (12% of the profit)”."""
    top = front[0]
    gained, lost = taught.gained_and_lost(top, plan, inputs)
    if not gained.classes and not lost.classes:
        return sentences.trade_off(top, front, inputs)
    words = {
        "more": taught.more_sessions(gained.sessions),
        "gaining": taught.classes(gained.classes),
        "fewer": taught.fewer_sessions(lost.sessions),
        "losing": taught.classes(lost.classes),
    }
    if not lost.classes:
        change = _("%(more)s for %(gaining)s") % words
    elif not gained.classes:
        change = _("%(fewer)s for %(losing)s") % words
    else:
        change = _("%(more)s for %(gaining)s and %(fewer)s for %(losing)s") % words
    return _priced(change, top.profit - plan.profit, top.profit, inputs.currency)


def _priced(change: str, cost: Decimal, top_profit: Decimal, currency: str) -> str:
    words = {"change": change, "amount": format_money_in_words(abs(cost), currency)}
    if cost == 0:
        return _("%(change)s, at no cost") % words
    if cost < 0:
        return _("%(change)s, which saves %(amount)s") % words
    if cost > top_profit:
        return _("%(change)s, for %(amount)s more in wages") % words
    share = Fraction(cost) / Fraction(top_profit)
    near_an_end = not Fraction(1, 100) <= share <= Fraction(99, 100)
    words["share"] = format_percent(share, 2 if near_an_end else 0)
    return _("%(change)s, for %(amount)s (%(share)s of the profit)") % words


def teaching_in_all(teaching: taught.Teaching) -> str:
    return _("In all, it teaches %(sessions)s to %(classes)s with %(students)s.") % {
        "sessions": taught.sessions(teaching.sessions),
        "classes": taught.classes(teaching.classes),
        "students": taught.students(teaching.students),
    }


def outside_the_count(plan: Plan, teaching: taught.Teaching, inputs: Inputs) -> str:
    """Empty unless the count of sessions taught lacks some that the ledger has."""
    if inputs.weighting.counting is not Counting.COURSES or teaching.sessions == plan.sessions:
        return ""
    sentence = _(
        "This count leaves out exceptions and classes that fill by merging, since no plan changes them. "
        "With them, %(sessions)s are taught."
    )
    return sentence % {"sessions": taught.sessions(teaching.sessions)}


def on_the_chart(plan: Plan, teaching: taught.Teaching, inputs: Inputs) -> str:
    """Ties the sessions that are taught to the other total, which the chart shows."""
    if inputs.weighting.counting is Counting.COURSES and teaching.sessions == plan.sessions:
        return inputs.weighting.explanation
    counts = _("On the chart, this plan counts as %(sessions)s.") % {
        "sessions": sentences.counted(plan.sessions, inputs)
    }
    return f"{counts} {outside_the_count(plan, teaching, inputs) or inputs.weighting.explanation}"
