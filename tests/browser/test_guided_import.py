from tests.support import registrars
from tests.support.browsing import choose, find_plans, follow, press, sees, upload_file
from tests.support.builders import DATA, csv_of


def test_a_registrars_file_reaches_a_front_and_is_recognised_next_time(home, tmp_path):
    export = tmp_path / "spring.csv"
    export.write_bytes(registrars.AMERICAN)
    upload_file(home, export)
    choose(home, "Column for Teacher's degree", "Course level")
    home.get_by_label("Graduate (1×)", exact=True).select_option("PhD")
    home.get_by_label("One value for Teacher's degree").select_option("MSc")
    home.get_by_label("One value for Category").select_option("Specialised/main")
    home.get_by_label("One value for Approved sessions").fill("6")
    choose(home, "Source of Wage", "Rate table")
    press(home, "Continue")
    home.get_by_label("Wage, MSc").fill("60")
    home.get_by_label("Wage, PhD").fill("80")
    press(home, "Continue")
    sees(home, "Cancelled")
    home.get_by_label("Semester name").fill("Spring term")
    home.get_by_label("Title in row 2").fill("Old maps")
    follow(home, "Left out (5)")
    sees(home, "Variable units")
    press(home, "Save 3 courses")
    sees(home, "Old maps")
    assert "Spring term" in home.title()
    sees(home, "$11,802.40")
    find_plans(home)
    sees(home, "All 31 best plans")

    export.write_bytes(registrars.AMERICAN.replace(b"Maps,30,4", b"Old maps,30,5"))
    follow(home, "Courses")
    follow(home, "Upload again")
    home.get_by_label("Choose a file").set_input_files(export)
    press(home, "Continue")
    sees(home, "1 changed")


def test_leaving_duplicates_out_keeps_an_edit(home, tmp_path):
    row = "A,3,2,1,1,4,100,10,0"
    (tmp_path / "spring.csv").write_bytes(csv_of(row, row, "B,3,2,1,1,4,100,10,0"))
    upload_file(home, tmp_path / "spring.csv")
    home.get_by_label("Course in row 4").fill("Rivers")
    press(home, "Leave the duplicates out")
    press(home, "Save 2 courses")
    sees(home, "Rivers")


def test_the_match_page_fits_a_screen_and_a_question_follows(home, faults):
    upload_file(home, DATA / "unknown/08_crosslist_total.csv")
    card = home.locator("#match .card").bounding_box()
    assert card["y"] + card["height"] <= home.viewport_size["height"]
    home.get_by_text("Leave rows out", exact=True).click()
    choose(home, "Leave rows out by column", "Subj")
    assert home.get_by_label("LAM (2×)").is_visible()
    home.get_by_label("One value for Teacher's degree").select_option("MSc")
    home.get_by_label("One value for Category").select_option("Specialised/main")
    for name, value in {"Approved sessions": "8", "Fee": "500", "Wage": "60"}.items():
        home.get_by_label(f"One value for {name}", exact=True).fill(value)
    press(home, "Continue")
    faults()
    home.get_by_label("Taught together: 1 small class").check()
    press(home, "Continue")
    sees(home, "1 small class to plan")
