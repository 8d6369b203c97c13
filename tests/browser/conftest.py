from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError

from scripts.harness.browser import LAPTOP, PHONE, create_administrator, open_page, wait_for_charts

PHONE_FAULTS = Path(__file__).with_name("phone_faults.js").read_text("utf-8")


@pytest.fixture
def page(start):
    """A page whose test fails on any console error."""
    page = start(open_page)
    errors = []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("dialog", lambda dialog: dialog.accept())
    page.errors = errors
    yield page
    assert errors == []


@pytest.fixture
def home(page, server):
    """Logged in as the administrator, at the empty dashboard."""
    create_administrator(page, server)
    return page


def phone_faults(page):
    """Plotly moves its labels a moment after it has changed its size, so a fault must last."""
    if page.locator("[data-figure]").count():
        wait_for_charts(page)
    for _attempt in range(10):
        if not (found := page.evaluate(PHONE_FAULTS)):
            break
        page.wait_for_timeout(300)
    return found


@pytest.fixture
def faults(page):
    """Checks the page as it stands, on a laptop and on a phone. The test fails with all that was found."""
    found = []

    def check():
        if page.locator("[data-figure]").count():
            wait_for_charts(page)
        serious = Axe().run(page, options={"resultTypes": ["violations"], "iframes": False}).response["violations"]
        found.extend(
            (page.url, violation["id"], violation["nodes"][0]["html"][:200])
            for violation in serious
            if violation["impact"] in ("serious", "critical")
        )
        for size in (PHONE, LAPTOP):
            page.set_viewport_size(size)
            try:
                page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth", timeout=5000)
            except PlaywrightTimeoutError:
                found.append((page.url, "too wide", size))
            if size is PHONE:
                found.extend((page.url, fault) for fault in phone_faults(page))

    yield check
    assert not found, "\n".join(map(str, found))
