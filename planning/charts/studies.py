"""Charts across semesters."""

from collections.abc import Sequence

from planning.analysis.rules_cost import RuleSet
from planning.analysis.study import GroupResponse, Study, TrendPoint, response_titles
from planning.charts import style
from planning.charts.style import Figure, as_text
from planning.domain.common.money import format_money, format_number
from planning.domain.common.translation import gettext as _


def coverage_chart(study: Study) -> Figure:
    """Figure 3 of the paper."""
    names = [as_text(semester.name) for semester in study.semesters]
    traces = [
        {
            "type": "bar",
            "name": as_text(rules.label),
            "x": names,
            "y": [float(semester.cost.on_grid[side].coverage or 0) for semester in study.semesters],
            "marker": {"color": color, "pattern": {"shape": pattern, "fgcolor": "white", "bgcolor": color}},
            "texttemplate": "%{y:.0%}",
            "textposition": "outside",
            "cliponaxis": False,
            "hovertemplate": "%{x}<br>%{y:.1%}<extra></extra>",
        }
        for side, (rules, color, pattern) in enumerate(
            ((RuleSet.BOTH, style.TEAL, ""), (RuleSet.NONE, style.AMBER, "/"))
        )
    ]
    y_axis = style.axis(_("Share of the other side's plans beaten"), tickformat=".0%", range=[0, 1.05])
    return style.figure(traces, style.axis("", type="category"), y_axis, barmode="group")


def response_heat_map(responses: Sequence[GroupResponse]) -> Figure:
    trace = {
        "type": "heatmap",
        "x": [as_text(title).replace(", ", "<br>") for title in response_titles()],
        "y": [response.group.id for response in responses],
        "z": [response.changes for response in responses],
        "colorscale": [[0, "#f0b95c"], [0.5, "#ffffff"], [1, "#62b4bb"]],
        "zmid": 0,
        "showscale": False,
        "textfont": {"color": style.INK},
        "xgap": 2,
        "ygap": 2,
        "texttemplate": "%{z:.1f}",
        "hovertemplate": "%{y}<br>%{x}: %{z:.2f}<extra></extra>",
    }
    return style.figure(
        [trace],
        style.axis("", type="category", side="top", showgrid=False),
        style.axis(_("Group"), type="category", autorange="reversed", showgrid=False, dtick=1),
        height=70 + 28 * len(responses),
    )


def trend_charts(points: Sequence[TrendPoint], unit: str, currency: str) -> dict[str, Figure]:
    def chart(values: list[float], texts: list[str], y_axis: Figure) -> Figure:
        trace = {
            "type": "scatter",
            "mode": "lines+markers",
            "x": [as_text(point.name) for point in points],
            "y": values,
            "text": list(map(as_text, texts)),
            "line": {"color": style.TEAL},
            "marker": {"size": 10, "symbol": ["circle" if point.adopted else "circle-open" for point in points]},
            "hovertemplate": "%{x}<br>%{text}<extra></extra>",
            "cliponaxis": False,
        }
        return style.figure([trace], style.axis("", type="category"), y_axis | {"rangemode": "tozero"})

    def counts(values: list[int], title: str) -> Figure:
        return chart(list(map(float, values)), list(map(format_number, values)), style.axis(title))

    return {
        "courses": counts([point.courses for point in points], _("Small classes")),
        "sessions": counts([point.sessions for point in points], unit.capitalize()),
        "profit": chart(
            [float(point.profit) for point in points],
            [format_money(point.profit, currency) for point in points],
            style.money_axis(_("Profit"), currency),
        ),
    }
