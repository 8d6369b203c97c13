import csv
import sys
from decimal import Decimal
from pathlib import Path

from playwright.sync_api import expect

from scripts.environment import ROOT, VENV
from scripts.harness.browser import create_administrator, wait_for_charts
from scripts.harness.processes import CVPWEB, Server
from tests.support.browsing import click_point, follow, press, sees, upload_file
from tests.support.builders import EXAMPLE_BOUNDS, EXAMPLE_COURSES

# Outside .venv, the start script would install a second environment.
START = (sys.executable, str(ROOT / "scripts/start.py")) if Path(sys.prefix).resolve() == VENV else (*CVPWEB, "start")


def test_first_start_to_adopted_plan(page, start, environment):
    server = start(Server, environment, START)
    create_administrator(page, server)
    expect(page.get_by_role("button", name="Try the example")).to_be_visible()

    upload_file(page, EXAMPLE_COURSES)
    press(page, "Save 137 courses")
    follow(page, "Bounds")
    follow(page, "Upload bounds")
    page.get_by_label("Choose a file").set_input_files(EXAMPLE_BOUNDS)
    press(page, "Continue")
    press(page, "Save")

    page.get_by_label("Minimum for 1-2 students, PhD, Laboratory/workshop").fill("11")
    press(page, "Save")
    sees(page, "needs at least 11 sessions")
    page.get_by_label("Minimum for 1-2 students, PhD, Laboratory/workshop").fill("3")
    press(page, "Save and find the best plans")
    wait_for_charts(page)
    sees(page, "20 more sessions, for 16.9 million")
    assert page.locator(".modebar-btn[data-title*='hare'], .modebar-btn[data-title*='loud']").count() == 0

    click_point(page, 30)
    sees(page, "30 more sessions, for")
    follow(page, "By course")
    sees(page, "MAJ-101")
    page.get_by_text("How it was chosen").click()
    page.get_by_role("link", name="Plan 3").focus()
    page.keyboard.press("Enter")
    sees(page, "24 more sessions, for")
    assert page.evaluate("document.getElementById('front').data.find(trace => trace.uid === 'selected').x") == [138]

    press(page, "Adopt the recommended plan")
    sees(page, "Its profit is 119,729,402")
    sees(page, "1,412 sessions to 137 classes with 615 students.")
    with page.expect_download() as download:
        follow(page, "Download CSV")
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert len(rows) == 137
    assert sum(Decimal(row["Profit"]) for row in rows) == 119729402

    follow(page, "Bounds")
    page.get_by_label("Maximum for 6-9 students, MSc, Basic/general").fill("16")
    press(page, "Save")
    follow(page, "Plans")
    sees(page, "Out of date")
    follow(page, "Semesters")
    sees(page, "Adopted, since edited")
