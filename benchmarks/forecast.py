"""The forecast on real past terms, for each college by itself.

    python -m benchmarks.forecast FOLDER

The folder has one file for each term, named COLLEGE-anything. A history has no money, so profit is assumed.
"""

import sys
from collections import defaultdict
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from benchmarks.report import print_table
from planning.domain.advice.grid import build_grid
from planning.domain.forecast.backtest import Trial, backtest
from planning.domain.forecast.cases import forecast_on
from planning.domain.forecast.odds import usual_outcomes
from planning.domain.forecast.profit import ProfitForecast, profit_with
from planning.domain.forecast.terms import ABSENT, PastTerm
from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group, Scheme
from planning.importing.lists.forecast.history import read_past_term
from planning.solver.front import solve_front
from planning.tables.table import ReadOptions

SCHEME = Scheme()
APPROVED_SESSIONS = (6, 9, 12)
FEE, OVERHEAD = Decimal(300), Decimal("0.3")
# A full term at these wages is paid for by about 4, 6 and 9 students.
WAGES = (Decimal(50), Decimal(80), Decimal(120))


def profit_held(trial: Trial, history: list[PastTerm], wage: Decimal) -> bool:
    """Whether the recommended plan for that day's small sections ended within its range."""
    term = trial.term
    day = term.days.index(trial.day)
    usual = PlannedClass("", Group(1, 1, 1), Decimal(3), 1, 1, FEE, wage, OVERHEAD)
    courses = [
        replace(usual, name=str(column), group=Group(band, 1, 1), students=size, sessions=APPROVED_SESSIONS[band - 1])
        for column, size in enumerate(term.students[day].tolist())
        if (band := SCHEME.band_of(size))
    ]
    inputs = Inputs(tuple(courses))
    plan = build_grid(solve_front(build_problem(inputs))).choice
    forecast = forecast_on(trial.day, int(term.totals[day]), history)
    assert forecast

    def capacity_of(course: PlannedClass) -> int | None:
        seats = int(term.capacities[day, int(course.name)])
        return None if seats == ABSENT else seats

    found = ProfitForecast(inputs, forecast, capacity_of, plan).range_of(plan)
    return found.low <= profit_with(inputs, plan, [int(term.ends[int(one.name)]) for one in courses]) <= found.high


def measure(college: str, history: list[PastTerm]) -> list[object]:
    record = backtest(history, usual_outcomes(SCHEME))
    worst_step = max(abs(row.said - row.filled) for row in record.calibration())
    trials = [trial for trial in record.trials if len(trial.small)]
    held = [sum(profit_held(trial, history, wage) for trial in trials) for wage in WAGES]
    return [
        college,
        f"{len(record.by_term())} of {len(history)}",
        f"{record.cases:,}",
        f"{record.error:.3f}",
        f"{record.unchanged_error:.3f}",
        f"{record.improvement:.0%}",
        f"{min(tried.improvement or 0 for _term, tried in record.by_term()):.0%}",
        f"{record.calibration_error():.3f} ({worst_step:.3f})",
        *(f"{count} of {len(trials)} ({count / len(trials):.0%})" for count in (record.ranges_held, *held)),
    ]


def main(folder: Path) -> None:
    colleges = defaultdict(list)
    for path in sorted(folder.glob("*-*.*")):
        term, _notices = read_past_term(path.stem, path.read_bytes(), ReadOptions(), date.today())
        colleges[path.stem.partition("-")[0]].append(term)
    heading = ["College", "Terms tried", "Cases", "Score", "Stays as it is", "Below it by", "In the worst term"]
    heading += ["Calibration (worst fifth)", "Students in range", *(f"Profit in range, wage {wage}" for wage in WAGES)]
    print_table(heading, (measure(college, history) for college, history in colleges.items()))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
