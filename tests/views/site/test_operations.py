"""Proxies' headers, a full disk and the daily backups."""

import errno
import mmap
import os
import sqlite3
import time
from contextlib import closing

import psycopg
import pytest
from django.db import OperationalError
from django.test import Client
from django.urls import reverse

from cvpweb.proxies import visitor_address
from planning.domain.common.errors import PlanningError
from planning.models import Run, RunFront
from planning.services import example
from planning.services.plans.runs import request_run
from planning.services.queue.execution import execute_run
from planning.services.site import backups, daily_backups, disk
from tests.support.site import text_of

DAY = 24 * 60 * 60


@pytest.fixture(autouse=True)
def own_folder(settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(disk, "_last_refusal", mmap.mmap(-1, 8))


@pytest.mark.parametrize(
    ("forwarded_for", "proxies", "address"),
    [
        ("192.0.2.1", 0, "10.0.0.1"),
        ("", 1, "10.0.0.1"),
        ("198.51.100.9, 192.0.2.1", 1, "192.0.2.1"),
        ("198.51.100.9, 192.0.2.1:5000, 10.0.0.2", 2, "192.0.2.1"),
        ("192.0.2.1", 3, "192.0.2.1"),
        ("[2001:DB8::1]:5000", 1, "2001:db8::1"),
        ("2001:db8::1", 1, "2001:db8::1"),
        ('"[fe80::1%eth0]"', 1, "fe80::1"),
        ("::ffff:192.0.2.1", 1, "192.0.2.1"),
        ("198.51.100.9, unknown", 1, "10.0.0.1"),
        ("unknown, 10.0.0.2", 2, "10.0.0.2"),
    ],
)
def test_the_visitor_s_address(forwarded_for, proxies, address):
    assert visitor_address("10.0.0.1", forwarded_for, proxies) == address


@pytest.mark.parametrize(
    ("origin", "words"),
    [
        ("https://localhost", "must set CVPWEB_HTTPS=true"),
        ("http://localhost:81", "came from http://localhost:81, but the server sees itself at http://localhost."),
        ("null", "The browser did not confirm"),
        ("http://localhost", "That form has expired"),
    ],
)
def test_a_wrong_origin_is_not_an_expired_form(db, origin, words):
    page = Client(enforce_csrf_checks=True).post("/login/", headers={"Origin": origin, "Host": "localhost"})
    assert (page.status_code, words in text_of(page)) == (403, True)


def test_an_unknown_host_names_the_setting(client):
    assert "CVPWEB_ALLOWED_HOSTS" in text_of(client.get("/login/", headers={"Host": "plans.example.edu"}))


def fill_sqlite(*_arguments, **_options):
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("PRAGMA max_page_count = 2")
        try:
            database.execute("CREATE TABLE large AS SELECT zeroblob(100000)")
        except sqlite3.Error as error:
            raise OperationalError from error


def fill_postgresql(**_options):
    raise OperationalError from psycopg.errors.DiskFull()


def fill_temporary_folder(**_options):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("fill", [fill_sqlite, fill_postgresql, fill_temporary_folder])
def test_a_refused_write_is_called_a_full_disk_everywhere(web, monkeypatch, fill):
    assert web.get("/healthz").json() == {"status": "ok"}
    monkeypatch.setattr(example, "add_example", fill)
    web.raise_request_exception = False
    page = web.post(reverse("add_example"))
    assert (page.status_code, "The server's disk is full" in text_of(page)) == (507, True)
    health = web.get("/healthz")
    assert (health.status_code, health.json()) == (503, {"status": "disk full"})
    assert "Full: changes cannot be saved" in text_of(web.get("/status/"))
    monkeypatch.setattr(disk, "_REMEMBER_SECONDS", 0)
    assert web.get("/healthz").status_code == 200


@pytest.mark.parametrize(("free", "health", "words"), [(0, 503, "Full: changes"), (50 * 1024**2, 200, "Nearly full")])
def test_a_full_disk_shows_before_anyone_writes(web, monkeypatch, free, health, words):
    monkeypatch.setattr(disk, "free_bytes", lambda: free)
    assert web.get("/healthz").status_code == health
    assert words in text_of(web.get("/status/"))


def test_a_result_that_does_not_fit_says_so(semester, user, monkeypatch):
    monkeypatch.setattr(RunFront, "save", fill_sqlite)
    execute_run(request_run(semester=semester, user=user).pk)
    run = Run.objects.get()
    assert (run.state, "disk is full" in run.error) == ("failed", True)


def old_file(name, days):
    path = backups.dated_path("any").with_name(name)
    path.write_bytes(b"old")
    os.utime(path, (time.time() - days * DAY,) * 2)


@pytest.mark.django_db(transaction=True)
def test_one_backup_a_day_and_the_last_few_are_kept(web, semester, settings, monkeypatch):
    settings.DAILY_BACKUPS = 3
    for days in (2, 3, 4):
        old_file(f"cvpweb-daily-{days}.zip", days)
    old_file("cvpweb-before-upgrade-9.zip", 9)
    old_file("abandoned.partial", 2)
    assert "Overdue" in text_of(web.get("/status/"))
    with monkeypatch.context() as patch:
        patch.setattr(disk, "free_bytes", lambda: 2 * 1024**2)
        with pytest.raises(PlanningError, match="too little room"):
            daily_backups.back_up_if_due()
    made = daily_backups.back_up_if_due()
    assert daily_backups.back_up_if_due() is None
    kept = {made.name, "cvpweb-daily-2.zip", "cvpweb-daily-3.zip", "cvpweb-before-upgrade-9.zip"}
    assert {path.name for path in backups.folder().iterdir()} == kept
    status = text_of(web.get("/status/"))
    assert (made.name in status, "Overdue" in status) == (True, False)


def test_no_backup_of_an_empty_site(web):
    assert daily_backups.back_up_if_due() is None
    assert "None yet" in text_of(web.get("/status/"))


def test_backups_can_be_turned_off(web, semester, settings):
    settings.DAILY_BACKUPS = 0
    assert daily_backups.back_up_if_due() is None
    assert "Daily backups are turned off" in text_of(web.get("/status/"))
