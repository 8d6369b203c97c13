"""Sessions against profit: one front with its plans marked, or several overlaid."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import cycle

from planning.charts import style
from planning.charts.style import Figure, as_text
from planning.domain.advice.grid import Grid
from planning.domain.common.money import format_money
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan

Point = tuple[int, Decimal]

# More points than this cannot be told apart on a screen; the table has them all.
_MOST_POINTS = 2500
_MOST_POINTS_OVERLAID = 800
KNEE_LOOK = ("hexagon-open", style.PURPLE, 24)


def _trace(name: str, points: Sequence[Point], inputs: Inputs, **look: object) -> Figure:
    heading = f"<b>{as_text(name)}</b><br>%{{x:,}} {as_text(inputs.weighting.unit())}"
    return {
        "type": "scatter",
        "mode": "markers",
        "name": as_text(name),
        "x": [sessions for sessions, _profit in points],
        "y": [float(profit) for _sessions, profit in points],
        # Floats only place a point; the amount that is shown comes from the exact value.
        "text": [as_text(format_money(profit, inputs.currency)) for _sessions, profit in points],
        "hovertemplate": heading + "<br>%{text}<extra></extra>",
        "cliponaxis": False,
        **look,
    }


def mark(name: str, plan: Plan, inputs: Inputs, symbol: str, color: str, size: int, **look: object) -> Figure:
    marker = {
        "symbol": symbol,
        "size": size,
        "color": color,
        "line": {"width": 2 if "open" in symbol else 1, "color": "white"},
    }
    return _trace(name, [(plan.sessions, plan.profit)], inputs, marker=marker, **look)


def selected_mark(plan: Plan, inputs: Inputs) -> Figure:
    """The page's script moves the trace with this uid when another plan is picked."""
    return mark(
        _("Shown plan"),
        plan,
        inputs,
        "circle-open",
        style.INK,
        26,
        uid="selected",
        hoverinfo="skip",
        hovertemplate=None,
    )


def _with_axes(traces: list[Figure], inputs: Inputs) -> Figure:
    ends = [trace["x"][index] for trace in traces for index in (0, -1)]
    return style.figure(
        traces,
        style.count_axis(inputs.weighting.unit().capitalize(), max(ends) - min(ends)),
        style.money_axis(_("Profit"), inputs.currency, rangemode="tozero"),
        shapes=[style.break_even_line(_("Break-even"))],
        showlegend=True,
    )


def front_chart(
    front: Front, inputs: Inputs, grid: Grid | None = None, marks: Sequence[Figure] = (), choice_label: str = ""
) -> Figure:
    points = style.thinned(front.points(), _MOST_POINTS)
    profitable = [point for point in points if point[1] >= 0]
    losing = points[len(profitable) :]
    mode = "lines+markers" if len(points) <= style.MOST_MARKERS else "lines"
    traces = [
        _trace(
            name,
            part,
            inputs,
            mode=mode,
            line={"color": color, "width": 2, "dash": dash},
            marker={"symbol": symbol, "size": 6},
        )
        for name, part, color, dash, symbol in (
            (_("Best plans"), profitable, style.TEAL, "solid", "circle"),
            (_("Plans that make a loss"), losing, style.RED, "dot", "x"),
        )
        if part
    ]
    if grid:
        rows = list(dict.fromkeys((row.plan.sessions, row.plan.profit) for row in grid.rows))
        diamonds = {"symbol": "diamond", "size": 11, "color": "white", "line": {"color": style.INK, "width": 1.6}}
        traces.append(_trace(_("At a profit floor"), rows, inputs, marker=diamonds))
        traces.append(mark(choice_label or _("Recommended"), grid.choice, inputs, "star", style.AMBER, 20))
    return _with_axes([*traces, *marks], inputs)


def overlay_chart(fronts: Sequence[tuple[str, Front]], inputs: Inputs) -> Figure:
    traces = []
    for (name, front), look in zip(fronts, cycle(style.SERIES)):
        points = style.thinned(front.points(), _MOST_POINTS_OVERLAID)
        line = {"color": look["color"], "dash": look["dash"], "width": 2}
        marker = {"symbol": look["symbol"], "size": 7, "maxdisplayed": 24}
        traces.append(_trace(name, points, inputs, mode="lines+markers", line=line, marker=marker))
    return _with_axes(traces, inputs)
