import io
import tempfile
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from planning.exporting import workbook_writer
from planning.exporting.workbook_writer import Book, Column
from tests.support.workbooks import sheets_of

COLUMNS = [Column("Name", "text"), Column("Wages", "money", summed=True), Column("Safety", "percent"), Column("Units")]
TEXTS = ["=1+1", "<r>a</r> & </t>", " نقشه‌خوانی ", "bell\x07\ufffe", "_x0041_", "two\nlines", "😀" * 20_000, "007"]
ROWS = [
    [text, Decimal("0.1") * 10**n, Fraction(-1, n + 3), None if n % 2 else "variable"] for n, text in enumerate(TEXTS)
]


def written(rows):
    book = Book("USD")
    book.table("Courses", COLUMNS, rows)
    return book.content()


def cells(content):
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Courses"]
    looks = [(cell.coordinate, cell.data_type, cell.number_format) for row in sheet.rows for cell in row]
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    values = book.get_sheet_by_index(0, load_merged_cells=False).to_python()
    return looks, values, sheet.auto_filter.ref, sheet.dimensions


@pytest.mark.parametrize("batch", [1, 3, len(ROWS)])
def test_a_streamed_table_equals_one_that_is_held_whole(monkeypatch, batch):
    ordinary = cells(written(ROWS))
    monkeypatch.setattr(workbook_writer, "_BATCH", batch)
    streamed = written(iter(ROWS))
    assert cells(streamed) == ordinary
    rows = sheets_of(streamed)["Courses"]
    assert [row[0] for row in rows[1:4]] == TEXTS[:3]
    assert rows[-1][:2] == ("Total", 1111111.1)


def test_memory_does_not_grow_with_the_rows():
    def peak(count):
        tracemalloc.start()
        size = len(written([f"Course {number}", number, 0.5, 3] for number in range(count)))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most - size

    assert peak(12_000) < 1.2 * peak(3_000)


def test_a_row_that_has_left_memory_is_refused_and_not_dropped():
    book = Book("")
    sheet = book.table("Courses", COLUMNS, [ROWS[0]] * 1000)
    with pytest.raises(ValueError, match="Row 6 of Courses"):
        book.write(sheet, 5, 5, "late", "text")
    book.write(sheet, 1003, 0, "below", "text")
    assert sheets_of(book.content())["Courses"][-1][0] == "below"


def test_an_empty_table_has_no_total_that_refers_to_itself():
    assert openpyxl.load_workbook(io.BytesIO(written([])))["Courses"]["B2"].value == "=0"


def test_no_temporary_file_is_left(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    written([ROWS[0]] * 1000)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("count", [1, 600])
def test_text_that_wraps_gets_a_taller_row(count):
    book, long = Book(""), "Introduction to the history of the theory of very long course names"
    book.table("Table", [Column("Name", "text")], [["Short"], [long]] * count)
    book.notes("Notes", ["Short", long * 2])
    table, notes = openpyxl.load_workbook(io.BytesIO(book.content()))
    assert [table.row_dimensions[row].height for row in (2, 3, 2 * count + 1)] == [None, 45, 45]
    assert notes.row_dimensions[4].height == 30
