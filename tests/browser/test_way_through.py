"""How much a person does between the dashboard and an adopted plan."""

import pytest

from tests.support.browsing import choose, find_plans, press, sees, upload_file
from tests.support.builders import EXAMPLE_COURSES

# Synthetic, with the quirks of a real listing: a row for each meeting, cross-listings, ranges of credits, individual
# study, and a column of fees that is not tuition. It has no degree, fee, wage or sessions.
RAW = """\
Subj,#,Title,Comp Numb,Sec,Lec Lab,Max Enrollment,Current Enrollment,\
Start Time,End Time,Days,Credits,Bldg,Room,Instructor,Fees,XListings
GEO,110,Maps,901,A,LEC,30,4,08:30,09:20,M W,3,HALL,1,Teacher A,,
GEO,110,Maps,901,A,LEC,30,4,10:00,11:00,F,3,HALL,2,Teacher A,,
GEO,210,Rivers,902,A,LEC,20,3,12:00,13:15,T R,3,HALL,1,Teacher B,,903
ENV,210,Rivers,903,A,LEC,20,4,12:00,13:15,T R,3,HALL,1,Teacher B,,902
GEO,120,Towns,904,A,LEC,40,31,14:00,15:15,T R,3,HALL,3,Teacher A,,
GEO,130,Soils,905,A,LAB,12,2,14:00,17:00,W,1,HALL,4,Teacher C,25,
GEO,140,Ice,906,A,SEM,15,8,16:00,17:15,M W,3,HALL,5,Teacher C,,
GEO,150,Deserts,907,A,LEC,30,0,09:00,10:15,T R,3,HALL,3,Teacher B,,
GEO,391,Thesis,908,A,TD,5,1,TBA,,,1 to 18,,,Teacher A,,
GEO,392,Independent Study,909,A,IS,5,1,TBA,,,3,,,Teacher A,,
GEO,392,Independent Study,910,B,IS,5,1,TBA,,,3,,,Teacher B,,
GEO,392,Independent Study,911,C,IS,5,1,TBA,,,3,,,Teacher C,,
"""

# The browser does the counting, so that no helper of the tests can hide a step. Choosing the file is a click.
COUNTER = """
const note = (step) => (sessionStorage.steps = `${sessionStorage.steps ?? ""}${step}\\n`);
addEventListener("click", ({ target }) => target.matches("label") || note("click"), true);
addEventListener("input", ({ target }) => {
  if (target.type === "file") note("click");
  else if (!target.matches("[type=checkbox], [type=radio]")) note(`field ${target.name || target.dataset.fills}`);
}, true);
"""


@pytest.fixture
def effort(home):
    """Gives the clicks and the fields since the dashboard."""
    home.add_init_script(COUNTER)
    home.reload()

    def count():
        steps = home.evaluate("sessionStorage.steps").splitlines()
        return steps.count("click"), len(set(steps) - {"click"})

    return count


def adopt(page):
    page.locator(".hero").get_by_role("button", name="Adopt the").click()
    page.wait_for_url("**/adoptions/")


def test_a_clean_file_takes_six_clicks(home, effort):
    upload_file(home, EXAMPLE_COURSES)
    press(home, "Save 137 courses")
    find_plans(home)
    adopt(home)
    sees(home, "to 137 classes with 615 students")
    assert effort() == (6, 0)


def test_a_raw_listing_takes_nine_clicks_and_eight_fields(home, effort, tmp_path):
    (tmp_path / "autumn.csv").write_text(RAW)
    upload_file(home, tmp_path / "autumn.csv")
    home.get_by_label("One value for Teacher's degree").select_option("PhD")
    home.get_by_label("One value for Category").select_option("Specialised/main")
    home.get_by_label("One value for Fee", exact=True).fill("500")
    home.get_by_label("One value for Wage", exact=True).fill("60")
    choose(home, "Source of Approved sessions", "Rate table")
    press(home, "Continue")
    for band, sessions in {"1-2": "4", "3-5": "6", "6-9": "8"}.items():
        home.get_by_label(f"Approved sessions for {band} students", exact=True).fill(sessions)
    press(home, "Continue")
    press(home, "Leave the ticked ones out")
    press(home, "Save 4 courses")
    find_plans(home)
    adopt(home)
    sees(home, "to 4 classes with 21 students")
    assert effort() == (9, 8)
