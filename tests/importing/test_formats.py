"""A cell reaches the table alike from every format."""

import io

import openpyxl
import pytest
import xlsxwriter

from planning.domain.common.errors import PlanningError
from planning.importing.files import read_table
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions
from tests.support.builders import HEADER, csv_of, read
from tests.support.grids import WORKBOOKS, Grid, Money, NotAvailable, Percent, Uncalculated, as_web_page, as_xls
from tests.support.workbooks import ods, xls, xlsx

HEADERS = HEADER.split(",")
A, B = ["A", 3, 2, 1, 1, 4, 100, 10, 0.5], ["B", 3, 4, 1, 1, 6, 100, 10, 0.25]
every_format = pytest.mark.parametrize("write", [*WORKBOOKS, as_web_page])
with_sheets = pytest.mark.parametrize("write", [xlsx, xls, ods])


def grid(*more, **layout):
    return Grid([HEADERS, A, *more], **layout)


def names(reading):
    assert not reading.problems
    return [course.name for course in reading.courses]


@every_format
def test_an_error_is_no_empty_cell_and_no_note(write):
    reading = read(write(grid([*B[:-1], NotAvailable()], ["", NotAvailable()])))
    assert reading.problem_rows == [3, 4]
    assert (reading.problems[0].column, reading.problems[0].value) == ("Overhead", "#N/A")


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_formula_without_a_result_is_no_zero(write):
    (problem,) = read(write(grid([*B[:-2], Uncalculated(), 0.25]))).problems
    assert (problem.row, problem.column) == (3, "Wage")
    assert "no saved result" in problem.message


def test_one_formula_with_a_result_does_not_vouch_for_the_others():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADERS, A, B]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("H2", "=5+5", None, 10)
        sheet.write_formula("H3", "=5+5")
    reading = read(file.getvalue())
    assert (reading.problem_rows, reading.courses[0].wage) == ([3], 10)


@every_format
def test_a_merged_cell_counts_for_each_row(write):
    reading = read(write(grid([*B[:-1], ""], merged=[(1, 8, 2, 8)])))
    assert [float(course.overhead) for course in reading.courses] == [0.5, 0.5]


@every_format
def test_hidden_rows_and_columns_are_asked_about(write):
    data = write(grid(B, hidden_rows={2}, hidden_columns={8}))
    with pytest.raises(AmbiguityError, match=r"hidden or filtered out \(row 3\)"):
        read(data)
    with pytest.raises(AmbiguityError, match="“Overhead” is hidden"):
        read(data, hidden_rows="skip")
    shown = read(data, hidden_rows="skip", hidden_columns="skip")
    assert (names(shown), shown.courses[0].overhead, shown.rows_read) == (["A"], None, 2)
    assert names(read(data, hidden_rows="read", hidden_columns="read")) == ["A", "B"]


@every_format
def test_a_number_format_is_part_of_the_cell(write):
    rows = [[*HEADERS[:-1], "Overhead %"], [*A[:-1], 50], [*B[:-1], Percent(0.25)]]
    assert [float(course.overhead) for course in read(write(Grid(rows))).courses] == [0.5, 0.25]
    (problem,) = read(write(grid([*B[:6], Money(100, "$"), Money(10, "€"), 0]))).problems
    assert "This is in EUR, but the other amounts are in USD" in problem.message


@pytest.mark.parametrize("cell", ["A1048576", "I1048576", "XFD1048576", "XFD2"])
def test_a_stray_cell_is_named_and_the_table_is_read(cell):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADERS, A):
        book.active.append(row)
    book.active[cell] = "x"
    book.save(file)
    reading = read(file.getvalue())
    assert names(reading) == ["A"]
    assert 1_048_576 in reading.left_out or cell in reading.notices[0]


def test_a_stray_cell_in_the_last_place_of_an_old_workbook():
    reading = read(as_xls(grid(*[[]] * 65_533, [*[""] * 255, "x"])))
    assert names(reading) == ["A"]
    assert "IV65536" in reading.notices[0]


@with_sheets
def test_sheets_are_joined_by_their_headers_and_name_the_departments(write):
    reading = read(write(Science=[HEADERS, A], Arts=[HEADERS[::-1], B[::-1]]), sheet="Science\nArts")
    assert [(one.name, one.students, one.department) for one in reading.courses] == [
        ("A", 2, "Science"),
        ("B", 4, "Arts"),
    ]


@with_sheets
def test_a_sheet_that_may_continue_the_list_is_read_or_asked_about(write):
    assert names(read(write(One=[HEADERS, A], Two=[["Page 2"], B, ["Total", 6, 6]]))) == ["A", "B"]
    with pytest.raises(AmbiguityError, match="several sheets"):
        read(write(One=[HEADERS, A], Two=[["", *B]]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_fragment_of_a_web_page(encoding):
    table = as_web_page(grid()).decode().partition("<body>")[2]
    assert names(read(f'<meta charset="utf-8">\n{table}'.encode(encoding))) == ["A"]


def test_a_single_file_web_page_is_told_how_to_be_saved():
    with pytest.raises(PlanningError, match=r"MHTML.*save it as \.xlsx"):
        read(b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="x"\n\n--x\n<table>')


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_long_text_is_read_in_pieces_without_losing_count(end):
    row = f'"{"x" * 50}{end}{"y" * 50}",3,2,1,1,4,100,10,0.5'
    table = read_table(end.join([HEADER, *[row] * 2500, "", ""]).encode(), ReadOptions())
    assert list(table.rows) == list(range(2, 2502))
    assert table.value_counts("Course") == {f"{'x' * 50} {'y' * 50}": 2500}


def test_problems_count_towards_what_can_be_read_at_once(monkeypatch):
    monkeypatch.setattr("planning.importing.vocabulary.memory_limit.MAX_READING_BYTES", 160_000)
    good, bad = "A,3,2,1,1,4,100,10,0.5", "A,x,2,x,x,x,x,x,x"
    assert len(read(csv_of(*[good] * 100)).courses) == 100
    with pytest.raises(PlanningError, match="too much to be read at once"):
        read(csv_of(*[good] * 60, *[bad] * 40))


def test_ties_between_sections_count_towards_what_can_be_read_at_once(monkeypatch):
    monkeypatch.setattr("planning.importing.vocabulary.memory_limit.MAX_READING_BYTES", 300_000)

    def listing(starts):
        rows = (f"A,3,2,1,1,4,100,10,0.5,{n:06},Name,MW,10:00-11:00,R1,01/{n % starts + 1}-05/15" for n in range(100))
        return csv_of(*rows, header=f"{HEADER},CRN,Instructor,Days,Time,Room,Dates")

    assert [len(rows) for rows in read(listing(1)).suggested] == [100]
    with pytest.raises(PlanningError, match="too much to be read at once"):
        read(listing(20))
