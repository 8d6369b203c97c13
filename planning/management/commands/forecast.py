import json
from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from planning.domain.advice.grid import build_grid
from planning.domain.classes.forming import form_classes
from planning.domain.common.checks import check_whole
from planning.domain.common.dates import read_day
from planning.domain.common.errors import PlanningError
from planning.domain.forecast import wording
from planning.domain.forecast.backtest import backtest
from planning.domain.forecast.cases import forecast_on
from planning.domain.forecast.classes import Capacities, odds_of
from planning.domain.forecast.odds import usual_outcomes
from planning.domain.forecast.profit import ProfitForecast
from planning.domain.forecast.progress import check_expected_total
from planning.domain.forecast.terms import PastTerm, ended_before
from planning.domain.model.problem import bounds_notices, build_problem
from planning.domain.model.scheme import Scheme
from planning.importing.lists.forecast.history import MAX_HISTORY_BYTES, read_past_term
from planning.management.base import PlainCommand, naming, read_json, read_start, side_file_options
from planning.management.forecast_output import ForecastOutput, record_as_json, record_as_text
from planning.management.merge_inputs import plan_at
from planning.management.plan_inputs import load_listing, number_flag
from planning.management.plan_merges import add_merges_flags, inputs_after_merges
from planning.management.semester_flags import add_semester_flags, solving_flags
from planning.solver.front import solve_front
from planning.tables.cells import latin_digits


class Command(PlainCommand):
    help = _("Print where each class may end and a range for the profit, learnt from past terms.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_semester_flags(parser, needs_courses=False)
        add = parser.add_argument_group(_("forecasting")).add_argument
        add("--history", metavar="FILE", nargs="+", action="extend", help=_("past terms, one in each file"))
        add("--history-sheet", metavar="NAME", action="append", help=_("the sheet of the past terms' workbooks"))
        add("--on", metavar="DATE", help=_("the day of the listing (default today)"))
        add(
            "--expected-total",
            metavar="N",
            help=_("the final enrolment of the whole listing (default the like term's)"),
        )
        add("--at", metavar="SESSIONS", help=_("the plan whose profit is forecast (default the recommended one)"))
        add_merges_flags(add)
        add("--backtest", action="store_true", help=_("try the forecast on the past terms, each from earlier ones"))

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["history"]:
            raise PlanningError(
                _("A forecast needs past terms. Give each as --history FILE, with the columns Date, Section ID and "
                  "Students, and if known Code and Capacity.")
            )  # fmt: skip
        if options["backtest"]:
            self._backtest(options)
        elif options["courses"]:
            self._forecast(options)
        else:
            raise PlanningError(_("Name a file of courses before --history, or add --backtest."))

    def _read_history(self, options: dict[str, Any], today: date) -> list[PastTerm]:
        terms: dict[object, PastTerm] = {}
        for path in options["history"]:
            with naming(path, sheet_flag="--history-sheet"):
                how = side_file_options(options, options["history_sheet"])
                term, notices = read_past_term(Path(path).stem, read_start(path, MAX_HISTORY_BYTES + 1), how, today)
            if (first := terms.setdefault(term.signature, term)) is not term:
                notices.append(_("This is the same term as “%(name)s”, and counts once.") % {"name": first.name})
            self.notify([f"{path}: {notice}" for notice in notices])
        return list(terms.values())

    def _backtest(self, options: dict[str, Any]) -> None:
        if options["courses"] or any(options[name] is not None for name in ("on", "expected_total", "at")):
            raise PlanningError(_("--backtest takes no file of courses, and no --on, --expected-total or --at."))
        with naming(options["scheme"] or ""):
            scheme = Scheme.from_json(read_json(options["scheme"])) if options["scheme"] else Scheme()
        if options["minimum"] or scheme.minimum_sizes:
            self.notify([_("Past terms have no levels, so the backtest uses the usual minimum size.")])
        record = backtest(self._read_history(options, timezone.localdate()), usual_outcomes(scheme))
        if not record.trials:
            raise PlanningError(
                _("A backtest needs a past term with small sections, and another that ended before it.")
            )
        if options["json"]:
            self.notify([] if record.is_better else [wording.verdict(record)])
            self.stdout.write(json.dumps(record_as_json(record)))
        else:
            self.say(*record_as_text(record))

    def _earlier_terms(self, options: dict[str, Any], on: date) -> list[PastTerm]:
        history = self._read_history(options, max(on, timezone.localdate()))
        notice = _("“%(name)s” was left out, because it had not ended before %(day)s.")
        self.notify([notice % {"name": term.name, "day": on.isoformat()} for term in history if term.final_day >= on])
        return ended_before(on, history)

    def _forecast(self, options: dict[str, Any]) -> None:
        step, floors, time_limit = solving_flags(options)
        at = number_flag(options, "at", check_whole)
        expected_total = number_flag(options, "expected_total", check_expected_total)
        with naming(f"--on {options['on']}"):
            on = timezone.localdate() if options["on"] is None else read_day(latin_digits(options["on"]))
        history = self._earlier_terms(options, on)
        listing = load_listing(options, self.notify)
        inputs, sections = inputs_after_merges(options, listing, self.notify), listing.sections
        forecast = forecast_on(on, sum(section.students for section in sections), history, expected_total)
        if not forecast:
            message = _("No past term ended before %(day)s, so there is nothing to learn from.")
            raise PlanningError(message % {"day": on.isoformat()})
        problem = build_problem(inputs)
        self.notify(bounds_notices(inputs, problem))
        front = solve_front(problem, time_limit=time_limit)
        plan = build_grid(front, step=step, floors=floors).choice if at is None else plan_at(at, front)
        outcomes = usual_outcomes(inputs.scheme)
        classes = [
            (taught.lead_section, odds)
            for taught in form_classes(sections, inputs.scheme)
            if (odds := odds_of(taught.sections, forecast, outcomes))
        ]
        profit = ProfitForecast(inputs, forecast, Capacities(sections), plan).range_of(plan)
        output = ForecastOutput(forecast, backtest(history, outcomes), classes, inputs, plan, profit)
        if forecast.progress.is_far:
            self.notify([f"{wording.too_far()} {_('Give the enrolment that you expect with --expected-total.')}"])
        if options["json"]:
            self.notify([] if output.record.is_better else [wording.verdict(output.record)])
            self.stdout.write(json.dumps(output.as_json()))
        else:
            self.say(*output.as_text())
