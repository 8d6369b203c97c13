"""The hand-outs of an adopted plan, on a synthetic listing whose figures can be worked out by hand."""

import csv
import io
import re
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest
from django.urls import reverse

from planning.domain.classes.sections import Meeting
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.scheme import Scheme
from planning.models import Institute, User
from planning.services.editing import sections as courses
from planning.services.editing.semesters import after_edit
from planning.services.example import store_semester
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from planning.views.plans import reports
from tests.support.marked import whole_text
from tests.support.merging import section
from tests.support.site import edit, fields_of, finished_run, text_of

FORMULA = '=HYPERLINK("x")<b>'
ROUTES = ["handouts", "department_handouts", "teacher_handouts", "download_changes", "download_changes_workbook"]


def listed(name, students, teacher, department, **more):
    return section(name, students, teacher=teacher, department=department, **more)


SECTIONS = [
    listed("KIT-10", 12, "Teacher 01", "Food", meetings=(Meeting("MW", "10:00"),)),
    listed("KIT-9", 2, "Teacher 02", "Arts"),
    listed("MOS-1", 8, "Teacher 03", "Arts"),
    listed("MOS-2", 3, "Teacher 02", "Arts"),
    listed("END-1", 1, "Teacher 04", "Food"),
    listed("OWN-1", 4, "02, teacher", "Food", wage=70, own_sessions=11, own_reason=FORMULA),
    listed("TWO-1", 3, "Teacher 02", "Arts", together="x"),
    listed("TWO-2", 4, "Teacher 05", "Food", together="x", units=2),
    replace(listed("ODD-1", 1, "Staff", "Food"), name=FORMULA, section_id="007"),
]


def adopt(semester, user):
    result = Result(finished_run(semester, user))
    adoptions.adopt(result=result, plan=result.front[0], user=user)


@pytest.fixture
def adopted(web, user):
    """Every small class gets 6 sessions. KIT-9 joins a full-size class, MOS-1 grows to one, and END-1 closes."""
    inputs = Inputs((), bounds=dict.fromkeys(Scheme().groups(), Bounds(6, 6)))
    semester = store_semester(name="R&D autumn", inputs=inputs, user=user, sections=SECTIONS)
    after_edit(semester)
    Institute.objects.create(name="Synthetic College")
    ids, url = dict(semester.sections.values_list("name", "pk")), reverse("merging", args=[semester.pk])
    edit(web, url, {"allow_closing": "on"})
    for mover, host in (("KIT-9", "KIT-10"), ("MOS-2", "MOS-1"), ("END-1", "")):
        page = web.post(f"{url}decide/", {"accept": f"{ids[mover]}-{ids.get(host, '')}"}, follow=True)
    web.post(f"{url}decide/", {"apply": 6, "variant": fields_of(page)["variant"]})
    semester.refresh_from_db()
    adopt(semester, user)
    return semester


def get(client, semester, route, **query):
    return client.get(reverse(route, args=[semester.pk]), query)


def changes(client, semester, **query):
    content = get(client, semester, "download_changes", **query).content
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def workbook(client, semester):
    return openpyxl.load_workbook(io.BytesIO(get(client, semester, "download_changes_workbook").content))


def log_in(client, **limits):
    client.force_login(User.objects.create(username="person", **limits))


def test_the_change_list_has_an_instruction_for_every_section(web, adopted):
    rows = changes(web, adopted)
    columns = "Section ID", "Action", "Sessions", "Students", "Move students to"
    assert [tuple(row[column] for column in columns) for row in rows] == [
        ("007", "Set sessions", "6", "1", ""),
        ("END-1", "Cancel the section", "", "1", ""),
        ("KIT-9", "Cancel and move students", "", "2", "KIT-10"),
        ("KIT-10", "Take in students", "", "14", ""),
        ("MOS-1", "Set sessions", "16", "11", ""),
        ("MOS-2", "Cancel and move students", "", "3", "MOS-1"),
        ("OWN-1", "Set sessions", "11", "4", ""),
        ("TWO-1", "Set sessions", "6", "3", ""),
        ("TWO-2", "Set sessions", "6", "4", ""),
    ]
    notes = {row["Section ID"]: row["Note"] for row in rows}
    assert notes["KIT-9"] == "Its students move to KIT-10. That section meets MW 10:00."
    assert notes["MOS-1"] == "3 students join from MOS-2. It becomes a full-size class."
    assert notes["OWN-1"] == f"Exception: {FORMULA}"
    assert notes["TWO-2"] == "Taught together with TWO-1."
    assert rows[0]["Course"] == f"'{FORMULA}"


def test_the_workbook_keeps_text_as_text_and_names_the_semester_on_every_page(web, adopted):
    book = workbook(web, adopted)
    sheet = book["All sections"]
    assert [(cell.value, cell.data_type) for cell in sheet[2][:4]] == [
        ("007", "s"), (FORMULA, "s"), ("Set sessions", "s"), (6, "n"),
    ]  # fmt: skip
    # A destination stands apart from the number of students before it.
    assert [cell.alignment.indent for cell in sheet[4][4:7]] == [0, 1, 0]
    assert re.fullmatch("Change list: R&&D autumn · Edition 1, .* · Synthetic College", sheet.oddHeader.center.text)
    assert [row[0] for row in book["Sections to cancel"].values] == ["Section ID", "END-1", "KIT-9", "MOS-2"]
    assert {sheet.page_setup.paperSize for sheet in book} == {9}
    assert sheet.page_setup.fitToWidth in (None, 1)


def test_in_persian_the_workbook_is_translated_and_the_csv_file_is_not(web, adopted):
    english = get(web, adopted, "download_changes").content
    web.defaults["HTTP_ACCEPT_LANGUAGE"] = "fa"
    sheet = workbook(web, adopted).worksheets[0]
    assert (sheet.sheet_view.rightToLeft, sheet["C2"].value.isascii()) == (True, False)
    assert sheet.oddFooter.right.text == "&P / &N"
    assert get(web, adopted, "download_changes").content == english


def test_a_teacher_gets_one_notice_however_the_name_is_spelt(web, adopted):
    page = get(web, adopted, "teacher_handouts")
    pay = {notice.name: notice.pay for notice in page.context["shown"]}
    # 3 units × 70 × 11 and 3 × 50 × 6; and a full term for the class that grew.
    assert pay == {"Teacher 01": 0, "Teacher 02": 2310 + 900, "Teacher 03": 2400, "Teacher 04": 0, "Teacher 05": 0}
    text = text_of(get(web, adopted, "teacher_handouts", teacher="Teacher 02"))
    assert text.count("Notice for") == 1
    assert f"OWN-1 Exception: {FORMULA} 4 3 11 70 2,310" in text
    assert "Total 11 17 3,210" in text
    assert "MOS-2 3 Cancelled. Its students move to MOS-1." in text
    assert "Synthetic College" in text
    assert "1 class names no teacher" in text_of(get(web, adopted, "handouts"))
    assert get(web, adopted, "teacher_handouts", teacher="Staff").status_code == 404


def test_the_workbooks_pay_each_teacher_what_the_notice_says(web, adopted):
    adoption = adoptions.adoptions_of(adopted).get()
    url = reverse("download_workbook", args=[adoption.run_id, adoption.ref])
    for query in ({}, {"department": "Arts"}):
        sheet = openpyxl.load_workbook(io.BytesIO(web.get(url, query).content))["Teachers"]
        assert ("Teacher 03", 1, 8, 16, 2400) in sheet.values


def test_a_long_list_of_merges_follows_the_lines_to_sign(web, adopted, monkeypatch):
    def report():
        return text_of(web.get(reverse("semester_report", args=[adopted.pk]), follow=True))

    assert re.search("Synthetic College.*Signature.*Exceptions.*OWN-1.*Class that goes.*KIT-9", report())
    assert re.search("Students 26 .* 26 are enrolled", report())
    monkeypatch.setattr(reports, "_MERGES_LISTED", 2)
    assert re.search("The appendix lists them.*Signature.*Appendix.*Class that goes.*KIT-9", report())
    assert report().count("Class that goes") == 1


def test_the_departments_add_up_to_the_adopted_plan(web, adopted):
    pages = get(web, adopted, "department_handouts").context["pages"]
    assert [(page.name, page.sessions, page.pay) for page in pages] == [("Arts", 22, 3300), ("Food", 17, 3210)]
    assert [page.account.wages for page in pages] == [3300, 3210]
    assert sum(page.account.profit for page in pages) == adoptions.adoptions_of(adopted).get().profit
    text = text_of(get(web, adopted, "department_handouts", department="Food"))
    assert "KIT-10 Teacher 01 14 2 students join from KIT-9." in text
    assert "MOS-1" not in text


@pytest.mark.parametrize(
    ("department", "said", "foreign"),
    [
        ("Food", "2 students join from another section.", ["KIT-9", "MOS-", "Teacher 03"]),
        ("Arts", "Its students move to another section.", ["KIT-10", "MW 10:00", "Teacher 01", "OWN-1"]),
    ],
)
def test_a_merge_between_departments_names_neither_to_the_other(client, adopted, department, said, foreign):
    log_in(client, departments=[department])
    for route in ROUTES:
        text = whole_text(get(client, adopted, route))
        assert not [name for name in foreign if name in text], route
        assert said in text or route == "handouts"
    assert reverse("handouts", args=[adopted.pk]) in get(client, adopted, "plans").content.decode()


def test_a_limited_account_cannot_ask_for_another_teacher_or_department(client, adopted):
    log_in(client, departments=["Food"])
    assert get(client, adopted, "teacher_handouts", teacher="Teacher 03").status_code == 404
    assert {get(client, adopted, route, department="Arts").status_code for route in ROUTES} == {404}
    text = text_of(get(client, adopted, "teacher_handouts", teacher="02, teacher"))
    assert "Total 4 11 2,310" in text
    assert "This notice covers only the classes of: Food." in text


def test_without_the_permission_there_is_no_pay(client, adopted):
    log_in(client, sees_pay=False)
    for route in ("teacher_handouts", "department_handouts"):
        text = text_of(get(client, adopted, route))
        assert "OWN-1" in text
        assert not [amount for amount in ("2,310", " 900", "2,400", " 70 ") if amount in text]
    assert "Wages 3,300" in text


def test_they_stay_as_adopted_when_the_semester_changes(web, user, adopted):
    before = changes(web, adopted)
    record = adopted.sections.get(name="OWN-1")
    record.students, record.wage = 9, Decimal(99)
    courses.save_section(record=record, user=user)
    assert changes(web, adopted) == before
    text = text_of(get(web, adopted, "teacher_handouts"))
    assert "The hand-outs show the plan as it was adopted." in text
    assert "4 3 11 70 2,310" in text


def test_they_need_an_adoption_but_no_ids_teachers_or_departments(web, user):
    bare = [replace(one, section_id="", teacher="", department="") for one in (SECTIONS[2], SECTIONS[1])]
    semester = store_semester(name="Old", inputs=Inputs(()), user=user, sections=[*bare, replace(bare[0], name="")])
    after_edit(semester)
    page = reverse("adoptions", args=[semester.pk])
    assert {get(web, semester, route).url for route in ROUTES} == {page}
    adopt(semester, user)
    assert reverse("handouts", args=[semester.pk]) in web.get(page).content.decode()
    assert list(workbook(web, semester)["All sections"].values) == [
        ("Course", "Action", "Sessions", "Students"),
        ("3.1.1", "Set sessions", 4, 8),
        ("KIT-9", "Set sessions", 4, 2),
        ("MOS-1", "Set sessions", 4, 8),
    ]
    assert "3 sections have no section ID" in text_of(get(web, semester, "handouts"))
    assert "All classes" in text_of(get(web, semester, "department_handouts"))
    assert "name no teachers" in text_of(get(web, semester, "teacher_handouts"))
