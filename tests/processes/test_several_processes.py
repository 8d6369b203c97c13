"""The server as several processes, and what each way of stopping leaves behind."""

import os
import shutil
import signal
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

import pytest

from scripts.harness.client import Client
from scripts.harness.processes import Redis, Server, Worker, wait_for
from tests.support.builders import EXAMPLE_COURSES
from tests.support.live import FINISHED_ONCE, Site


def is_alive(process_id):
    with suppress(FileNotFoundError, ProcessLookupError):
        return "State:\tZ" not in Path(f"/proc/{process_id}/status").read_text()
    return False


def children_of(process, count):
    return wait_for(lambda: found if len(found := process.children()) == count else None, f"{count} children")


def semesters_in_a_copy(folder, copy):
    shutil.copy(folder / "cvpweb.sqlite3", copy)
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(copy)) as database:
        return database.execute("SELECT COUNT(*) FROM planning_semester").fetchone()[0]
    return None


def test_any_process_goes_on_with_an_upload_and_the_dead_are_replaced(start, environment):
    environment |= {"CVPWEB_PROCESSES": "2"}
    site = Site(start(Server, environment), environment)
    review = site.client.start_upload("Autumn", EXAMPLE_COURSES.read_bytes())
    for child in children_of(site.server, 3):
        os.kill(child, signal.SIGKILL)
        wait_for(lambda child=child: not is_alive(child), "the process to end")
    run = site.client.post(site.client.confirm_upload(review).path + "run/").path
    assert (site.outcome(), site.attempts) == (FINISHED_ONCE, 1)
    assert all("How it was chosen" in site.client.get(run).text for _visit in range(6))
    assert "Traceback" not in site.server.output

    children = children_of(site.server, 3)
    site.server.popen.kill()
    wait_for(lambda: not any(map(is_alive, children)), "the children to follow their parent", seconds=20)


def test_a_killed_worker_leaves_no_children(start, environment):
    worker = start(Worker, environment | {"CVPWEB_BROKER_URL": start(Redis).url})
    children = children_of(worker, 2)
    worker.popen.kill()
    wait_for(lambda: not any(map(is_alive, children)), "the children to follow their parent", seconds=20)


@pytest.mark.parametrize(("processes", "stop"), [(1, signal.SIGINT), (2, signal.SIGTERM)])
def test_the_database_is_one_whole_file_while_running_and_after_a_stop(start, environment, tmp_path, processes, stop):
    folder = Path(environment["CVPWEB_DATA_DIR"])
    site = Site(start(Server, environment | {"CVPWEB_PROCESSES": str(processes)}), environment)
    site.client.upload("First", EXAMPLE_COURSES.read_bytes())
    wait_for(lambda: semesters_in_a_copy(folder, tmp_path / "running") == 1, "a whole copy", seconds=30)
    site.start_slow_run()
    children = site.server.children()
    # Ctrl-C reaches every process of the terminal; a service manager signals only the first.
    site.server.signal(stop) if stop == signal.SIGINT else site.server.popen.send_signal(stop)
    assert site.server.popen.wait(30) == 0
    assert not any(map(is_alive, children))
    assert [path.name for path in folder.glob("cvpweb.sqlite3*")] == ["cvpweb.sqlite3"]
    assert semesters_in_a_copy(folder, tmp_path / "stopped") == 2
    assert site.server.output.endswith("(Ctrl-C stops it)\n")


def test_it_listens_on_ipv6_and_backs_up_when_it_starts(start, environment):
    server = start(Server, environment | {"CVPWEB_HOST": "::1"})
    url = server.url.replace("127.0.0.1", "[::1]")
    assert f"running at {url}/ " in server.output
    client = Client(url)
    client.create_administrator(server.setup_path)
    client.upload("Autumn", EXAMPLE_COURSES.read_bytes())
    server.kill()
    server.start()
    wait_for(lambda: "cvpweb-daily-" in client.get("/status/").text, "the daily backup")
