import io
import zipfile

import openpyxl
import pytest

from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Bounds
from planning.domain.model.scheme import Group, Scheme
from planning.importing.files import read_table
from planning.importing.lists.bounds import read_bounds
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions
from tests.support.builders import HEADER, csv_of, read
from tests.support.workbooks import xlsx

ROW = ["A", 3, 2, 1, 1, 4, 100, 10, 0.5]
SHEET = [HEADER.split(","), ROW]


def unpacking_to(megabytes):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, archive.open("x", "w") as member:
        for _megabyte in range(megabytes):
            member.write(bytes(2**20))
    return file.getvalue()


def with_a_stray_cell():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "Course", 1
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "The file is empty"),
        (HEADER.encode, "no rows below its header"),
        (lambda: b"%PDF-1.7 ...", "is a PDF"),
        (lambda: b"\x89PNG\r\n", "is a picture"),
        (lambda: b"<html><table>", "a web page"),
        (lambda: bytes(range(1, 256)) * 20, "not a table"),
        (lambda: xlsx(Sheet=SHEET)[:900], "cannot be opened as a workbook"),
        (lambda: csv_of('"A,3,2,1,1,4,100,10,0', "B,3,2,1,1,4,100,10,0"), "Row 2 has a quotation mark"),
        (lambda: b"a" * (20 * 2**20 + 1), "larger than 20 MB"),
        (lambda: b"Units,Students\n" + b"1,2\n" * 200_001, "more than 200,000 rows"),
        (lambda: b"a," * 300 + b"\n1,2", "more than 200 columns"),
        (lambda: unpacking_to(201), "unpacks to more than 200 MB"),
        (with_a_stray_cell, "Cell Sheet!XFD1048576 lies far outside"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(PlanningError, match=message):
        read_table(make(), ReadOptions())


def test_a_choice_of_sheet():
    data = xlsx(Autumn=SHEET, Spring=[*SHEET, ROW])
    with pytest.raises(AmbiguityError) as asked:
        read(data)
    assert list(asked.value.choices) == ["Autumn", "Spring"]
    assert len(read(data, sheet="Spring").courses) == 2


def test_an_error_cell_is_not_an_empty_one():
    (problem,) = read(xlsx(Sheet=[SHEET[0], [*ROW[:-1], "#DIV/0!"]])).problems
    assert (problem.column, problem.value) == ("Overhead", "#DIV/0!")


def test_an_uncertain_encoding_is_asked_about():
    data = f"{HEADER}\nИстория искусства,3,2,1,1,4,100,10,0".encode("cp1251")
    with pytest.raises(AmbiguityError, match="encoding is not certain"):
        read(data)
    assert read(data, encoding="windows-1251").courses[0].name == "История искусства"


def bounds_in(text):
    return read_bounds(read_table(text.encode(), ReadOptions()), Scheme(), (), ReadOptions())[0]


def test_bounds_by_words():
    assert bounds_in("Band;Degree;Category;Min;Max\n3-5;Ph.D.;lab;۴;\n") == {Group(2, 2, 3): Bounds(4, None)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ID,Lower,Upper\n1.1.1,2,3\n1.1.1,2,4", "already has other bounds in row 2"),
        ("ID,Lower,Upper\n1.1.1,2.5,3", "Row 2, column “Lower”"),
        ("ID,Lower,Upper\n4.1.1,2,3", "no group 4.1.1"),
        ("ID,Lower,Ceiling\n1.1.1,2,3", "needs one column each"),
    ],
)
def test_bad_bounds(text, message):
    with pytest.raises(PlanningError, match=message):
        bounds_in(text)


def _workbook(*rows, merge=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADER.split(","), *rows):
        book.active.append(row)
    for cells in merge:
        book.active.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def test_a_formula_without_a_saved_result_is_not_an_empty_cell():
    (problem,) = read(_workbook(["A", 3, 2, 1, 1, 4, 100, 10, "=1/2"])).problems
    assert (problem.row, problem.value) == (2, "=1/2")
    assert "no saved result" in problem.message


def test_a_merged_cell_counts_for_each_record_but_makes_no_new_one():
    first = ["A", 3, 2, 1, 1, 4, 100, 10, 0.5]
    reading = read(_workbook(first, ["B", 3, 2, 1, 1, 4, 100, 10], merge=["I2:I3"]))
    assert [float(each.overhead) for each in reading.courses] == [0.5, 0.5]
    assert "merged" in reading.notices[0]
    assert len(read(_workbook(first, [], first, merge=[f"{letter}2:{letter}3" for letter in "ABCDEFGHI"])).courses) == 2
