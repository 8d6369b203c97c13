"""Every page of a large site, and the time from clicking Run to a drawn chart."""

import re
import subprocess
import sys
import tempfile
import time
from statistics import median

from benchmarks.report import peak_megabytes, print_machine, print_table
from benchmarks.semesters import seeded_semester
from planning.exporting.csv_files import courses_csv
from scripts.harness.browser import create_administrator, open_page, wait_for_charts
from scripts.harness.client import Client
from scripts.harness.processes import Server, clean_environment

_REPEATS = 7
_READING_MILLISECONDS = 3000
_OF_THE_SEMESTER = (
    "", "?search=course+1&sort=-fee", "courses/1/", "settings/", "rates/", "bounds/", "weights/", "runs/", "adoptions/",
    "history/", "upload/", "what-if/", "what-if/1/", "what-if/1/promote/", "rules/",
)  # fmt: skip
_OF_THE_RUN = ("", "choose/", "compare/", "own/", "sliders/?fee=5")
_OF_THE_PLAN = ("adopt/", "break-even/", "break-even/?by=course", "report/")
_OF_THE_SITE = ("/", "/history/", "/status/", "/admin/planning/bound/", "/admin/planning/courserecord/")


def paths_of(client: Client) -> list[str]:
    plan = client.get("/semesters/1/report/").path.removesuffix("report/")
    sets = dict.fromkeys(re.findall(r"set=(\w+)", client.get("/across/").text))
    return [
        *_OF_THE_SITE,
        *(f"/semesters/1/{path}" for path in _OF_THE_SEMESTER),
        *(f"/runs/1/{path}" for path in _OF_THE_RUN),
        *(plan + path for path in _OF_THE_PLAN),
        *(f"/across/?set={key}&show={part}" for key in sets for part in ("verdict", "plans", "groups", "trend")),
    ]


def milliseconds(client: Client, path: str) -> float:
    started = time.perf_counter()
    if (status := client.get(path).status) != 200:
        sys.exit(f"{path} answered {status}")
    return (time.perf_counter() - started) * 1000


def time_pages(environment: dict[str, str]) -> None:
    subprocess.run([sys.executable, "-m", "benchmarks.large_site"], env=environment, check=True)
    with Server(environment) as server:
        client = Client(server.url)
        client.log_in()
        print(client.get("/runs/1/").find(r"All ([\d,]+) best plans"), "plans in the large semester")
        times = {path: [milliseconds(client, path) for _repeat in range(_REPEATS)] for path in paths_of(client)}
        slowest_first = sorted(times.items(), key=lambda pair: -median(pair[1]))
        print_table(
            ["Page", "Median, ms", "Worst, ms"],
            ([path, round(median(ms)), round(max(ms))] for path, ms in slowest_first),
        )
        print(f"\nThe server's peak memory: {peak_megabytes(server.popen.pid)} MB")


def time_click_to_chart(environment: dict[str, str]) -> None:
    """Each semester is new to the solver; the first is new to the server and the browser as well."""
    with Server(environment) as server, open_page() as page:
        create_administrator(page, server)
        client = Client(server.url)
        client.log_in()
        times = []
        for seed in range(_REPEATS):
            semester = client.upload(f"Semester {seed}", courses_csv(seeded_semester(18, seed, courses=285).courses))
            page.goto(server.url + semester)
            page.wait_for_timeout(_READING_MILLISECONDS)
            started = time.perf_counter()
            page.get_by_role("button", name="Find the best plans").click()
            wait_for_charts(page)
            times.append(time.perf_counter() - started)
    print(f"From Run to a drawn chart: first {times[0]:.2f} s, median {median(times):.2f} s, worst {max(times):.2f} s")


if __name__ == "__main__":
    print_machine()
    for measure in (time_pages, time_click_to_chart):
        with tempfile.TemporaryDirectory() as folder:
            measure(clean_environment(CVPWEB_DATA_DIR=folder))
