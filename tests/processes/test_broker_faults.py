"""Runs through a real Redis and real workers, while those fail."""

import signal
import sys

import pytest
from celery import Celery

from cvpweb.celery import QUEUE
from scripts.environment import ROOT
from scripts.harness.processes import Postgres, Redis, Server, Worker, wait_for
from tests.support.builders import EXAMPLE_COURSES
from tests.support.live import FINISHED_ONCE, Site

CRASHING_WORKER = """
import os, sys, django
os.environ["DJANGO_SETTINGS_MODULE"] = "cvpweb.settings"
django.setup()
from cvpweb.cli import main
from planning.services import execution
execution.solve_front = lambda *args, **kwargs: os.kill(os.getpid(), 9)
sys.argv = ["cvpweb", "worker"]
main()
"""


@pytest.fixture
def redis(start):
    return start(Redis)


@pytest.fixture
def site_with(start, migrated, redis):
    def make(**settings):
        migrated.update(CVPWEB_BROKER_URL=redis.url, **settings)
        return Site(start(Server, migrated), migrated)

    return make


def test_without_a_worker_the_page_says_so_and_a_repeated_message_does_no_harm(start, site_with, redis):
    site = site_with()
    waiting = site.start_quick_run()
    assert "No worker is running" in waiting.text
    assert "<progress" not in waiting.text
    assert "No worker is running" in site.client.get("/status/").text
    with Celery(broker=redis.url, set_as_current=False) as sender:
        for _twice in range(2):
            sender.send_task("planning.solve_run", [1], queue=QUEUE)
    worker = start(Worker, site.environment)
    wait_for(lambda: worker.output.count("succeeded") >= 3, "all three deliveries")
    assert (site.outcome(), site.attempts) == (FINISHED_ONCE, 1)
    assert "How it was chosen" in site.client.get(waiting.path).text


def test_a_worker_killed_in_mid_sweep(start, site_with):
    site = site_with(CVPWEB_RUN_LEASE="4")
    worker = start(Worker, site.environment)
    site.start_slow_run()
    site.wait_for_sweep()
    worker.kill()
    assert site.one("SELECT COUNT(*) FROM planning_runfront") == (0,)
    worker.start()
    assert site.outcome() == FINISHED_ONCE
    assert site.attempts >= 2


def test_a_task_that_always_crashes_is_given_up(start, site_with):
    site = site_with(CVPWEB_RUN_LEASE="0.5")
    start(Worker, site.environment, [sys.executable, "-c", CRASHING_WORKER], cwd=ROOT)
    run = site.start_quick_run().path
    assert (site.outcome(), site.attempts) == (("failed", False, 0), 3)
    assert "stopped unexpectedly 3 times" in site.client.get(run).text


@pytest.mark.parametrize("fault", ["down", "frozen"])
def test_redis_away(start, site_with, redis, fault):
    site = site_with()
    start(Worker, site.environment)
    redis.kill() if fault == "down" else redis.signal(signal.SIGSTOP)
    assert "Redis) is not answering" in site.start_quick_run().text
    assert "Redis is not answering" in site.client.get("/status/").text
    assert site.client.get("/healthz").status == 200
    redis.start() if fault == "down" else redis.signal(signal.SIGCONT)
    assert site.outcome() == FINISHED_ONCE


def test_redis_restarted_empty_after_the_run_was_sent(start, site_with, redis):
    site = site_with()
    site.start_quick_run()
    wait_for(lambda: "Messages waiting: 1" in site.client.get("/status/").text, "the message")
    redis.kill()
    redis.start()
    start(Worker, site.environment)
    assert site.outcome() == FINISHED_ONCE


def test_postgresql_restarts_during_a_run(start, site_with):
    postgres = start(Postgres)
    site = site_with(CVPWEB_DATABASE_URL=postgres.new_database(), CVPWEB_RUN_LEASE="8")
    start(Worker, site.environment)
    run = site.start_slow_run().path
    site.wait_for_sweep()
    postgres.kill()
    assert site.client.get("/healthz").status == 503
    assert "The database is not answering" in site.client.get(run).text
    postgres.start()
    assert site.outcome() == FINISHED_ONCE
    assert "The plan at each profit floor" in site.client.get(run).text


def test_connections_are_kept_between_runs_and_replaced_after_a_restart(start, site_with, redis):
    postgres = start(Postgres)
    site = site_with(CVPWEB_DATABASE_URL=postgres.new_database())
    worker = start(Worker, site.environment | {"PGAPPNAME": "worker"})

    def run(name):
        path = site.client.post(site.client.upload(name, EXAMPLE_COURSES.read_bytes()) + "run/").path
        wait_for(lambda: site.one(f"SELECT 1 FROM planning_studentplans WHERE run_id = {path.split('/')[2]}"), name)

    run("Before")
    wait_for(lambda: "succeeded" in worker.output, "the task to end")
    assert site.one("SELECT COUNT(*) FROM pg_stat_activity WHERE application_name = 'worker'") == (1,)
    for program in (postgres, redis):
        program.kill()
        program.start()
    run("After")
    assert site.one("SELECT MAX(attempts) FROM planning_run") == (1,)
    assert "OperationalError" not in worker.output
