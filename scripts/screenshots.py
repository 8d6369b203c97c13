"""Retake the pictures in docs/images from the synthetic example: python -m scripts.screenshots"""

import gettext
import tempfile
from dataclasses import dataclass
from typing import Any

from scripts.environment import ROOT
from scripts.harness.browser import create_administrator, open_page, wait_for_charts
from scripts.harness.processes import Server, clean_environment

_EXPORT = b"""\
Code,Title,Credits,Capacity,Enrolled,Status,Tuition
GEO 110,Maps,3,30,4,Open,$400.00
GEO 120,Towns,3,30,25,Open,$400.00
GEO 130,Coasts,2,20,3,Cancelled,$400.00
GEO 610,Rivers,2,12,7,Open,$520.00
"""
# Synthetic, in the shape of Golestan's list of offered courses.
_GOLESTAN = """\
شماره و گروه درس,نام درس,کل,نوع درس,ظرفیت,ثبت نام شده,نام استاد
1111001_01,نقشه‌خوانی,3,تخصصی,30,4,استاد 1
1111002_01,جغرافیای شهری,3,تخصصی,30,25,استاد 2
1111003_01,ریاضی عمومی,2,پایه,20,3,استاد 2
1111004_01,آزمایشگاه خاک,1,آزمایشگاه,12,7,استاد 3
""".encode()


@dataclass
class Tour:
    """Finds everything by its English words, in whichever language the page is."""

    page: Any
    folder: str
    words: gettext.NullTranslations

    def go(self, role: str, name: str) -> None:
        self.page.get_by_role(role, name=self.words.gettext(name), exact=True).first.click()
        self.page.wait_for_load_state()

    def take(self, name: str, height: int = 800, *, charts: bool = True) -> None:
        self.page.set_viewport_size({"width": 1280, "height": height})
        if charts:
            wait_for_charts(self.page)
        self.page.mouse.move(0, 0)
        self.page.wait_for_timeout(600)
        self.page.screenshot(path=ROOT / self.folder / f"{name}.png")

    def take_main_steps(self, listing: bytes) -> None:
        self.go("link", "Upload courses")
        self.page.locator("[type=file]").set_input_files(
            {"name": "spring.csv", "mimeType": "text/csv", "buffer": listing}
        )
        self.go("button", "Continue")
        self.take("match", charts=False)
        self.go("link", "Semesters")
        self.go("button", "Try the example")
        self.go("link", "Bounds")
        self.take("bounds", 878, charts=False)
        self.go("button", "Save and find the best plans")
        self.take("plans", 1230)

    def take_merging(self) -> None:
        self.go("link", "Semesters")
        # Without its number, whose digits follow the language.
        name = self.words.gettext("Sections to merge %(number)d").replace("%(number)d", "").strip()
        self.page.get_by_role("link", name=name).first.click()
        self.go("link", "Merging")
        self.go("button", "Find the best merges")
        self.take("merging", 1420)


def take_english(page: Any) -> None:
    tour = Tour(page, "docs/images", gettext.NullTranslations())
    tour.take_main_steps(_EXPORT)
    tour.go("link", "Break-even")
    page.get_by_text("Break-even enrolment").first.click()
    tour.take("break-even", 1160)
    tour.page.locator(".tools summary").click()
    tour.go("link", "What-if")
    page.get_by_label("Wages").fill("10")
    tour.take("what-if", 780)
    tour.page.locator(".tools summary").click()
    tour.go("link", "Cost of rules")
    tour.go("button", "Compare each rule alone")
    tour.take("rules", 765)
    tour.take_merging()


def take_persian(page: Any) -> None:
    page.set_extra_http_headers({"Accept-Language": "fa"})
    page.reload()
    tour = Tour(page, "docs/images/fa", gettext.translation("django", ROOT / "planning/locale", ["fa"]))
    tour.take_main_steps(_GOLESTAN)
    tour.go("button", "Adopt the recommended plan")
    tour.go("link", "Report for the council")
    tour.take("report", 1140)
    tour.take_merging()


if __name__ == "__main__":
    for take_all in (take_english, take_persian):
        with (
            tempfile.TemporaryDirectory() as folder,
            Server(clean_environment(CVPWEB_DATA_DIR=folder)) as server,
            open_page() as browser_page,
        ):
            create_administrator(browser_page, server)
            take_all(browser_page)
