"""A class's enrolment over time, and the range of profit along a front."""

from collections.abc import Sequence
from datetime import date

from planning.charts import style
from planning.charts.style import Figure, as_text
from planning.domain.common.dates import is_persian, jalali_text
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.forecast.profit import ProfitForecast
from planning.domain.model.plans import Front

_PLANS_IN_A_BAND = 60
_MOST_TICKS = 6
_BAND_COLOR = "rgba(107, 79, 161, 0.14)"


def _day_text(day: date) -> str:
    """Plotly knows no Jalali calendar, so days are placed by number and named here."""
    return as_text(jalali_text(day) if is_persian() else day.isoformat())


def enrolment_chart(sizes: Sequence[tuple[date, int | None]], minimum: int) -> Figure:
    days, students = [day for day, _size in sizes], [size for _day, size in sizes]
    trace = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": [day.toordinal() for day in days],
        "y": students,
        "text": list(map(_day_text, days)),
        "hovertemplate": f"%{{text}}<br>{as_text(_('Students'))}: %{{y}}<extra></extra>",
        "line": {"color": style.TEAL, "width": 2},
        "cliponaxis": False,
    }
    ticks = list(
        map(date.fromordinal, style.thinned(range(days[0].toordinal(), days[-1].toordinal() + 1), _MOST_TICKS))
    )
    top = max([minimum, *filter(None, students)]) + 1
    label = _("Full size from %(count)s") % {"count": format_number(minimum)}
    return style.figure(
        [trace],
        style.axis(_("Day"), tickvals=[day.toordinal() for day in ticks], ticktext=list(map(_day_text, ticks))),
        style.count_axis(_("Students"), top) | {"range": [0, top * 1.05]},
        shapes=[style.break_even_line(label) | {"y0": minimum, "y1": minimum}],
        showlegend=False,
    )


def with_profit_band(figure: Figure, front: Front, profit: ProfitForecast) -> Figure:
    """A chart of this front, with each plan's range beneath its traces."""
    plans = [front[index] for index in style.thinned(range(len(front)), _PLANS_IN_A_BAND)]
    lows, highs = zip(*map(profit.rough_range, plans), strict=True)
    sessions = [plan.sessions for plan in plans]
    band = {
        "type": "scatter",
        "mode": "lines",
        "name": as_text(_("When enrolment ends, in 8 of 10 cases")),
        "x": [*sessions, *reversed(sessions)],
        "y": [*lows, *reversed(highs)],
        "fill": "toself",
        "fillcolor": _BAND_COLOR,
        # A front of one plan has no width to fill.
        "line": {"color": _BAND_COLOR, "width": 12 if len(plans) == 1 else 0},
        "hoverinfo": "skip",
        "zorder": -1,
    }
    return {**figure, "data": [*figure["data"], band]}
