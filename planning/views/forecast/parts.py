"""What other pages show of the forecast. It is worked out once for each request, and only if it is asked for."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest

from planning.charts.forecast import enrolment_chart, with_profit_band
from planning.charts.style import Figure
from planning.domain.classes.forming import minimum_of
from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.cached import cached_property
from planning.domain.forecast import wording
from planning.domain.forecast.classes import ClassOdds, odds_of
from planning.domain.forecast.merges import MergeChances, chances_of
from planning.domain.forecast.odds import usual_outcomes
from planning.domain.merging.case import Action
from planning.domain.merging.gains import PricedAction
from planning.domain.model.plans import Front
from planning.models import SectionRecord, Semester
from planning.services.forecast.counts import sizes_over_time
from planning.services.forecast.forecasts import SemesterForecast
from planning.services.forecast.ranges import RunForecast, run_forecast
from planning.services.merges.runs import Merging
from planning.services.plans.runs import Result


class PageForecast:
    def __init__(self, semester: Semester) -> None:
        self.semester, self.ahead = semester, SemesterForecast(semester)
        self._chances: dict[Action, MergeChances] | None = None

    def odds(self, sections: Sequence[Section]) -> ClassOdds | None:
        forecast = self.ahead.trusted
        return odds_of(sections, forecast, usual_outcomes(self.semester.scheme)) if forecast else None

    @cached_property
    def classes(self) -> dict[int, dict[int, Section]]:
        return self.semester.records.by_class()

    @cached_property
    def _finder(self) -> tuple[SectionFinder, list[int]]:
        listed = [(lead, section) for lead, members in self.classes.items() for section in members.values()]
        return SectionFinder([section for _lead, section in listed]), [lead for lead, _section in listed]

    def lead_id(self, name: str, section_id: str, students: int) -> int | None:
        """Of the one class that fits a planned class, which knows no record."""
        finder, leads = self._finder
        fitting = {leads[at] for at in finder.find(Identity(section_id, name)).candidates}
        if not section_id:
            fitting = {lead for lead in fitting if sum(one.students for one in self.classes[lead].values()) == students}
        return fitting.pop() if len(fitting) == 1 else None

    def chances_of_point(self, merging: Merging, students: int | None) -> dict[Action, MergeChances]:
        """Of the actions that the merging page shows."""
        if self._chances is None and merging.front and students is not None and (forecast := self.ahead.trusted):
            case = merging.situation.case
            actions = merging.front.actions(merging.front.index_within(students), case)
            self._chances = chances_of(actions, case.members, forecast, case.scheme)
        return self._chances or {}

    def chances_alone(self, step: PricedAction) -> MergeChances | None:
        if not (forecast := self.ahead.trusted):
            return None
        members = {member.id: member for member in (step.mover, step.host) if member}
        return chances_of([step.action], members, forecast, self.semester.scheme)[step.action]

    def of_class(self, records: Sequence[SectionRecord]) -> dict[str, Any]:
        """For a class's own page."""
        sizes = sizes_over_time(self.semester, {record.pk for record in records})
        sections, scheme = [record.to_section() for record in records], self.semester.scheme
        minimum = scheme.full_size(minimum_of(sections, scheme))
        context: dict[str, Any] = {"sizes": sizes, "figure": sizes and enrolment_chart(sizes, minimum)}
        if (forecast := self.ahead.trusted) and (found := self.odds(sections)):
            context |= {
                "found": found,
                "fills": wording.fills(found.odds, is_full=found.is_full),
                "outcomes": list(zip(wording.outcome_labels(found.outcomes), found.odds.shares, strict=True)),
                "like_cases": forecast.like_cases(found.students, found.capacity),
                "progress": forecast.progress,
                "is_untested": self.ahead.record.is_better is None,
            }
        return context


def page_forecast(request: HttpRequest, semester: Semester) -> PageForecast:
    known: dict[int, PageForecast] = vars(request).setdefault("forecasts", {})
    if semester.pk not in known:
        known[semester.pk] = PageForecast(semester)
    return known[semester.pk]


def forecast_of(result: Result) -> RunForecast | None:
    return run_forecast(result.run, result.inputs, result.front[0])


def with_band(figure: Figure, front: Front, forecast: RunForecast | None) -> Figure:
    """A chart of the front, with the range of each plan if there is a forecast."""
    return with_profit_band(figure, front, forecast.profit) if forecast else figure
