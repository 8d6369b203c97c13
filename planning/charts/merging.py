"""Students affected against money gained, and what that does to the best plans."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from planning.charts import style
from planning.charts.style import Figure, as_text
from planning.domain.common.money import format_money, format_number
from planning.domain.common.translation import gettext as _
from planning.domain.merging.fronts import MergeFront
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front

_MOST_POINTS = 1500
_MOST_PLANS = 200


def merge_chart(front: MergeFront, shown: int, currency: str) -> Figure:
    def trace(name: str, indexes: Sequence[int], **look: object) -> Figure:
        hover = _("Students affected: %(students)s. Gain: %(gain)s.")
        return {
            "type": "scatter",
            "name": as_text(name),
            "x": [front.students[index] for index in indexes],
            "y": [float(front.gains[index]) for index in indexes],
            "text": [
                as_text(
                    hover
                    % {"students": format_number(front.students[at]), "gain": format_money(front.gains[at], currency)}
                )
                for at in indexes
            ],
            "hoverinfo": "text",
            "cliponaxis": False,
            **look,
        }

    indexes = style.thinned(range(len(front)), _MOST_POINTS)
    mode = "lines+markers" if len(indexes) <= style.MOST_MARKERS else "lines"
    ring = {"symbol": "circle-open", "size": 22, "color": style.INK, "line": {"width": 2}}
    return style.figure(
        [
            trace(_("Best sets of actions"), indexes, mode=mode, line={"color": style.TEAL, "width": 2}),
            trace(_("Shown below"), [shown], mode="markers", marker=ring),
        ],
        style.count_axis(_("Students affected"), front.students[-1] - front.students[0]),
        style.money_axis(_("Gain"), currency, rangemode="tozero"),
        showlegend=True,
    )


def before_and_after_chart(semesters: Sequence[tuple[str, Inputs, Front]]) -> Figure:
    """Merging empties groups and classes, so only the sessions of an average class can be compared."""
    currency, traces = semesters[0][1].currency, []
    hover = _("Sessions of an average class: %(sessions)s. Profit: %(profit)s.")
    for (name, inputs, front), look in zip(semesters, style.SERIES, strict=False):
        points = _average_points(inputs, front)
        texts = ({"sessions": format_number(x, 1), "profit": format_money(y, currency)} for x, y in points)
        traces.append(
            {
                "type": "scatter",
                "name": as_text(name),
                "x": [float(sessions) for sessions, _profit in points],
                "y": [float(profit) for _sessions, profit in points],
                "text": [as_text(hover % values) for values in texts],
                "hoverinfo": "text",
                "mode": "lines+markers",
                "line": {"color": look["color"], "dash": look["dash"], "width": 2},
                "marker": {"symbol": look["symbol"], "size": 7, "maxdisplayed": 16},
            }
        )
    return style.figure(
        traces,
        style.axis(_("Sessions of an average small class")),
        style.money_axis(_("Profit"), currency, rangemode="tozero"),
        showlegend=True,
        shapes=[style.break_even_line(_("Break-even"))],
    )


def _average_points(inputs: Inputs, front: Front) -> list[tuple[Decimal, Decimal]]:
    in_groups = Counter(course.group for course in inputs.courses if course.own_sessions is None)
    own = sum(course.own_sessions or 0 for course in inputs.courses)
    points = []
    for index in style.thinned(range(len(front)), _MOST_PLANS):
        plan = front[index]
        taught = own + sum(plan.by_group[group] * classes for group, classes in in_groups.items())
        points.append((Decimal(taught) / max(1, len(inputs.courses)), plan.profit))
    return sorted(points)
