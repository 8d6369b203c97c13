"""Twenty people uploading, running and browsing at once, on loopback, on each set-up. Fails on any error."""

import argparse
import signal
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from benchmarks.report import cpu_seconds, percentile, print_machine, print_table, proportional_megabytes
from benchmarks.semesters import seeded_semester
from cvpweb.serving import processes_for
from planning.exporting.csv_files import courses_csv
from planning.solver.cores import usable_cores
from scripts.environment import ROOT
from scripts.harness.client import Client, Reply
from scripts.harness.processes import Postgres, Redis, Server, Worker, clean_environment, wait_for

USERS = 20
ROUNDS = 3
_STORES = {"sqlite": "SQLite, embedded", "postgres": "PostgreSQL, Redis, a worker"}


class Setup(NamedTuple):
    name: str
    shared: bool
    processes: int
    checkout: Path = ROOT


class Outcome(NamedTuple):
    pages: list[float]
    saves: list[float]
    cpu_seconds: float
    megabytes: int
    frozen_seconds: float | None

    @property
    def slowest(self) -> float:
        """The 95th percentile of all requests."""
        return percentile(self.pages + self.saves, 0.95)


class TimedClient(Client):
    def __init__(self, url: str) -> None:
        super().__init__(url)
        self.times: dict[str, list[float]] = defaultdict(list)

    def request(self, method: str, path: str, body: bytes = b"", headers: dict[str, str] | None = None) -> Reply:
        started = time.perf_counter()
        reply = super().request(method, path, body, headers)
        self.times[method].append((time.perf_counter() - started) * 1000)
        if reply.status >= 400:
            sys.exit(f"{method} {path} answered {reply.status}")
        return reply


def work(client: TimedClient, number: int, pause_seconds: float) -> None:
    random = Random(number)

    def think() -> None:
        time.sleep(random.uniform(0, 2 * pause_seconds))

    def finished(run: str) -> bool:
        time.sleep(0.4)
        return "HX-Refresh" in client.get(f"/runs/progress/?runs={run.split('/')[2]}").headers

    for seed in range(number * ROUNDS, (number + 1) * ROUNDS):
        think()
        review = client.start_upload(f"Semester {seed}", courses_csv(seeded_semester(18, seed, courses=200).courses))
        think()
        semester = client.confirm_upload(review).path
        think()
        run = client.post(semester + "run/").path
        wait_for(partial(finished, run), "the run")
        plan = client.get(run).find(r'action="(/runs/\d+/plans/\d+/)adopt/"')
        for path in (
            "/",
            semester,
            semester + "bounds/",
            run,
            plan + "break-even/",
            semester + "what-if/",
            plan + "report/",
        ):
            think()
            client.get(path)
        client.post(plan + "adopt/").find("(was adopted)")


def answer_with_redis_frozen(client: Client, redis: Redis) -> float:
    semester = client.upload("Frozen", courses_csv(seeded_semester(18).courses))
    redis.signal(signal.SIGSTOP)
    started = time.perf_counter()
    client.post(semester + "run/").find(r"(Redis\) is not answering)")
    return time.perf_counter() - started


def measure(setup: Setup, pause_seconds: float) -> Outcome:
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        environment = clean_environment(CVPWEB_DATA_DIR=folder, CVPWEB_PROCESSES=setup.processes)
        command = (sys.executable, str(setup.checkout / "manage.py"))
        if redis := stack.enter_context(Redis()) if setup.shared else None:
            environment["CVPWEB_BROKER_URL"] = redis.url
            environment["CVPWEB_DATABASE_URL"] = stack.enter_context(Postgres()).new_database()
        server = stack.enter_context(Server(environment, (*command, "start")))
        processes = [server, stack.enter_context(Worker(environment, (*command, "worker")))] if redis else [server]
        Client(server.url).create_administrator(server.setup_path)
        clients = [TimedClient(server.url) for _user in range(USERS)]
        for client in clients:
            client.log_in()
            client.times.clear()
        family = [member for process in processes for member in (process.popen.pid, *process.children())]
        cpu_before = sum(map(cpu_seconds, family))
        with ThreadPoolExecutor(USERS) as pool:
            list(pool.map(partial(work, pause_seconds=pause_seconds), clients, range(USERS)))
        for process in processes:
            if "Traceback" in process.output or "locked" in process.output:
                sys.exit(process.output)
        pages, saves = ([ms for client in clients for ms in client.times[method]] for method in ("GET", "POST"))
        return Outcome(
            pages,
            saves,
            cpu_seconds=sum(map(cpu_seconds, family)) - cpu_before,
            megabytes=sum(map(proportional_megabytes, family)),
            frozen_seconds=answer_with_redis_frozen(clients[0], redis) if redis else None,
        )


def setups(shared: bool, processes: int, baseline: Path | None) -> list[Setup]:
    ours = [Setup("One process", shared, 1), Setup(f"{processes} processes", shared, processes)]
    return [Setup("Baseline", shared, 1, baseline), *ours] if baseline else ours


def pooled(outcomes: list[Outcome]) -> Outcome:
    frozen = [outcome.frozen_seconds for outcome in outcomes if outcome.frozen_seconds]
    return Outcome(
        [ms for outcome in outcomes for ms in outcome.pages],
        [ms for outcome in outcomes for ms in outcome.saves],
        cpu_seconds=sum(outcome.cpu_seconds for outcome in outcomes),
        megabytes=max(outcome.megabytes for outcome in outcomes),
        frozen_seconds=max(frozen, default=None),
    )


def row(setup: Setup, outcome: Outcome) -> list[object]:
    everything = outcome.pages + outcome.saves
    times = [median(everything), outcome.slowest, percentile(outcome.pages, 0.95), percentile(outcome.saves, 0.95)]
    return [
        setup.name,
        len(everything),
        *(f"{ms:.0f} ms" for ms in (*times, 1000 * outcome.cpu_seconds / len(everything))),
        f"{outcome.megabytes} MB",
        f"{outcome.frozen_seconds:.1f} s" if outcome.frozen_seconds else "",
    ]


def last_over_first(outcomes: list[Outcome]) -> str:
    return f"{outcomes[-1].slowest / outcomes[0].slowest:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pause", type=float, default=1, help="the mean seconds between one person's clicks")
    parser.add_argument("--baseline", type=Path, help="a checkout of another release, to run first")
    parser.add_argument("--only", choices=list(_STORES), help="leave the other database out")
    parser.add_argument("--processes", type=int, default=processes_for(usable_cores()), help="by default, a server's")
    parser.add_argument("--turns", type=int, default=3, help="how often each set-up is started and measured")
    options = parser.parse_args()
    print_machine()
    measures = ["Requests", "Median", "95th", "Pages, 95th", "Saves, 95th", "CPU a request", "Memory", "Redis frozen"]
    for store in [options.only] if options.only else _STORES:
        chosen = setups(store == "postgres", options.processes, options.baseline)
        # In turns, so that a machine whose speed drifts treats the set-ups alike.
        turns = [[measure(setup, options.pause) for setup in chosen] for _turn in range(options.turns)]
        totals = [pooled(list(outcomes)) for outcomes in zip(*turns, strict=True)]
        print_table([_STORES[store], *measures], map(row, chosen, totals))
        each = ", ".join(map(last_over_first, turns))
        print(f"\nThe last row's 95th percentile is {last_over_first(totals)} of the first's (turn by turn: {each}).")


if __name__ == "__main__":
    main()
