"""The classic break-even chart, and the waterfall from income to profit."""

from decimal import Decimal
from fractions import Fraction

from planning.charts import style
from planning.charts.style import Figure, as_text
from planning.domain.common.money import format_money, format_number, format_short
from planning.domain.common.translation import gettext as _
from planning.domain.finance.breakeven import ProfitAndLoss

# A break-even point further out than this many times today's enrolment would flatten the rest of the chart.
_FURTHEST = 20


def break_even_chart(account: ProfitAndLoss, currency: str) -> Figure:
    point, students = account.break_even_point, account.students
    if point is not None and point > _FURTHEST * students:
        point = None
    end = max(Fraction(students), point or 0) * Fraction(5, 4)
    income, overhead = (Fraction(amount) / students for amount in (account.income, account.overhead))
    standing = Fraction(account.to_cover)

    def line(name: str, start: Fraction, slope: Fraction, color: str, dash: str) -> Figure:
        ends = {"x": [0, float(end)], "y": [float(start), float(start + slope * end)]}
        look = {"line": {"color": color, "dash": dash, "width": 2.5}, "hoverinfo": "skip"}
        return {"type": "scatter", "mode": "lines", "name": as_text(name), **ends, **look}

    def spot(name: str, enrolment: Fraction, symbol: str, color: str) -> Figure:
        text = _("%(name)s: %(students)s students, income %(income)s") % {
            "name": name,
            "students": format_number(enrolment, 0 if enrolment.denominator == 1 else 1),
            "income": format_money(income * enrolment, currency),
        }
        return {
            "type": "scatter",
            "mode": "markers",
            "name": as_text(name),
            "x": [float(enrolment)],
            "y": [float(income * enrolment)],
            "text": [as_text(text)],
            "hoverinfo": "text",
            "marker": {"symbol": symbol, "size": 12, "color": color, "line": {"color": "white", "width": 1}},
        }

    standing_name = _("Wages and fixed cost") if account.fixed_cost else account.wages_label
    traces = [
        line(_("Income"), Fraction(0), income, style.TEAL, "solid"),
        line(_("All costs"), standing, overhead, style.RED, "dash"),
        line(_("All costs but overhead") if account.fees else standing_name, standing, Fraction(0), style.MUTED, "dot"),
        spot(_("Today"), Fraction(students), "circle", style.INK),
    ]
    if point is not None:
        traces.append(spot(_("Break-even"), point, "diamond", style.AMBER))
    return style.figure(
        traces, style.count_axis(_("Students"), float(end)), style.money_axis(_("Amount"), currency, rangemode="tozero")
    )


def _bar_label(amount: Decimal, currency: str) -> str:
    """A word such as “billion” goes on a line of its own, since a bar on a phone is only as wide as the number."""
    return "<br>".join(map(as_text, format_short(amount, currency).split()))


def waterfall_chart(account: ProfitAndLoss, currency: str) -> Figure:
    steps = [
        (_("Income"), account.income, "absolute"),
        (account.wages_label, account.wages.copy_negate(), "relative"),
        (_("Contribution"), account.contribution, "total"),
        (_("Overhead"), account.overhead.copy_negate(), "relative"),
        *([(_("Cancellation fees"), account.fees.copy_negate(), "relative")] if account.fees else []),
        *([(_("Fixed cost"), account.fixed_cost.copy_negate(), "relative")] if account.fixed_cost else []),
        (_("Profit"), account.profit, "total"),
    ]
    trace = {
        "type": "waterfall",
        "x": [as_text(name) for name, _amount, _measure in steps],
        "y": [float(amount) for _name, amount, _measure in steps],
        "measure": [measure for _name, _amount, measure in steps],
        "hoverinfo": "skip",
        "totals": {"marker": {"color": style.TEAL}},
        "decreasing": {"marker": {"color": style.AMBER}},
        "connector": {"line": {"color": style.MUTED, "width": 1}},
    }
    # The waterfall's own labels hang below falling bars, where they run into the axis.
    level, tops = 0.0, []
    for _name, amount, measure in steps:
        start = level if measure == "relative" else 0.0
        level = start + float(amount)
        tops.append(max(start, level))
    labels = {
        "type": "scatter",
        "mode": "text",
        "x": trace["x"],
        "y": tops,
        "text": [_bar_label(amount, currency) for _name, amount, _measure in steps],
        "hovertext": [as_text(format_money(amount, currency)) for _name, amount, _measure in steps],
        "textposition": "top center",
        "textfont": {"size": 11},
        "cliponaxis": False,
        "hovertemplate": "%{x}<br>%{hovertext}<extra></extra>",
    }
    # Each bar has its amount, and a scale would take a third of a phone's width.
    no_scale = {"showticklabels": False, "showgrid": False}
    y_axis = style.money_axis(_("Amount"), currency, zeroline=True, zerolinecolor=style.MUTED, **no_scale)
    return style.figure(
        [trace, labels], style.axis("", showgrid=False), y_axis, showlegend=False, margin=style.MARGIN | {"t": 40}
    )
