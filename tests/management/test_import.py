"""`manage.py import`, on synthetic listings."""

import io

import pytest
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import Workbook

from planning.domain.common.fields import Field
from planning.importing.listing import RowEdits
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.models import Change, LastUpload, SavedMapping, SectionRecord, Semester
from planning.services.editing.classes import join_classes
from planning.services.upload import drafts
from tests.support.again import typed

HEADER = "Course,Units,Students,Degree,Category,Sessions,Fee,Wage,Teacher,Status"
ROWS = [f"Course {n:02},3,{n % 9 + 1},PhD,Basic,6,200,20,Teacher {n:02},Open" for n in range(40)]


def listing(rows=ROWS, header=HEADER, **changes):
    """`r3=("old", "new")` changes the row of Course 03."""
    rows = [row.replace(*changes.get(f"r{at}", ("", "")), 1) for at, row in enumerate(rows)]
    return "\n".join([header, *rows, ""]).encode()


def uploaded(user, content=None, answers=None, edits=None, adjust=None):
    draft = drafts.start_upload(
        user=user, semester=Semester(name="Autumn"), file_name="a.csv", content=content or listing()
    )
    if answers:
        drafts.answer(upload=drafts.Upload(draft), answers=answers)
    if adjust:
        mapping = drafts.Upload(draft).mapping
        adjust(mapping)
        drafts.set_mapping(draft=draft, mapping=mapping)
    if edits:
        drafts.set_row_edits(draft=draft, edits=edits)
    upload = drafts.Upload(draft)
    return drafts.confirm(upload=upload, review_token=upload.review_token, user=user)


def stored():
    return [list(model.objects.values()) for model in (Semester, SectionRecord, Change, LastUpload, SavedMapping)]


def students(name):
    return SectionRecord.objects.get(name=name).students


def refusal(command, content, name="Autumn"):
    before = stored()
    with pytest.raises(CommandError) as error:
        command("import", name, content)
    assert stored() == before
    return str(error.value)


def test_it_refreshes_and_leaves_a_history_entry(command, user):
    semester = uploaded(user)
    output, _notices = command("import", semester.pk, listing(r3=(",3,4,", ",3,7,")))
    assert "“Autumn” was refreshed. 0 added, 1 changed, 0 removed." in output
    assert students("Course 03") == 7
    assert list(Change.objects.values_list("user_name", "field", "before", "after")[:2]) == [
        ("Scheduled import", "Imported", "", "0 added, 1 changed, 0 removed"),
        ("Scheduled import", "Students", "4", "7"),
    ]
    assert Semester.objects.get().fingerprint != semester.fingerprint


def test_a_dry_run_lists_the_changes_and_saves_none(command, user):
    uploaded(user)
    before = stored()
    output, _notices = command("import", "Autumn", listing(r3=(",3,4,", ",3,7,")), "--dry-run")
    assert "Course 03 Students 4 7" in " ".join(output.split())
    assert stored() == before


@pytest.mark.parametrize("content", [listing(), listing(ROWS[::-1]), listing(header=HEADER.upper())])
def test_the_same_classes_are_no_change(command, user, content):
    uploaded(user)
    with CaptureQueriesContext(connection) as queries:
        assert "is up to date" in command("import", "Autumn", content)[0]
    assert not [query for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (listing([]), "no rows below its header"),
        (listing(header=HEADER.replace("Teacher", "Room")), "Missing: “Teacher”. New: “Room”."),
        (listing(r3=(",3,4,", ",3,four,")), "Row 5"),
        (listing(r3=("PhD", "Wizard")), "Wizard"),
        (listing(ROWS[:-3]), "37 rows, not 40, and the last ones are gone"),
        (listing()[:-3], "without a line break"),
        (listing(ROWS[10:]), "remove 10 of the 40 sections"),
        (listing([row.replace(",3,9,", ",3,1,") for row in ROWS]), "remove 32 of the 190 enrolments"),
        (listing([f"Course {n},3,0,PhD,Basic,6,200,20,T,Open" for n in range(40)]), "no small classes"),
        (listing([row.rpartition("Teacher")[0] + ",Open" for row in ROWS]), "“Teacher” is empty"),
        (listing(r3=(",200,", ",200000,")), "more warnings"),
        (listing([row.replace(",200,", ",1.200,") for row in ROWS]), "raises a question"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_nothing_changes_if_a_person_is_needed(command, user, content, reason):
    uploaded(user)
    assert reason in refusal(command, content)


def test_a_new_value_does_not_take_the_value_for_all_unseen(command, user):
    uploaded(user, listing(r1=("Basic", "Seminar")), adjust=lambda m: m.defaults.update({Field.CATEGORY: "1"}))
    assert "“Studio”" in refusal(command, listing(r2=("Basic", "Studio")))
    assert "1 changed" in command("import", "Autumn", listing(r2=("Basic", "Lab"), r3=("Basic", "Seminar")))[0]


def test_the_first_cancellation_is_left_out_but_an_unknown_status_stops_it(command, user):
    uploaded(user)
    assert "1 removed" in command("import", "Autumn", listing(r2=("Open", "Cancelled")))[0]
    assert "“On hold”" in refusal(command, listing(r2=("Open", "On hold")))


@pytest.mark.parametrize("header", ["Term", "Zqa"])
def test_another_term_is_not_taken_for_this_one(command, user, header):
    def term(name, **changes):
        return listing([f"{row},{name}" for row in ROWS], f"{HEADER},{header}", **changes)

    uploaded(user, term("Autumn 27"))
    assert "“Spring 28”" in refusal(command, term("Spring 28", r3=(",3,4,", ",3,7,")))


def test_a_listing_whose_ids_are_all_new_needs_a_person(command, user):
    def numbered(first):
        return listing([f"{row},{first + at}" for at, row in enumerate(ROWS)], f"{HEADER},CRN")

    uploaded(user, numbered(71000))
    assert "Every section ID is new" in refusal(command, numbered(82000))


def test_the_answers_of_the_last_upload_are_used(command, user):
    def book(content):
        workbook, file = Workbook(), io.BytesIO()
        for name, text in (("Spring", listing()), ("Autumn", content)):
            sheet = workbook.create_sheet(name)
            for line in text.decode().splitlines():
                sheet.append(line.split(","))
        workbook.save(file)
        return file.getvalue()

    uploaded(user, book(listing()), answers={"sheet": "Autumn"})
    command("import", "Autumn", book(listing(r3=(",3,4,", ",3,7,"))))
    assert students("Course 03") == 7


def test_rows_stay_mended_and_left_out(command, user):
    uploaded(user, listing(r1=(",20,", ",?,")), edits=RowEdits({3: {"Wage": "25"}}, {4}))
    moved = [ROWS[5], ROWS[1].replace(",20,", ",?,").replace(",3,2,", ",3,3,"), ROWS[0], *ROWS[2:5], *ROWS[6:]]
    command("import", "Autumn", listing(moved))
    mended = SectionRecord.objects.get(name="Course 01")
    assert (mended.students, mended.wage) == (3, 25)
    assert not SectionRecord.objects.filter(name="Course 02").exists()
    assert "the registrar now has 30" in command("import", "Autumn", listing(r1=(",20,", ",30,")))[1]
    assert SectionRecord.objects.get(name="Course 01").wage == 25


def test_what_was_done_by_hand_stays(command, user):
    semester = uploaded(user)
    join_classes(semester=semester, records=semester.records.filter(name__in=["Course 00", "Course 01"]), user=user)
    typed(user, semester, "Course 03", keep="Needed to graduate")
    command("import", "Autumn", listing(r1=(",3,2,", ",3,3,"), r3=(",3,4,", ",3,5,")))
    courses = {course.name: course for course in Semester.objects.get().load_inputs().courses}
    assert courses["Course 00"].students == 4
    assert SectionRecord.objects.get(name="Course 03").keep == "Needed to graduate"


def test_a_semester_of_1_0_0_is_read_with_its_saved_mapping(command, user):
    header = HEADER.replace("Students", "Heads")
    uploaded(user, listing(header=header), adjust=lambda m: m.columns.update({Field.STUDENTS: "Heads"}))
    LastUpload.objects.all().delete()
    columns = dict(zip(["units", "students", "degree", "category", "sessions", "fee", "wage", "teacher"],
                       header.split(",")[1:], strict=False))  # fmt: skip
    released = {"format": 1, "name_columns": ["Course"], "columns": columns}
    assert ColumnMapping.from_json(released)
    SavedMapping.objects.update(mapping=released)
    assert "No column mapping is saved" in refusal(command, listing(header=header.replace("Heads", "Pupils X")))
    for count in (7, 8):
        command("import", "Autumn", listing(header=header, r3=(",3,4,", f",3,{count},")))
        assert students("Course 03") == count


def test_an_unknown_semester_or_file_is_named(command, user):
    uploaded(user)
    assert "The semesters are: “Autumn”" in refusal(command, listing(), "Winter")
    assert "gone.csv: The file cannot be opened" in refusal(command, "gone.csv")
