"""Time and memory of a forecast from eight synthetic past terms, beside those of `plan` on the same listing."""

import os
import subprocess
import tempfile
import time
from datetime import date
from pathlib import Path

from benchmarks.report import print_machine, print_table
from planning.domain.forecast.backtest import backtest
from planning.domain.forecast.cases import forecast_on
from planning.domain.forecast.classes import Capacities, odds_of
from planning.domain.forecast.odds import usual_outcomes
from planning.domain.forecast.profit import ProfitForecast
from planning.domain.forecast.terms import ABSENT, PastTerm
from planning.domain.model.inputs import Inputs
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Scheme
from planning.example.forecast import WEEK_OF_THE_EXAMPLE, final_days, synthetic_term
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.listing import read_listing
from planning.solver.front import solve_front
from planning.tables.table import ReadOptions
from scripts.harness.processes import CVPWEB, clean_environment

VERMONT_SECTIONS = 5502
PAST_TERMS = 8
ON = date(2024, 8, 5)


def write_history(path: Path, term: PastTerm) -> None:
    with path.open("w") as file:
        file.write("Date,Section ID,Code,Capacity,Students\n")
        for at, day in enumerate(term.days):
            rows = zip(
                term.section_ids, term.codes, term.capacities[at].tolist(), term.students[at].tolist(), strict=True
            )
            file.writelines(
                f"{day},{name},{code},{seats},{size}\n" for name, code, seats, size in rows if size != ABSENT
            )


def write_listing(path: Path, term: PastTerm) -> None:
    """About one section in six is planned, as at Vermont. The other small ones have no units."""
    rows = zip(term.capacities[WEEK_OF_THE_EXAMPLE].tolist(), term.students[WEEK_OF_THE_EXAMPLE].tolist(), strict=True)
    with path.open("w") as file:
        file.write("Course,Section ID,Capacity,Units,Students,TD,CC,Sessions,Fee,Wage\n")
        for at, (seats, size) in enumerate(rows):
            units = 0 if size < 10 and at % 4 else 3
            file.write(f"SYN-{at},{at},{seats},{units},{size},{1 + at % 7 % 2},{1 + at % 3},6,{300 + at % 50},80\n")


def measured(folder: Path, *arguments: object) -> str:
    """Linux only."""
    started = time.perf_counter()
    command = [*CVPWEB, *map(str, arguments), "--json"]
    environment = clean_environment(CVPWEB_DATA_DIR=folder / "data")
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    seconds, cpu = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
    return f"{seconds:.1f} s ({cpu:.1f} s CPU), {usage.ru_maxrss // 1024} MB"


def forecast_alone(listing: Path, history: list[PastTerm]) -> str:
    """What a page does once: the verdict, every class's odds and one range, with the files read and the plans found."""
    options = ReadOptions()
    table = read_table(listing.read_bytes(), options)
    reading = read_listing(table, suggest_mapping(table, options).mapping, Scheme())
    sections, inputs, outcomes = list(reading.sections.values()), Inputs(reading.courses), usual_outcomes(Scheme())
    plan = solve_front(build_problem(inputs))[0]
    started = time.process_time()
    forecast = forecast_on(ON, sum(section.students for section in sections), history)
    assert forecast
    assert backtest(history, outcomes).is_better
    for section in sections:
        odds_of([section], forecast, outcomes)
    ProfitForecast(inputs, forecast, Capacities(sections), plan).range_of(plan)
    return f"{time.process_time() - started:.1f} s CPU"


def measure(sections: int) -> list[object]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [folder / f"past-{number}.csv" for number in range(PAST_TERMS)]
        history = [synthetic_term("", day, seed, sections) for seed, day in enumerate(final_days(ON, PAST_TERMS))]
        for path, term in zip(files, history, strict=True):
            write_history(path, term)
        write_listing(listing := folder / "listing.csv", synthetic_term("", ON, PAST_TERMS, sections))
        return [
            f"{sections:,}",
            measured(folder, "plan", listing),
            measured(folder, "forecast", listing, "--on", ON, "--history", *files),
            measured(folder, "forecast", "--backtest", "--history", *files),
            forecast_alone(listing, history),
        ]


if __name__ == "__main__":
    print_machine()
    heading = ["Sections", "`plan`", "`forecast`", "`forecast --backtest`", "The forecast alone"]
    print_table(heading, map(measure, (VERMONT_SECTIONS, 10 * VERMONT_SECTIONS)))
