"""Writing a plan's workbook: python -m benchmarks.workbooks [--beside CHECKOUT] [--classes N ...]

Each workbook is written by a new process. Memory is how far writing raises it above what the semester itself takes.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

from benchmarks.report import peak_megabytes, print_machine, print_table
from benchmarks.semesters import seeded_semester
from planning.domain.model.problem import build_problem
from planning.domain.report import Report
from planning.solver.front import solve_front

HERE = Path(__file__).resolve()


def write_once(classes: int) -> None:
    """This runs in either checkout, so it uses only what 1.0.0 has."""
    from planning.sheets.plan_workbook import plan_workbook  # type: ignore[import-not-found]

    inputs = seeded_semester(18, courses=classes)
    problem = build_problem(inputs)
    front = solve_front(problem)
    report = Report("Synthetic", "", "", [], inputs, problem, front, front[len(front) // 2])
    Path("/proc/self/clear_refs").write_text("5")  # Starts the peak afresh.

    before, started = peak_megabytes(os.getpid()), time.process_time()
    content = plan_workbook(report)
    print(time.process_time() - started, peak_megabytes(os.getpid()) - before, len(content) / 2**20)


def measure(checkout: Path, classes: int) -> tuple[float, list[str]]:
    program = f"import runpy; runpy.run_path({str(HERE)!r})['write_once']({classes})"
    printed = subprocess.check_output([sys.executable, "-B", "-c", program], cwd=checkout, text=True)
    seconds, memory, size = map(float, printed.split())
    return seconds, [f"{seconds:.1f} s", f"{memory:.0f} MB", f"{size:.1f} MB"]


def row(classes: int, other: Path | None) -> list[str]:
    seconds, figures = measure(HERE.parent.parent, classes)
    if other is None:
        return [f"{classes:,}", *figures]
    other_seconds, other_figures = measure(other, classes)
    return [f"{classes:,}", *figures, *other_figures[:2], f"{other_seconds / seconds:.1f}×"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, help="a checkout of another version")
    parser.add_argument("--classes", type=int, nargs="+", default=[10_000, 100_000])
    options = parser.parse_args()
    print_machine()
    beside = ["CPU time beside", "Memory beside", "Speed-up"] if options.beside else []
    print_table(
        ["Classes", "CPU time", "Memory", "File", *beside], (row(count, options.beside) for count in options.classes)
    )
