"""Merging, from the curve to the report, on a synthetic listing."""

from pathlib import Path

from playwright.sync_api import expect

from planning.domain.model.scheme import Scheme
from planning.example.merging import sectioned_listing
from planning.exporting.section_files import sections_csv
from scripts.harness.browser import wait_for_charts
from tests.support.browsing import click_point, find_plans, follow, press, sees, upload_file


def test_merges_are_found_decided_applied_and_reported(home, faults, tmp_path):
    (tmp_path / "spring.csv").write_bytes(sections_csv(sectioned_listing(40), Scheme()))
    upload_file(home, tmp_path / "spring.csv")
    press(home, "Save 40 courses")
    follow(home, "See what merging would gain")
    press(home, "Find the best merges")
    sees(home, "more sessions in the classes that stay")
    faults()
    with home.expect_navigation():
        click_point(home, 1, "merges")
    sees(home, "Merging 1 class moves 1 student")
    home.locator(".merge a").first.click()
    faults()
    home.get_by_label("Reason", exact=True).select_option("New programme")
    press(home, "Keep it")
    wait_for_charts(home)
    press(home, "Apply 1 action")
    sees(home, "1 action was applied")
    home.get_by_role("button", name="Undo", exact=True).wait_for()
    find_plans(home)
    follow(home, "Report")
    sees(home, "Classes that merge or close")
    sees(home, "Merging 1 class moves 1 student")


def test_doubtful_merges_joins_and_the_cost_of_keeping(home, faults):
    upload_file(home, Path(__file__).parents[1] / "data/merging/doubtful.csv")
    press(home, "Save 9 courses")
    follow(home, "See what merging would gain")
    press(home, "Find the best merges")
    sees(home, "3 doubtful merges")
    faults()
    press(home, "Join")
    follow(home, "Different titles (2)")
    press(home, "Accept all 2")
    sees(home, "2 of these merges are doubtful")
    follow(home, "NET 101 Knots")
    home.get_by_label("Reason", exact=True).select_option("New programme")
    press(home, "Keep it")
    follow(home, "Kept (1)")
    home.get_by_role("link", name="Work it out").click()
    expect(home.locator("#staying tbody td").last).to_have_text("360")
