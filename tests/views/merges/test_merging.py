"""Finding, deciding, applying and undoing merges, on a synthetic listing."""

import csv
import io
from decimal import Decimal

import openpyxl
import pytest
from django.core.management import call_command

from planning.models import Change, MergeDecision, Run, Semester, TeacherRecord, User
from planning.services.merges.runs import Merging
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from planning.services.queue import dispatch
from tests.support.site import confirm, edit, fields_of, finished_run, submit, text_of, upload

HEADER = "Course,Section ID,Code,Capacity,Department,Teacher,Students,Units,Degree,Category,Sessions,Fee,Wage,Overhead"
ROWS = {
    "KIT-A": "KIT,20,Food,Teacher 01,12",
    "KIT-B": "KIT,20,Food,Teacher 02,2",
    "KIT-C": "KIT,14,Food,Teacher 03,11",
    "MOS-A": "MOS,20,Arts,Teacher 04,8",
    "MOS-B": "MOS,5,Arts,Teacher 05,3",
    "ONE-A": "ONE,20,Arts,Teacher 06,1",
    "TWO-A": "TWO,20,Food,Teacher 07,7",
    "SIX-A": "SIX,20,Food,Teacher 08,4",
}


def listing(**changes):
    rows = {name: changes.get(name.replace("-", "_"), row) for name, row in ROWS.items()}
    lines = [f"{name},{name},{row},3,MSc,Basic,6,400,50,20%" for name, row in rows.items() if row]
    return "\n".join([HEADER, *lines]).encode()


def upload_listing(web, semester=None, **changes):
    page = upload(web, listing(**changes), semester, **({} if semester else {"name": "Autumn"}))
    confirm(web, page if "/review/" in page.request["PATH_INFO"] else submit(web, page))
    return Semester.objects.get()


class Page:
    def __init__(self, web, semester):
        self.web, self.pk, self.url = web, semester.pk, f"/semesters/{semester.pk}/merging/"

    @property
    def semester(self):
        return Semester.objects.get(pk=self.pk)

    def id(self, name):
        return self.semester.sections.get(name=name).pk

    def press(self, **button):
        return self.web.post(f"{self.url}decide/", button, follow=True)

    def decide(self, verdict, mover, host=None):
        return self.press(**{verdict: f"{self.id(mover)}-{self.id(host) if host else ''}"})

    def apply(self):
        page = self.press()
        return self.press(apply=page.context["point_students"], variant=fields_of(page)["variant"])

    def text(self, query=""):
        return text_of(self.web.get(self.url + query))


def actions(response):
    return {row.step.mover.name: row.step.host and row.step.host.name for row in response.context["rows"]}


@pytest.fixture
def page(web):
    page = Page(web, upload_listing(web))
    edit(web, page.url)
    # Six sessions for every class, so that the gains can be worked out by hand.
    edit(web, page.url, {"at": "18"})
    return page


def test_the_page_leads_with_the_answer_and_shows_the_working(page):
    assert "2 small classes fit into the free seats" in text_of(page.web.get(page.semester.get_absolute_url()))
    text = page.text("?students=2")
    # 3 × 50 × 6 in wages, less 10% of 2 × 3 × 400. A session of any one class costs 150.
    assert "Merging 1 class moves 2 students and frees 660. That pays for" in text
    assert "Wages saved: 3 units × 50 × 6 sessions 900 Less the income assumed lost: 10% of 2,400 240" in text
    assert "Stops paying if 38% of its students leave" in text
    assert "We do not know the students' timetables" in text
    assert "No other section (3)" in text


def test_the_rest_is_solved_again_around_rejections_and_actions_added_by_hand(page):
    assert actions(page.decide("reject", "KIT-B", "KIT-A"))["KIT-B"] == "KIT-C"
    assert actions(page.decide("reject", "KIT-B", "KIT-C")) == {}
    assert "Rejected (1)" in page.text()
    # MOS-A then grows to full size: 900 − 360 − 10 × 150.
    by_hand = page.decide("accept", "MOS-B", "MOS-A")
    assert "Merging 1 class moves 3 students and costs 960." in text_of(by_hand)
    assert actions(page.decide("accept", "KIT-B", "KIT-A")) == {"MOS-B": "MOS-A", "KIT-B": "KIT-A"}
    assert Run.objects.count() == 1


@pytest.mark.parametrize(
    ("mover", "host", "message"),
    [
        ("MOS-A", "MOS-B", "That cannot be done with “MOS-A”. The other class has too few free seats."),
        ("KIT-B", "MOS-A", "is not a section of the same course"),
        ("KIT-A", "KIT-B", "It is no longer a small class."),
        ("ONE-A", None, "Closing is switched off."),
    ],
)
def test_an_action_that_breaks_a_rule_is_refused(page, mover, host, message):
    assert message in text_of(page.decide("accept", mover, host))
    assert not MergeDecision.objects.exists()


def test_keeping_a_class_needs_a_reason_and_shows_its_cost(page):
    url = f"{page.url}{page.id('KIT-B')}/"
    assert "Choose or type a reason" in text_of(edit(page.web, url))
    assert actions(edit(page.web, url, {"usual": "Needed to graduate"})) == {}
    assert "It is kept: Needed to graduate. Keeping it costs 660" in text_of(page.web.get(url))
    upload_listing(page.web, page.semester)
    assert page.semester.sections.get(name="KIT-B").keep == "Needed to graduate"
    assert "KIT-B" in actions(page.web.post(url, {"lift": ""}, follow=True))


def test_closing_is_off_until_switched_on_and_names_an_only_section(page):
    shown = edit(page.web, page.url, {"allow_closing": "on", "close_loss": "50"})
    assert actions(shown)["ONE-A"] is None
    assert "One closing removes a course's only remaining section." in text_of(shown)
    page.apply()
    assert "Take them back before you switch closing off" in text_of(edit(page.web, page.url, {"allow_closing": None}))
    assert page.semester.merge_terms.allow_closing


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [("move_loss", "140%", "from 0 to 100"), ("close_loss", "most", "not a number"), ("cancel_fee", "-5", "negative")],
)
def test_bad_assumptions_are_refused_whole(page, field, typed, message):
    before = page.semester.merge_settings
    assert message in text_of(edit(page.web, page.url, {"allow_closing": "on", field: typed}))
    assert page.semester.merge_settings == before


def test_a_teacher_keeps_their_least_units(page):
    TeacherRecord.objects.create(name="Teacher 02", least_units=Decimal(3))
    assert actions(page.press()) == {}
    assert "A teacher's load (1)" in page.text()


def test_applying_adds_the_gain_and_undoing_makes_the_old_result_current(page, user):
    before = Result(finished_run(page.semester, user))
    assert "1 action was applied" in text_of(page.apply())
    after = Result(finished_run(page.semester, user))
    assert after.front.profits[0] == before.front.profits[0] + 660
    assert page.semester.sections.get(name="KIT-B").students == 2
    page.press(undo_all="")
    assert not Run.objects.get(pk=before.run.pk).is_out_of_date
    assert [(one.field, one.after[:10]) for one in Change.objects.filter(subject="KIT-B")] == [
        ("Undone", "Merge into"),
        ("Applied", "Merge into"),
    ]
    assert len(Result(Run.objects.get(pk=after.run.pk)).inputs.applied.merges) == 1


def test_nothing_is_applied_if_the_semester_changed_after_the_page_was_shown(page):
    seen = fields_of(page.web.get(page.url))["variant"]
    upload_listing(page.web, page.semester, KIT_B="KIT,20,Food,Teacher 02,1")
    assert "changed in the meantime" in text_of(page.press(apply=2, variant=seen))
    assert not MergeDecision.objects.exists()


@pytest.mark.parametrize(
    ("changes", "merged", "flag"),
    [
        ({"KIT_B": "KIT,20,Food,Teacher 02,3"}, 1, None),
        ({"KIT_B": "KIT,20,Food,Teacher 02,9"}, 0, "It no longer fits, so the plans leave it out. The other class has"),
        ({"KIT_B": "KIT,20,Food,Teacher 02,15"}, 0, "It is no longer a small class."),
        ({"KIT_A": None}, 0, "The other class is gone"),
        ({"KIT_B": None, "KIT_A": "KIT,20,Food,Teacher 01,14"}, 0, "may already have merged or closed it"),
        ({"KIT_B": "KIT,20,Food,Teacher 02,0"}, 0, "may already have merged or closed it"),
    ],
)
def test_applied_actions_survive_an_upload_or_are_flagged(page, changes, merged, flag):
    page.decide("accept", "KIT-B", "KIT-A")
    page.apply()
    semester = upload_listing(page.web, page.semester, **changes)
    assert len(semester.load_inputs().applied.merges) == merged
    assert (flag or "Merging 1 class moves 3 students") in page.text()
    assert ("no longer fits or has been made" in text_of(page.web.get(semester.get_absolute_url()))) == bool(flag)
    assert len(upload_listing(page.web, semester).load_inputs().applied.merges) == 1


def test_the_adoption_report_and_downloads_carry_the_actions_and_assumptions(page, user):
    edit(page.web, page.url, {"cancel_fee": "60"})
    page.decide("accept", "MOS-B", "MOS-A")
    page.apply()
    result = Result(finished_run(page.semester, user))
    plan = result.front[0]
    adoptions.adopt(result=result, plan=plan, user=user)
    base = f"/runs/{result.run.pk}/plans/{plan.ref}/"
    for url in (f"{base}report/", f"/semesters/{page.pk}/adoptions/"):
        text = text_of(page.web.get(url))
        assert "Merging 2 classes moves 5 students and costs 420." in text
        assert "assumed to lose 10% of its income" in text
        assert "“MOS-A” fills, with 11 students, and gets a full term of 16 sessions." in text
    book = openpyxl.load_workbook(io.BytesIO(page.web.get(f"{base}plan.xlsx").content), data_only=True)
    assert {row[0]: row[-1] for row in list(book["Merges"].values)[1:]} == {"MOS-B": -1020, "KIT-B": 600, "Total": -420}
    assert "Each class that goes costs a cancellation fee of 60." in {row[0] for row in book["Assumptions"].values}
    rows = csv.DictReader(io.StringIO(page.web.get(f"{base}plan.csv").content.decode("utf-8-sig")))
    assert sum(Decimal(row["Profit"]) for row in rows) == plan.profit


def test_a_semester_without_codes_says_so_in_a_line(web, semester):
    assert "there is nothing to merge" in text_of(web.get(semester.get_absolute_url()))
    assert "Merging needs each section's course code and capacity" in Page(web, semester).text()
    assert not semester.shows_merging


def test_a_run_can_be_cancelled_and_started_again(web, monkeypatch):
    page = Page(web, upload_listing(web))
    with monkeypatch.context() as idle:
        idle.setattr(dispatch, "start_and_wait_briefly", lambda runs: None)
        assert "Waiting for its turn" in text_of(page.press())
        assert "The search was cancelled." in text_of(page.press(cancel=""))
    assert "KIT-B" in actions(page.press())


def test_the_reference_is_the_adopted_plan_unless_another_is_picked(web, user):
    page = Page(web, upload_listing(web))
    result = Result(finished_run(page.semester, user))
    adoptions.adopt(result=result, plan=result.front[-1], user=user)
    page.press()
    assert Merging(page.semester).reference == result.front[-1]


def test_a_department_sees_its_own_actions_and_no_pay(page, client):
    page.decide("accept", "MOS-B", "MOS-A")
    assert "Food 1 2 660" in page.text()
    assert actions(page.web.get(f"{page.url}?department=Food")).keys() == {"KIT-B"}
    client.force_login(User.objects.create(username="head", departments=["Food"], sees_pay=False))
    for url in (page.url, f"{page.url}{page.id('KIT-B')}/"):
        shown = client.get(url)
        assert "KIT-B" in text_of(shown)
        assert not any(word in shown.content.decode() for word in ("MOS-", "Teacher 05", "Arts", "Gain", "data-figure"))
    assert "Merging 1 class moves 2 students." in text_of(client.get(page.url))
    assert client.get(f"{page.url}{page.id('MOS-B')}/").status_code == 404


def test_the_plans_before_and_after_are_drawn_by_the_sessions_of_an_average_class(page):
    before, after = page.press().context["fronts_figure"]["data"]
    assert (before["x"][0], after["x"][0]) == (6, 6)
    assert (before["x"][-1], after["x"][-1]) == (16, 16)
    assert after["y"][0] > before["y"][0]


def test_an_action_says_that_its_class_has_an_exception(page):
    address = f"/semesters/{page.pk}/courses/{page.id('KIT-B')}/class/"
    page.web.post(address, {"own_sessions": "9", "own_reason": "New programme", "make_exception": ""})
    assert "Exception: 9 sessions" in text_of(page.press())


def test_a_merge_that_can_no_longer_be_made_is_named_wherever_the_plan_is_acted_on(page, user, tmp_path, capsys):
    page.apply()
    result = Result(finished_run(page.semester, user))
    adoptions.adopt(result=result, plan=result.front[0], user=user)
    host = result.inputs.applied.merges[0].host.name
    (tmp_path / "later.csv").write_bytes(listing(KIT_B="KIT,20,Food,Teacher 02,9"))
    call_command("import", "Autumn", tmp_path / "later.csv")
    words = f"Merging KIT-B into {host}. It no longer fits"
    assert words in capsys.readouterr().err
    for path in ("today/", "hand-outs/", "hand-outs/departments/"):
        assert words in text_of(page.web.get(f"/semesters/{page.pk}/{path}"))
    book = openpyxl.load_workbook(io.BytesIO(page.web.get(f"/semesters/{page.pk}/hand-outs/changes.xlsx").content))
    assert any(words in str(cell) for sheet in book for row in sheet.values for cell in row)


def test_an_upload_counts_the_registrars_classes_and_warns_of_half_a_file(page):
    page.apply()
    assert "6 courses were saved" in text_of(confirm(page.web, upload(page.web, listing(), page.semester)))
    half = upload(page.web, listing(MOS_A=None, MOS_B=None, ONE_A=None), page.semester)
    assert "Is this file the whole listing? It would remove 3 of the 8 sections." in text_of(half)


def test_merging_adds_nothing_to_the_fixed_cost_and_a_department_keeps_its_moved_students(page, user, client):
    page.apply()
    result = Result(finished_run(page.semester, user))
    adoptions.adopt(result=result, plan=result.front[0], user=user)
    assert "The fixed cost is 0." in text_of(page.web.get(f"/semesters/{page.pk}/report/", follow=True))
    client.force_login(User.objects.create(username="head", departments=["Food"]))
    text = text_of(client.get(f"/semesters/{page.pk}/plans/"))
    assert "Students 13" in text
    assert "KIT-B Moved" in text
