"""Questions about a sheet, and the rows that the reader set aside."""

import pytest

from planning.models import SectionRecord, Semester
from planning.services.upload.unattended import refresh_semester
from tests.support.builders import DATA, HEADER, csv_of
from tests.support.site import confirm, edit, submit, text_of, upload
from tests.support.workbooks import xlsx

pytestmark = pytest.mark.django_db
A, B = "A,3,2,1,1,4,100,10,0.5", "B,3,4,1,1,6,100,10,0.5"


def sheet(name):
    return (DATA / "sheets" / name).read_bytes()


def answer(web, page, **answers):
    return web.post(page.request["PATH_INFO"] + "answer/", answers, follow=True)


def left_out(web, review):
    return web.get(review.request["PATH_INFO"], {"rows": "left_out"})


def test_every_row_that_was_set_aside_can_be_opened(web):
    review = upload(web, sheet("s01_later_header.csv"))
    assert "Rows read 9" in text_of(review)
    rows = text_of(left_out(web, review))
    assert all(reason in rows for reason in ("A title, not a course", "A note or heading", "A further row of headers"))
    assert rows.count("Read it as a course") == 3


def test_a_total_is_overruled_and_that_is_undone(web):
    review = upload(web, csv_of(A, B, "Total,6,6,,,,,,"))
    kept = submit(web, left_out(web, review), {"keep": "4"})
    assert "1 row has a problem" in text_of(kept)
    assert "You chose to read this row as a course" in text_of(kept)
    assert "Planned 2 A total, not a course 1" in text_of(submit(web, kept, {"release": "4"}))


def test_a_kept_row_is_found_again_in_a_later_file(web):
    rows = [A, "B,3,1,1,1,6,100,10,0.5", "C,3,1,1,1,6,100,10,0.5", "Total,9,4,1,1,6,100,10,0.5"]
    review = upload(web, csv_of(*rows))
    assert "Planned 3" in text_of(review)
    confirm(web, submit(web, review, {"keep": "5"}))
    later = b"Autumn\n" + csv_of(*rows).replace(b"A,3,2,1,1,4", b"A,3,2,1,1,5")
    refresh_semester(semester=Semester.objects.get(), file_name="later.csv", content=later)
    assert dict(SectionRecord.objects.values_list("name", "sessions")) == {"A": 5, "B": 6, "C": 6, "Total": 6}


def test_hidden_rows_are_asked_about_and_can_be_asked_about_again(web):
    question = upload(web, sheet("s06_filtered.xlsx"))
    assert "1 row is hidden or filtered out (row 8)" in text_of(question)
    review = answer(web, question, hidden_rows="skip")
    assert "Planned 6 Hidden in the file 1" in text_of(review)
    assert "Should it be read?" in text_of(submit(web, review, {"ask": "hidden_rows"}))


def test_several_sheets_are_ticked_and_become_departments(web):
    question = upload(web, sheet("r06_departments.xlsx"))
    assert question.content.count(b'type="checkbox" name="sheet"') == 2
    confirm(web, answer(web, question, sheet=["Science", "Arts"]))
    assert sorted(SectionRecord.objects.values_list("department", flat=True)) == ["Arts"] * 3 + ["Science"] * 3


def test_a_row_of_a_later_sheet_is_named_and_mended(web):
    header, good, bad = HEADER.split(","), A.split(","), B.replace("B,3", "B,x").split(",")
    review = answer(web, upload(web, xlsx(One=[header, good], Two=[header, bad])), sheet=["One", "Two"])
    assert "2 (Two)" in text_of(review)
    assert "2 (Two),Units" in web.get(review.request["PATH_INFO"].replace("review/", "problems.csv")).content.decode()
    confirm(web, submit(web, review, {"cell-100000002-1": "2"}))
    assert dict(SectionRecord.objects.values_list("name", "units")) == {"A": 3, "B": 2}


@pytest.mark.parametrize("megabytes", [20.5, 22])
def test_pasting_too_much_is_refused_as_uploading_it_is(web, megabytes):
    refusal = edit(web, "/upload/", {"pasted": "a" * int(megabytes * 2**20)})
    assert "larger than 20 MB. Remove the sheets and columns" in text_of(refusal)
