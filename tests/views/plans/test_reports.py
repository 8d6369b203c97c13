import io
import json
import zipfile
from decimal import Decimal

from django.core.management import call_command

from planning.domain.common.money import format_amount
from planning.services.example import store_semester
from tests.support.builders import course, inputs_of
from tests.support.site import finished_run, text_of
from tests.support.workbooks import sheets_of

COURSES = (
    course("1.1.1", name="نقشه‌خوانی", units="1.5", fee="333.33", wage="20.07", overhead="0.125", teacher="استاد الف"),
    course("2.2.2", name="=1+1", units=3, fee="410.1", wage="61.11", teacher="@B"),
    course("3.1.1", name="<b>Maps</b>", units=2, fee="99.99", wage="45.5", teacher="استاد الف"),
)


def run_of(user, *courses, **settings):
    return finished_run(store_semester(name="Spring", inputs=inputs_of(*courses, **settings), user=user), user)


def test_totals_agree_between_page_workbook_and_command(web, user, tmp_path):
    run = run_of(user, *COURSES, fixed_cost=Decimal("100.01"), currency="USD")
    (tmp_path / "courses.csv").write_bytes(web.get(f"/semesters/{run.semester_id}/courses.csv").content)
    output = io.StringIO()
    call_command("plan", tmp_path / "courses.csv", "--fixed-cost=100.01", "--json", stdout=output, stderr=io.StringIO())
    printed = json.loads(output.getvalue())
    choice = printed["choice"]
    url = f"/runs/{run.pk}/plans/{choice['sessions']}/"
    sheets = sheets_of(web.get(url + "plan.xlsx").content)
    summary = {row[0]: Decimal(str(row[2])) for row in sheets["Summary"] if isinstance(row[2], int | float)}
    totals = {"Income": printed["income"], "Wages": choice["wages"], "Profit": choice["profit"]}
    for label, amount in totals.items():
        assert summary[label] == Decimal(amount)
        assert all(
            format_amount(Decimal(amount), "USD") in text_of(web.get(url + page)) for page in ("break-even/", "report/")
        )
    assert summary["Overhead"] + summary["Fixed cost"] == Decimal(printed["overhead"])
    for name in ("Courses", "Teachers", "Groups"):
        assert Decimal(str(sheets[name][-1][sheets[name][0].index("Wages")])) == summary["Wages"]


def test_the_workbook_keeps_text_as_text_and_has_a_native_chart(web, user):
    content = web.get(f"/runs/{run_of(user, *COURSES).pk}/plans/6/plan.xlsx").content
    sheets = sheets_of(content)
    assert list(sheets) == ["Summary", "Courses", "Teachers", "Groups", "Ledger", "Best plans", "Assumptions"]
    assert [row[0] for row in sheets["Courses"][1:-1]] == [each.name for each in COURSES]
    assert [row[:2] for row in sheets["Teachers"][1:]] == [("@B", 1), ("استاد الف", 2), ("Total", 3)]
    assert b"scatterChart" in zipfile.ZipFile(io.BytesIO(content)).read("xl/charts/chart1.xml")


def test_an_amount_too_long_for_excel_is_also_written_out(web, user):
    run = run_of(user, course(fee=10**17 + 1, students=1))
    sheets = sheets_of(web.get(f"/runs/{run.pk}/plans/2/plan.xlsx").content)
    assert "Teachers" not in sheets
    assert "Income is exactly 100000000000000001." in str(sheets["Summary"])


def test_the_report_says_whether_its_plan_was_adopted(web, run):
    current, plan = f"/semesters/{run.semester_id}/report/", f"/runs/{run.pk}/plans/"
    assert all(
        words in text_of(web.get(current, follow=True))
        for words in ("not been adopted.", "Classes 137", "Sessions 134", "75% of all income")
    )
    web.post(plan + "141/adopt/", {"note": "By vote"})
    page = text_of(web.get(current, follow=True))
    assert "Adopted by admin on" in page
    assert "Classes 137 Students 615 Sessions 141" in page
    assert "By vote" in page
    web.post(plan + "138/adopt/")
    assert "Another plan has been adopted since" in text_of(web.get(plan + "141/report/"))
