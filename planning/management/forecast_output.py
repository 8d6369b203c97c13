"""What `manage.py forecast` prints."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from planning.domain.advice.sentences import counted
from planning.domain.classes.sections import Section
from planning.domain.common.money import format_money, format_number, format_percent, plain
from planning.domain.forecast import wording
from planning.domain.forecast.backtest import Record
from planning.domain.forecast.cases import Forecast
from planning.domain.forecast.classes import ClassOdds
from planning.domain.forecast.profit import ProfitRange
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Plan
from planning.management.base import text_table


class ForecastOutput(NamedTuple):
    forecast: Forecast
    record: Record
    classes: Sequence[tuple[Section, ClassOdds]]  # Each by the section that is paid for.
    inputs: Inputs
    plan: Plan
    profit: ProfitRange

    def as_json(self) -> dict[str, Any]:
        progress, profit = self.forecast.progress, self.profit
        return {
            "on": self.forecast.on.isoformat(),
            "progress": round(progress.share, 4),
            "total": progress.total,
            "expected_total": progress.expected_total,
            "like_term": progress.like_term.name,
            "better": self.record.is_better,
            "advice": self.record.is_better is not False and not progress.is_far,
            "classes": [
                {"class": lead.name, "class_id": lead.section_id, "students": one.students, "odds": one.odds.shares}
                for lead, one in self.classes
            ],
            "at": self.plan.sessions,
            "profit": {
                **{name: plain(getattr(profit, name)) for name in ("low", "middle", "high")},
                "today": plain(self.plan.profit),
                "chance_of_loss": profit.chance_of_loss,
            },
        }

    def as_text(self) -> list[str]:
        labels = wording.outcome_labels(self.classes[0][1].outcomes) if self.classes else []
        rows: list[list[object]] = [[_("Class"), _("Section ID"), _("Students"), *labels]]
        rows += (
            [lead.name, lead.section_id, one.students, *(format_percent(share, 0) for share in one.odds.shares)]
            for lead, one in self.classes
        )
        today = _("The plan with %(sessions)s has a profit of %(profit)s on today's enrolment.") % {
            "sessions": counted(self.plan.sessions, self.inputs),
            "profit": format_money(self.plan.profit, self.inputs.currency),
        }
        return [
            wording.progress_sentence(self.forecast.progress),
            wording.verdict(self.record),
            "",
            today,
            *wording.range_sentences(self.profit, self.inputs.currency),
            wording.left_out_of_range(),
            "",
            _("Where each class may end"),
            *text_table(rows, left_columns=2),
        ]


def _scores(record: Record) -> dict[str, Any]:
    return {
        "cases": record.cases,
        "error": round(record.error, 6),
        "unchanged_error": round(record.unchanged_error, 6),
        "improvement": None if record.improvement is None else round(record.improvement, 6),
        "better": record.is_better,
        "ranges": len(record.ranges),
        "ranges_held": record.ranges_held,
    }


def record_as_json(record: Record) -> dict[str, Any]:
    return {
        **_scores(record),
        "calibration_error": round(record.calibration_error(), 6),
        "calibration": [row._asdict() for row in record.calibration()],
        "terms": [{"term": term.name, **_scores(tried)} for term, tried in record.by_term()],
    }


def record_as_text(record: Record) -> list[str]:
    errors = _("Error of the forecast"), _("Error of “stays as it is”"), _("Error cut by")
    terms: list[list[object]] = [[_("Term"), _("Forecasts made"), *errors, _("Ranges that held")]]
    for name, tried in [*((term.name, one) for term, one in record.by_term()), (_("All"), record)]:
        cut = format_percent(tried.improvement or 0, 0) if tried.is_better else _("No better")
        held = _("%(held)s of %(all)s") % {"held": tried.ranges_held, "all": len(tried.ranges)}
        terms.append(
            [name, format_number(tried.cases), f"{tried.error:.3f}", f"{tried.unchanged_error:.3f}", cut, held]
        )
    steps: list[list[object]] = [
        [_("Chance to fill"), _("Forecasts made"), _("It said, on average"), _("Ended full-size")]
    ]
    for row in record.calibration():
        least, most, said, filled = (format_percent(one, 0) for one in (row.least, row.most, row.said, row.filled))
        steps.append(
            [_("%(least)s to %(most)s") % {"least": least, "most": most}, format_number(row.cases), said, filled]
        )
    return [wording.verdict(record), wording.ranges_sentence(record), "", *text_table(terms), "", *text_table(steps)]
