"""A real server, seen over HTTP and through its database."""

import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg

from planning.domain.model.scheme import Scheme
from scripts.harness.client import Client
from scripts.harness.processes import wait_for
from tests.support.builders import EXAMPLE_COURSES, csv_of


class Site:
    def __init__(self, server, environment, headers=None):
        self.server, self.environment = server, environment
        self.client = Client(server.url, headers)
        self.client.create_administrator(server.setup_path)

    def connect(self, **options):
        if url := self.environment.get("CVPWEB_DATABASE_URL"):
            return psycopg.connect(url)
        return closing(sqlite3.connect(Path(self.environment["CVPWEB_DATA_DIR"]) / "cvpweb.sqlite3", **options))

    def one(self, query):
        with self.connect() as connection:
            return connection.execute(query).fetchone()

    def start_quick_run(self):
        return self.client.post(self.client.upload("Quick", EXAMPLE_COURSES.read_bytes()) + "run/")

    def start_slow_run(self):
        """Wide bounds under the fairness rule take thousands of solves."""
        rows = (
            f"{group.id},1,{3 * group.band - 1},{group.degree},{group.category},2,9000,{100 + index * 37 % 101},0"
            for index, group in enumerate(Scheme().groups())
        )
        semester = self.client.upload("Slow", csv_of(*rows))
        uppers = {f"upper-{group.id}": 130 for group in Scheme().groups()}
        rules = {"size_rule": "on", "degree_rule": "on", "degree_gap": 3}
        return self.client.post(semester + "bounds/", {**uppers, **rules, "run": ""})

    def wait_for_sweep(self):
        wait_for(lambda: self.one("SELECT 1 FROM planning_run WHERE state = 'running' AND progress > 0"), "the sweep")

    def outcome(self):
        """Of the only run, once it has ended: its state, whether it is complete, and how many fronts are stored."""
        query = "SELECT state, complete FROM planning_run WHERE state NOT IN ('queued', 'running')"
        state, complete = wait_for(lambda: self.one(query), "the run to end", seconds=180)
        assert self.one("SELECT COUNT(*) FROM planning_run") == (1,)
        return state, bool(complete), self.one("SELECT COUNT(*) FROM planning_runfront")[0]

    @property
    def attempts(self):
        return self.one("SELECT attempts FROM planning_run")[0]


FINISHED_ONCE = ("done", True, 1)
