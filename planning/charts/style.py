"""The look that all charts share."""

import html
from collections.abc import Sequence
from typing import Any, TypeVar

from planning.domain.common.dates import is_persian
from planning.domain.common.money import currency_name, format_number
from planning.domain.common.typesetting import END, RIGHT_TO_LEFT, is_right_to_left, typeset_apart

Figure = dict[str, Any]
Item = TypeVar("Item")

INK = "#1c2b33"
MUTED = "#55666e"
GRID = "#e7ebec"
TEAL = "#0f6b74"
AMBER = "#b86e00"
RED = "#b3372f"
GREEN = "#2c7a4b"
PURPLE = "#6b4fa1"
# Each series differs in marker and dash as well, so that none is told by colour alone.
SERIES = [
    {"color": color, "symbol": symbol, "dash": dash}
    for color, symbol, dash in (
        (TEAL, "circle", "solid"),
        (AMBER, "diamond", "dash"),
        (PURPLE, "square", "dot"),
        (GREEN, "triangle-up", "dashdot"),
        (RED, "x", "longdash"),
        ("#2f62b8", "triangle-down", "longdashdot"),
        (MUTED, "cross", "solid"),
    )
]
MOST_MARKERS = 160
MARGIN = {"l": 8, "r": 12, "t": 30, "b": 8}


def as_text(text: str) -> str:
    """Plotly reads labels as HTML, and hover templates as %{...} patterns."""
    return html.escape(typeset_apart(text), quote=False).replace("%{", "%&#123;")


def thinned(items: Sequence[Item], most: int) -> Sequence[Item]:
    """At most about `most` evenly spaced items, with both ends."""
    if len(items) <= most:
        return items
    return [*items[: -1 : len(items) // most + 1], items[-1]]


def axis(title: str, **settings: Any) -> Figure:
    return {
        "title": {"text": as_text(title), "standoff": 10, "font": {"color": MUTED, "size": 13}},
        "gridcolor": GRID,
        "linecolor": GRID,
        "zeroline": False,
        "automargin": True,
        **settings,
    }


def count_axis(title: str, span: float) -> Figure:
    """Over a short span Plotly would tick at halves."""
    return axis(title, tickformat=",~f", **({"dtick": 1} if span < 8 else {}))


def money_axis(title: str, currency: str, **settings: Any) -> Figure:
    """The currency is in the title, because Plotly would put a tick's prefix before its minus sign."""
    # Its abbreviations, such as 2M, are English.
    ticks = {"exponentformat": "none", "separatethousands": True} if is_persian() else {"exponentformat": "B"}
    return axis(f"{title} ({currency_name(currency)})" if currency else title, **ticks, minexponent=3, **settings)


def _turned(trace: Figure) -> Figure:
    """Plotly lays every line of a hover label out from the left."""
    if not isinstance(template := trace.get("hovertemplate"), str):
        return trace
    shown, tag, rest = template.partition("<extra>")
    lines = (f"{RIGHT_TO_LEFT}{line}{END}" for line in shown.split("<br>"))
    return {**trace, "hovertemplate": "<br>".join(lines) + tag + rest}


def figure(data: list[Figure], x_axis: Figure, y_axis: Figure, **layout: Any) -> Figure:
    sample = format_number(1000, 1)
    turned = is_right_to_left()
    family = "'cvpweb Persian', " * is_persian() + "system-ui, sans-serif"
    side = {"x": 1, "xanchor": "right"} if turned else {"x": 0}
    return {
        "data": list(map(_turned, data)) if turned else data,
        "layout": {
            "xaxis": x_axis,
            "yaxis": y_axis,
            "font": {"family": family, "size": 13, "color": INK},
            "separators": sample[-2] + sample[1],
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "margin": MARGIN,
            "hovermode": "closest",
            "hoverlabel": {
                "bgcolor": INK,
                "bordercolor": INK,
                "font": {"color": "white", "family": family},
                "align": "right" if turned else "auto",
            },
            "legend": {"orientation": "h", **side, "yref": "container", "y": 0, "yanchor": "bottom"},
            **layout,
        },
    }


def break_even_line(label: str) -> Figure:
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": 0,
        "y1": 0,
        "layer": "above",
        "line": {"color": RED, "width": 1, "dash": "dash"},
        "label": {
            "text": as_text(label),
            "textposition": "start",
            "yanchor": "bottom",
            "font": {"color": RED, "size": 12},
        },
    }
