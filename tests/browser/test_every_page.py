"""Accessibility, and fit on a laptop and a phone."""

import pytest

from scripts.harness.browser import create_administrator
from tests.support import registrars
from tests.support.browsing import find_plans, follow, press, upload_file
from tests.support.builders import csv_of

SEMESTER = ("", "courses/1/", "settings/", "rates/", "bounds/", "bounds/upload/", "weights/", "runs/", "adoptions/")
SEMESTER += (
    "history/",
    "upload/",
    "what-if/",
    "what-if/1/",
    "what-if/1/promote/",
    "rules/",
    "report/",
    "classification/",
)
RUN = ("?page=1", "choose/?profit=0", "compare/", "plans/138/adopt/", "plans/134/break-even/?figure=safety")
SITE = (
    "/",
    "/upload/",
    "/semesters/new/",
    "/password/",
    "/status/",
    "/admin/",
    "/admin/planning/bound/?semester__id__exact=1",
)
SITE += tuple(f"/across/?show={part}" for part in ("verdict", "plans", "groups", "trend"))


def test_before_there_is_anything(page, server, faults, tmp_path):
    for path in ("/login/", server.setup_path):
        page.goto(server.url + path)
        faults()
    create_administrator(page, server)
    faults()
    page.goto(server.url + "/semesters/new/")
    page.get_by_label("Semester name").fill("Empty")
    page.keyboard.press("Enter")
    page.wait_for_url("**/semesters/1/")
    for path in ("", "bounds/", "plans/", "adoptions/", "report/", "what-if/", "rules/", "weights/", "../../across/"):
        page.goto(f"{server.url}/semesters/1/{path}")
        assert page.locator(".empty").count() == 1, path
    faults()
    for content in (registrars.AMERICAN, csv_of("A,3,2,1,1,4,100,10,0", "B,x,2,1,1,4,100,10,0")):
        (tmp_path / "courses.csv").write_bytes(content)
        follow(page, "Semesters")
        upload_file(page, tmp_path / "courses.csv")
        faults()


@pytest.mark.parametrize("part", ["semester", "run", "site"])
def test_with_the_example(home, server, faults, part):
    press(home, "Try the example")
    find_plans(home)
    run = home.url
    press(home, "Adopt the recommended plan")
    if part == "semester":
        home.goto(server.url + "/semesters/1/what-if/new/?fee=-30")
        press(home, "Save and run")
    if part == "run":
        home.goto(run + "own/")
        home.get_by_label("Sessions for 1-2 students, PhD, Specialised").fill("8")
        press(home, "Check this plan")
        faults()
    start, paths = {
        "semester": (server.url + "/semesters/1/", SEMESTER),
        "run": (run, RUN),
        "site": (server.url, SITE),
    }[part]
    for path in paths:
        assert home.goto(start + path).ok, path
        faults()
