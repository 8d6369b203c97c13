"""The complete front: ours, a plain CP-SAT sweep, and pyaugmecon with HiGHS. Fails unless all are equal."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from math import gcd
from pathlib import Path
from statistics import median
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.report import print_machine, print_table
from benchmarks.semesters import SHAPES, seeded_semester
from planning.domain.model.problem import Problem, build_problem
from planning.solver.front import solve_front
from planning.solver.schedule import forget_parts

Timed = tuple[float, list[tuple[int, Fraction]]]  # Seconds, and each plan's sessions and wages.

_OUR_REPEATS = 5


def in_integers(problem: Problem) -> dict[str, Any]:
    """The model as it is written, with the costs' common factor taken out for the peers too."""
    column = {group: index for index, group in enumerate(problem.by_group)}
    factor = gcd(*(int(totals.session_cost) for totals in problem.groups))
    return {
        "factor": factor,
        "costs": [int(totals.session_cost) // factor for totals in problem.groups],
        "weights": [totals.weight for totals in problem.groups],
        "bounds": [(totals.lower, totals.upper) for totals in problem.groups],
        "links": [(column[link.capped], column[link.cap], link.allowance) for link in problem.links],
    }


def ours(problem: Problem) -> Timed:
    times = []
    for _repeat in range(_OUR_REPEATS):
        forget_parts()
        started = time.perf_counter()
        front = solve_front(problem)
        times.append(time.perf_counter() - started)
    return median(times), [(plan.sessions, Fraction(problem.left_for_wages - plan.profit)) for plan in front]


def plain_sweep(whole: dict[str, Any]) -> Timed:
    """One model, default parameters, one solve for each plan."""
    started = time.perf_counter()
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    counts = [model.new_int_var(lower, upper, "") for lower, upper in whole["bounds"]]
    for capped, cap, allowance in whole["links"]:
        model.add(counts[capped] <= counts[cap] + allowance)
    sessions, cost = (cp_model.LinearExpr.weighted_sum(counts, whole[terms]) for terms in ("weights", "costs"))
    at_least = model.add_linear_constraint(sessions, 0, cp_model.INT32_MAX)
    model.minimize(cost)
    front = []
    while solver.solve(model) == cp_model.OPTIMAL:
        front.append((solver.value(sessions), Fraction(solver.value(cost) * whole["factor"])))
        at_least.proto.linear.domain[0] = front[-1][0] + 1
    return time.perf_counter() - started, front


def pyaugmecon(whole: dict[str, Any], python: Path) -> Timed:
    with tempfile.TemporaryDirectory() as folder:
        problem, result = Path(folder, "problem.json"), Path(folder, "result.json")
        problem.write_text(json.dumps(whole))
        peer = Path(__file__).with_name("pyaugmecon_peer.py")
        subprocess.run([python.absolute(), peer.absolute(), problem, result], cwd=folder, check=True, stdout=sys.stderr)
        found = json.loads(result.read_text())
    return found["seconds"], [(sessions, Fraction(cost * whole["factor"])) for sessions, cost in found["front"]]


def compare(groups: int, seed: int, peer_python: Path | None) -> list[object]:
    problem = build_problem(seeded_semester(groups, seed))
    seconds, front = ours(problem)
    row: list[object] = [groups, seed, len(front), f"{seconds:.3f} s"]
    whole = in_integers(problem)
    for name, timed in (("plain", plain_sweep(whole)), ("pyaugmecon", peer_python and pyaugmecon(whole, peer_python))):
        if timed and timed[1] != front:
            sys.exit(f"The {name} front differs at {groups} groups: {sorted(set(timed[1]) ^ set(front))[:6]}")
        row += [f"{timed[0]:.2f} s", f"{timed[0] / seconds:.0f}×"] if timed else ["not run", ""]
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-python", type=Path, help="a Python with pyaugmecon==2.0.1 and highspy")
    parser.add_argument("--groups", type=int, nargs="+", choices=SHAPES, default=list(SHAPES))
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    options = parser.parse_args()
    print_machine()
    print_table(
        ["Groups", "Seed", "Plans", "cvpweb", "Plain sweep", "Speed-up", "pyaugmecon", "Speed-up"],
        (compare(groups, seed, options.peer_python) for groups in options.groups for seed in options.seeds),
    )


if __name__ == "__main__":
    main()
