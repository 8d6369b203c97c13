import io
import unicodedata

from pypdf import PdfReader

from scripts.harness.browser import wait_for_charts
from tests.support.browsing import find_plans, follow, open_study, press, sees, upload_file
from tests.support.builders import csv_of


def test_sliders_a_scenario_and_both_studies(home):
    press(home, "Try the example")
    find_plans(home)
    open_study(home, "What-if")
    wait_for_charts(home)
    home.get_by_label("Fees").fill("10")
    sees(home, "+58,434,740")
    home.wait_for_function("() => document.getElementById('slid-chart').data.length === 2")
    press(home, "Keep as a scenario…")
    home.get_by_label("Name").fill("<a href='x'>Dearer</a>")
    home.get_by_label("Size rule").select_option("Off")
    press(home, "Save and run")
    sees(home, "The scenarios side by side")
    wait_for_charts(home)
    assert home.locator("#overlay .legendtext").all_text_contents() == ["As it is", "<a href='x'>Dearer</a>"]

    open_study(home, "Cost of rules")
    press(home, "Compare each rule alone")
    sees(home, "Degree rule alone")
    sees(home, "Up to 2 sessions at the same profit")
    open_study(home, "Across semesters")
    sees(home, "Over 7 semesters")
    for part in ("Groups", "Trend", "Verdict"):
        follow(home, part)
        wait_for_charts(home)
    with home.expect_download() as download:
        follow(home, "Download Excel")
    assert download.value.suggested_filename == "across-semesters.xlsx"

    follow(home, "Semesters")
    follow(home, "Synthetic 1")
    open_study(home, "What-if")
    follow(home, "Make it real…")
    press(home, "Change the semester")
    sees(home, "1,875,310.8")


def test_the_printed_report(home, tmp_path):
    (tmp_path / "Spring.csv").write_bytes(csv_of("کارگاه,3,2,1,1,4,900,40,0.2", "Maps,2,7,2,3,9,700,60,0.2"))
    upload_file(home, tmp_path / "Spring.csv")
    press(home, "Save 2 courses")
    find_plans(home)
    press(home, "Adopt the marked plan")
    follow(home, "Report for the council")
    wait_for_charts(home)
    pages = PdfReader(io.BytesIO(home.pdf(prefer_css_page_size=True))).pages
    text = unicodedata.normalize("NFKC", " ".join(page.extract_text() for page in pages))
    assert 2 <= len(pages) <= 4
    assert "Provost" in pages[0].extract_text()
    assert all(words in text for words in ("Adopted by admin", "Assumptions", "Best plans", "All costs"))
    assert "Print or save" not in text
    # Readers of a PDF differ on the order in which they return right-to-left letters.
    assert set("کارگاه") <= set(text)
