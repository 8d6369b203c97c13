"""From a semester with no history to odds and a range, on synthetic terms."""

from tests.support.browsing import find_plans, follow, press, sees, upload_file
from tests.support.forecast import as_csv, last_year, listing, plain_term
from tests.views.forecast.conftest import CODES, SIZES


def test_from_no_history_to_odds_and_a_range(home, faults, tmp_path):
    (tmp_path / "autumn.csv").write_bytes(listing(SIZES, codes=CODES))
    upload_file(home, tmp_path / "autumn.csv")
    home.locator("main button.primary").first.click()
    follow(home, "How to get a forecast")
    for back in (1, 2):
        (path := tmp_path / f"past {back}.csv").write_bytes(as_csv(plain_term(last_year(back))))
        follow(home, "Upload a past term")
        home.get_by_label("Choose a file").set_input_files(path)
        press(home, "Save the term")
    sees(home, "63% below")
    faults()
    follow(home, "Back to the courses")
    follow(home, "fills in about 7 of 10 cases")
    home.get_by_text("The like cases").click()
    sees(home, "This class would end with")
    follow(home, "Back to the courses")
    find_plans(home)
    sees(home, "When enrolment ends, in 8 of 10 cases")
