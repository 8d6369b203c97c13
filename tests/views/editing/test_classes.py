"""Stored sections, and the classes that they form on the pages."""

import csv
import io
import json
import zipfile
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from planning.domain.classes.forming import planned_courses
from planning.domain.classes.sections import Meeting, Section
from planning.domain.common.errors import PlanningError
from planning.domain.model import snapshot
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges
from planning.models import Bound, Change, Scenario, SectionRecord, Semester
from planning.services.editing import classes, rates
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.semesters import after_edit, save_semester
from planning.services.editing.weights import groups_with_courses
from planning.services.example import store_semester
from planning.services.upload.replacing import replace_sections
from planning.services.what_ifs import scenarios
from tests.support.builders import DATA, csv_of
from tests.support.site import confirm, edit, finished_run, text_of, upload


def section(name, students, units=3, **more):
    values = {"degree": 1, "category": 1, "sessions": 4, "fee": Decimal(100), "wage": Decimal(10)}
    return Section(name, students, units and Decimal(units), **{"section_id": f"#{name}", **values, **more})


LISTING = [
    section("Art", 2, 2, together="1", meetings=(Meeting("MW", "10:00", "Hall 1"),), code="ART 1", capacity=12),
    section("Design", 3, 4, together="1", fee=Decimal(200), overhead=Decimal("0.5"), sessions=6),
    section("Studio", 1, None, together="1", degree=None, fee=None),
    section("Botany", 2),
    section("Civics", 3, together="2", degree=None),
    section("Law", 40_000, together="2"),
    section("Drama", 0),
]


def stored(user, sections=LISTING, **settings):
    semester = Semester(name="Spring", **settings)
    save_semester(semester=semester, user=user)
    write_sections(semester, SectionChanges(added=list(sections)))
    after_edit(semester)
    return semester


def sizes(semester):
    return {course.name: course.students for course in semester.load_inputs().courses}


def page_of(semester, name, rest="class/"):
    return f"{semester.get_absolute_url()}courses/{semester.sections.get(name=name).pk}/{rest}"


def act(web, semester, name, action, other=None):
    value = semester.sections.get(name=other or name).pk
    return text_of(web.post(page_of(semester, name), {action: value}, follow=True))


def upload_again(semester, sections):
    replacement = replace_sections(semester, sections, semester.rates)
    write_sections(semester, replacement.changes)
    after_edit(semester)
    return replacement


def test_sections_are_stored_whole_and_courses_are_the_planned_classes(user):
    semester = stored(user)
    assert semester.load_sections() == LISTING
    assert semester.load_inputs().courses == planned_courses(LISTING, semester.scheme)
    assert [record.name for record in semester.courses.all()] == ["Design", "Botany"]
    assert semester.courses.first().to_course(semester.scheme).students == 6
    assert groups_with_courses(semester) == {course.group for course in semester.load_inputs().courses}


@pytest.mark.parametrize("text", ["a\tb", "a\nb", "\\N", "\\.", 'back\\slash "quoted" 100%s', "درس"])
def test_text_that_a_bulk_insert_could_take_for_syntax_is_stored_as_it_is(user, text):
    listing = [replace(section("Botany", 2), name=text, teacher=text, meetings=(Meeting(room=text),))]
    assert stored(user, listing).sections.stored().sections == listing


def test_a_record_created_directly_is_planned(user):
    semester = stored(user, [])
    semester.courses.create(name="A", units=3, students=2, degree=1, category=1, sessions=4, fee=1, wage=1)
    assert (semester.courses.count(), sizes(semester)) == (1, {"A": 2})


def test_inputs_with_shared_classes_are_stored_as_they_are(user):
    inputs = stored(user).load_inputs()
    assert store_semester(name="Copy", inputs=inputs, user=user).load_inputs().courses == inputs.courses


def test_the_list_shows_classes_with_their_sections(web, user):
    url = stored(user).get_absolute_url()
    page = text_of(web.get(url))
    assert "Planned (2) Full-size (1) No students (1)" in page
    assert "Art #Art MW 10:00 · Hall 1 2 2" in page
    assert "Civics" not in page
    assert "Civics #Civics 3 3" in text_of(web.get(url, {"show": "full_size"}))
    for query, names in (({"search": "#art"}, ["Design"]), ({"sort": "students"}, ["Botany", "Design"])):
        assert [listed.lead.name for listed, *_group in web.get(url, query).context["rows"]] == names


def test_a_plain_semester_has_no_tabs(web, semester):
    assert "Planned (" not in text_of(web.get(semester.get_absolute_url()))


def test_splitting_and_joining_again_restores_everything(web, user):
    semester = stored(user)
    assert "“Art” is now a class of its own" in act(web, semester, "Design", "split", "Art")
    assert sizes(semester) == {"Art": 2, "Design": 4, "Botany": 2}
    entry = Change.objects.get(field="Split")
    assert entry.after == "Design [#Design] + Studio [#Studio]; Art [#Art]"
    act(web, semester, "Art", "join", "Studio")
    assert semester.load_sections() == LISTING
    assert Semester.objects.get().fingerprint == semester.fingerprint
    act(web, semester, "Art", "split_all")
    assert sizes(semester) == {"Art": 2, "Design": 3, "Botany": 2}


def test_joining_a_full_size_class_leaves_the_plan(web, user):
    semester = stored(user)
    assert "40,005 students. It is a full-size class" in act(web, semester, "Botany", "join", "Civics")
    assert "in one class already" in act(web, semester, "Botany", "join", "Law")
    act(web, semester, "Art", "join", "Law")
    assert "nothing to plan" in text_of(web.get(semester.get_absolute_url()))


def test_the_rest_stay_together_when_their_link_is_split_off(user):
    semester = stored(
        user, [section("A", 1, together="x"), section("B", 1, together="x", joined="y"), section("C", 1, joined="y")]
    )
    classes.split_off(record=semester.sections.get(name="B"), user=user)
    assert sizes(semester) == {"A": 2, "B": 1}


@pytest.mark.parametrize("way", ["split", "edit", "delete", "admin delete"])
def test_nothing_may_plan_an_incomplete_section(web, user, way):
    semester = stored(user)
    entries, law = Change.objects.count(), semester.sections.get(name="Law").pk
    page = {
        "split": lambda: web.post(page_of(semester, "Law"), {"split": law}, follow=True),
        "edit": lambda: edit(web, page_of(semester, "Law", ""), {"students": "2"}),
        "delete": lambda: web.post(page_of(semester, "Law", "delete/"), follow=True),
        "admin delete": lambda: web.post(f"/admin/planning/courserecord/{law}/delete/", {"post": "yes"}, follow=True),
    }[way]()
    assert "Nothing was changed. “Civics” would be part of a small class" in text_of(page)
    assert (semester.load_sections(), Change.objects.count()) == (LISTING, entries)
    if way == "split":
        assert f'href="{page_of(semester, "Civics", "")}"' in page.text
        edit(web, page_of(semester, "Civics", ""), {"degree": "2"})
        act(web, semester, "Law", "split")
        assert sizes(semester)["Civics"] == 3


def test_editing_a_section(web, user):
    semester = stored(user)
    url = page_of(semester, "Botany", "")
    assert "“Art” has this section ID already" in text_of(edit(web, url, {"section_id": "#Art"}))
    assert "It is a full-size class" in text_of(edit(web, url, {"students": "25", "capacity": "30", "kind": "Lab"}))
    assert replace(LISTING[3], students=25, capacity=30, kind="Lab") in semester.load_sections()
    assert "A section of a small class needs this" in text_of(
        edit(web, page_of(semester, "Studio", ""), {"units": "1"})
    )
    web.post(page_of(semester, "Design", "delete/"))
    assert sizes(semester) == {"Art": 3}


def test_rates_follow_the_size_of_the_class(web, user):
    rated = {"from_rates": frozenset({"sessions"})}
    table = {"sessions.1.1.1": "4", "sessions.2.1.1": "7"}
    semester = stored(user, [section("A", 2, **rated), section("B", 2, **rated), section("C", 4)], rate_table=table)
    act(web, semester, "A", "join", "B")
    assert [course.sessions for course in semester.load_inputs().courses] == [7, 4]
    assert "Open the rate table" in act(web, semester, "A", "join", "C")
    with pytest.raises(PlanningError, match=r"Approved sessions for .* cannot be left empty"):
        rates.save_rates(semester=semester, rates={"sessions.1.1.1": Decimal(4)}, user=user)
    assert rates.save_rates(semester=semester, rates=semester.rates | {"sessions.2.1.1": Decimal(8)}, user=user) == 1


def test_a_new_listing_keeps_what_was_done_by_hand(web, user):
    semester = stored(user)
    act(web, semester, "Art", "split")
    act(web, semester, "Art", "join", "Botany")
    semester.sections.filter(name="Drama").update(keep="First offering")
    ids = list(semester.sections.values_list("pk", flat=True))
    relabelled = [replace(one, together=one.together * 2) for one in LISTING]
    relabelled[3] = replace(relabelled[3], name="Plants", students=5)
    assert upload_again(semester, relabelled[::-1]).changed == 1
    assert sizes(semester) == {"Plants": 7, "Design": 4}
    assert semester.sections.get(name="Drama").keep == "First offering"
    assert list(semester.sections.values_list("pk", flat=True)) == ids


@pytest.mark.parametrize(("other_id", "kept"), [("#B", ""), ("new B", "Needed")])
def test_a_name_pairs_only_where_the_ids_cannot(user, other_id, kept):
    semester = stored(user, [section("A", 2, keep="Needed"), section("B", 2)])
    upload_again(semester, [section("A", 3, section_id="new A"), section("B", 2, section_id=other_id)])
    assert semester.sections.get(name="A").keep == kept


def test_a_value_follows_the_rates_only_while_the_file_agrees(user):
    rated = {"from_rates": frozenset({"fee", "wage"})}
    semester = stored(user, [section("A", 2, **rated)], rate_table={"fee.1": "100", "wage.1.1": "10"})
    upload_again(semester, [section("A", 2, wage=Decimal(11))])
    assert semester.load_sections() == [section("A", 2, wage=Decimal(11), from_rates=frozenset({"fee"}))]


@pytest.mark.parametrize(
    "changes",
    [
        ScenarioChanges(fee_percent={ALL: Decimal(10)}, wage_percent={ALL: Decimal(-60)}, overhead=Decimal("0.1")),
        ScenarioChanges(extra_students={ALL: Decimal(2)}),
        ScenarioChanges(students_by_course={"Design": 12}),
    ],
)
def test_a_promoted_scenario_is_what_it_showed(user, changes):
    semester = stored(user)
    expected = snapshot.freeze(changes.apply(semester.load_inputs()))
    scenario = Scenario.objects.create(semester=semester, name="S", definition=changes.to_json())
    scenarios.promote(scenario=scenario, user=user)
    assert snapshot.freeze(Semester.objects.get().load_inputs()) == expected
    assert SectionRecord.all_sections.count() == len(LISTING)
    if changes.students_by_course:
        assert [one.students for one in semester.load_sections()[:3]] == [4, 6, 2]


def test_reports_and_exports_show_the_sections(web, user):
    run = finished_run(stored(user, default_overhead=Decimal("0.25")), user)
    plan = f"/runs/{run.pk}/plans/{run.front.sessions[0]}/"
    sources = text_of(web.get(plan + "break-even/", {"course": 1}))
    assert "Art #Art 2 2 100 400 25% 100 Design #Design 3 4 200 2,400 50% 1,200 Studio #Studio 1 variable" in sources
    assert "Art #Art (2) + Design #Design (3)" in text_of(web.get(plan, {"by": "course"}, follow=True))
    report = text_of(web.get(plan + "report/"))
    assert "Art #Art (2) + Design #Design (3) + Studio #Studio (1)" in report
    assert "1 course is a class of 3 sections" in report
    first = next(csv.DictReader(io.StringIO(web.get(plan + "plan.csv").content.decode("utf-8-sig"))))
    assert (first["Income"], first["Overhead"]) == ("2800", "1300")
    assert first["Sections (students)"] == "Art [#Art] (2) + Design [#Design] (3) + Studio [#Studio] (1)"
    book = openpyxl.load_workbook(io.BytesIO(web.get(plan + "plan.xlsx").content), data_only=True)
    courses, sections = (
        [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        for rows in (list(book[name].values) for name in ("Courses", "Sections"))
    )
    assert [row["Fee"] for row in courses] == [None, 100, None]
    for total in (courses[-1], sections[-1]):
        assert (total["Students"], total["Income"], total["Overhead"]) == (8, 3400, 1450)


def test_the_review_speaks_of_small_classes_first_and_keeps_a_join(web):
    rows = ("A,3,2,1,1,4,300,96,0", "B,3,2,1,1,4,300,96,0")
    confirm(web, upload(web, csv_of(*rows)))
    semester = Semester.objects.get()
    act(web, semester, "A", "join", "B")
    review = upload(web, csv_of(rows[0], rows[1].replace(",2,", ",3,")), semester)
    assert "0 added, 1 changed, 0 removed, 0 unchanged" in text_of(review)
    assert "full-size ones too: 0 added, 1 changed, 0 removed. 2 sections stay as you joined" in text_of(review)
    assert "B Students 2 3" in text_of(review)
    confirm(web, review)
    assert sizes(semester) == {"A": 5}


def test_an_edit_fills_in_only_its_own_class(web, user):
    rated = {"from_rates": frozenset({"fee"}), "together": "1"}
    semester = stored(
        user, [section("A", 1, **rated), section("B", 1, **rated), section("C", 2)], rate_table={"fee.1": "7"}
    )
    edit(web, page_of(semester, "C", ""), {"students": "1"})
    assert [one.fee for one in semester.load_sections()] == [100, 100, 100]
    web.post(page_of(semester, "A", "delete/"))
    assert [one.fee for one in semester.load_sections()] == [7, 100]


def test_semesters_of_the_first_release_keep_their_fingerprints(db):
    with zipfile.ZipFile(DATA / "releases/1.0.0/backup.zip") as backup:
        for model in (Semester, SectionRecord, Bound):
            rows = map(json.loads, backup.read(f"{model._meta.model_name}.jsonl").splitlines())
            model.objects.bulk_create(model(**row) for row in rows)
    released = list(Semester.objects.values_list("fingerprint", "course_count"))
    for semester in Semester.objects.all():
        after_edit(semester)
    assert released
    assert list(Semester.objects.values_list("fingerprint", "course_count")) == released
