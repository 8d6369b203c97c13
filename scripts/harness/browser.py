"""Headless Chromium."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import sync_playwright

from scripts.harness.client import PASSWORD
from scripts.harness.processes import NotInstalledError, Server

LAPTOP = {"width": 1366, "height": 800}
PHONE = {"width": 375, "height": 740}
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_CHARTS_FILL_THEIR_BOXES = """() => [...document.querySelectorAll("[data-figure]")].every((box) => {
    const drawn = box.querySelector(".main-svg")?.getAttribute("width");
    return !box.checkVisibility() || Math.abs(drawn - box.clientWidth) <= 1;
})"""


@contextmanager
def open_page() -> Iterator[Any]:
    program = os.environ.get("CVPWEB_CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    if not program:
        raise NotInstalledError("Install Chromium (apt install chromium), or set CVPWEB_CHROMIUM to a Chrome program")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_FLAGS)
        try:
            yield browser.new_page(viewport=LAPTOP)
        finally:
            browser.close()


def create_administrator(page: Any, server: Server) -> None:
    page.goto(server.url + server.setup_path)
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    page.wait_for_url(server.url + "/")


def wait_for_charts(page: Any) -> None:
    page.locator("[data-figure]").first.wait_for(state="attached")
    page.locator("[data-figure]:not([data-drawn])").first.wait_for(state="detached")
    # Plotly follows a change of size a moment later, and every point moves when it does.
    page.wait_for_function(_CHARTS_FILL_THEIR_BOXES)
