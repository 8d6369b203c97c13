"""Twenty people uploading, running and browsing at once, on loopback, on both set-ups. Fails on any error."""

import argparse
import signal
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from random import Random
from statistics import median

from benchmarks.report import peak_megabytes, percentile, print_machine, print_table
from benchmarks.semesters import seeded_semester
from planning.exporting.csv_files import courses_csv
from scripts.harness.client import Client, Reply
from scripts.harness.processes import Postgres, Redis, Server, Worker, clean_environment, wait_for

USERS = 20
ROUNDS = 3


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


def measure(shared: bool, pause_seconds: float) -> list[object]:
    with ExitStack() as stack:
        environment = clean_environment(CVPWEB_DATA_DIR=stack.enter_context(tempfile.TemporaryDirectory()))
        if redis := stack.enter_context(Redis()) if shared else None:
            environment["CVPWEB_BROKER_URL"] = redis.url
            environment["CVPWEB_DATABASE_URL"] = stack.enter_context(Postgres()).new_database()
        server = stack.enter_context(Server(environment))
        processes = [server, stack.enter_context(Worker(environment))] if shared else [server]
        Client(server.url).create_administrator(server.setup_path)
        clients = [TimedClient(server.url) for _user in range(USERS)]
        for client in clients:
            client.log_in()
            client.times.clear()
        with ThreadPoolExecutor(USERS) as pool:
            list(pool.map(partial(work, pause_seconds=pause_seconds), clients, range(USERS)))
        for process in processes:
            if "Traceback" in process.output or "locked" in process.output:
                sys.exit(process.output)
        pages, posts = ([ms for client in clients for ms in client.times[method]] for method in ("GET", "POST"))
        return [
            "PostgreSQL, Redis, a worker" if shared else "Embedded",
            len(pages) + len(posts),
            *(f"{ms:.0f} ms" for ms in (median(pages), percentile(pages, 0.95), percentile(posts, 0.95))),
            f"{peak_megabytes(server.popen.pid)} MB",
            f"{answer_with_redis_frozen(clients[0], redis):.1f} s" if redis else "",
        ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pause", type=float, default=3, help="the mean seconds between one person's clicks")
    pause = parser.parse_args().pause
    print_machine()
    print_table(
        ["Set-up", "Requests", "Pages, median", "Pages, 95th", "Saves, 95th", "Peak memory", "Run, with Redis frozen"],
        (measure(shared, pause) for shared in (False, True)),
    )
