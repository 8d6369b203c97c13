"""Students affected against money gained."""

from collections.abc import Sequence

from planning.charts import style
from planning.charts.style import Figure, as_text
from planning.domain.merging.fronts import MergeFront
from planning.domain.money import format_money, format_number
from planning.domain.text import gettext as _

_MOST_POINTS = 1500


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
