"""Merging on a real Celery worker, Redis and PostgreSQL."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from scripts.harness.client import Client
from scripts.harness.processes import Postgres, Redis, Server, Worker, wait_for
from tests.support.builders import DATA
from tests.support.live import Site


@pytest.fixture
def site(start, environment):
    environment.update(CVPWEB_BROKER_URL=start(Redis).url, CVPWEB_DATABASE_URL=start(Postgres).new_database())
    site = Site(start(Server, environment), environment)
    site.worker = start(Worker, environment)
    site.semester = site.client.upload("Autumn", (DATA / "merging/sixteen.csv").read_bytes())
    return site


def page_with(site, path, words):
    return wait_for(lambda: words in (page := site.client.get(site.semester + path)).text and page, words)


def decide(site, client=None, **fields):
    return (client or site.client).post(site.semester + "merging/decide/", fields)


def find_apply_plan_and_undo(site):
    decide(site)
    found = page_with(site, "merging/", 'name="apply"')
    gain = found.find(r"and frees ([\d,]+)\.")
    decide(site, apply=found.find(r'name="apply" value="(\d+)"'), variant=found.find(r'name="variant" value="(.+?)"'))
    site.client.post(site.semester + "run/")
    assert f"and frees {gain}." in page_with(site, "plans/", "These plans are with the applied merges").text
    decide(site, undo_all="")
    assert "merges that are no longer applied" in site.client.get(site.semester + "plans/").text


def decide_quickly_while_runs_are_solved(site):
    decide(site)
    keys = re.findall(r'name="accept" value="(.+?)"', page_with(site, "merging/", 'name="accept"').text)

    def press(key):
        client = Client(site.server.url)
        client.log_in()
        return [decide(site, client, **{verdict: key}).status for verdict in ("accept", "reject") * 3]

    with ThreadPoolExecutor(len(keys)) as pool:
        assert {status for statuses in pool.map(press, keys) for status in statuses} == {200}
    wait_for(lambda: site.one("SELECT 1 FROM planning_run WHERE kind = 'merging' AND state = 'done'"), "the last run")
    assert site.one("SELECT COUNT(*) FROM planning_run WHERE kind = 'merging'") == (1,)
    assert "crashed" not in site.worker.output


def discard_a_run_while_its_result_is_stored(site):
    """The test stands in for the worker, so that the request is sure to arrive inside its transaction."""
    decide(site)
    key = page_with(site, "merging/", 'name="reject"').find(r'name="reject" value="(.+?)"')
    with site.connect() as worker, ThreadPoolExecutor(1) as pool:
        worker.execute("CREATE TEMPORARY TABLE found AS SELECT * FROM planning_runfront")
        worker.execute("DELETE FROM planning_runfront")
        worker.commit()
        worker.execute("UPDATE planning_run SET progress = 1")
        worker.execute("INSERT INTO planning_runfront SELECT * FROM found")
        reply = pool.submit(decide, site, reject=key)
        wait_for(lambda: site.one("SELECT 1 FROM pg_locks WHERE NOT granted"), "the request to wait for the run")
        worker.commit()
        assert reply.result().status == 200


def test_merging_from_start_to_end(site):
    """One test, since starting the four programs takes longer than all that is done with them."""
    find_apply_plan_and_undo(site)
    discard_a_run_while_its_result_is_stored(site)
    decide_quickly_while_runs_are_solved(site)
