import io
from datetime import date

import numpy as np
import openpyxl
import pytest

from planning.domain.common.errors import PlanningError
from planning.importing.lists.forecast import history
from planning.importing.lists.forecast.columns import read_plain_columns
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions
from tests.support.forecast import as_csv, synthetic_history, term

HEADER = "Date,Section ID,Students\n"
LONG = as_csv(synthetic_history(1)[0])


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return history.read_past_term("Past", data, ReadOptions(**options), date(2024, 12, 1))


def counts(past):
    return dict(zip(past.section_ids.tolist(), past.students.T.tolist(), strict=True))


def test_a_section_that_is_absent_on_the_last_date_ended_with_none():
    past, notices = read(HEADER + "2024-09-16,007,11\n2024-08-05,7,6\n2024-08-05,8,2\n2024-09-16,9,4\n")
    assert (past.days, notices) == ((date(2024, 8, 5), date(2024, 9, 16)), [])
    assert counts(past) == {"7": [6, 11], "8": [2, -1], "9": [-1, 4]}
    assert sorted(past.ends) == [0, 4, 11]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "no rows"),
        ("2024-08-05,1,6\n2024-08-05,2,3\n", "only one date, 2024-08-05"),
        ("2024-08-05,1,6\n2042-09-16,1,3\n", "Row 3, column “Date”, value “2042-09-16”: This date is in the future"),
        ("2022-08-05,1,6\n2024-09-16,1,3\n", "more than a year"),
        ("2024-08-05,1,6\n2024-09-16,1,0\n", "the term is empty"),
        ("2024-08-05,1,0\n2024-09-16,1,5\n", "No section has students before"),
        ("2024-08-05,1,6\n2024-08-05,2,6\n2024-09-16,A1,5\n2024-09-16,A2,5\n", "must keep its ID"),
        ("2024-08-05,1,6\n2024-08-05,1,7\n2024-09-16,1,5\n", "Row 3.*Row 2 gives this section 6 students"),
        ("2024-08-05,1,-6\n2024-09-16,1,2.5\n", "2 problems"),
        ("2024-08-05,,6\n2024-09-16,1,5\n", "Row 2, column “Section ID”: This is empty"),
        ("2024-02-30,1,6\n2024-09-16,1,5\n", "no such day"),
    ],
)
def test_what_cannot_be_learnt_from_is_refused_with_the_reason(rows, message):
    with pytest.raises(PlanningError, match=message):
        read(HEADER + rows)


def test_a_missing_column_is_named():
    with pytest.raises(PlanningError, match="lacks: Date"):
        read("Section ID,Students\n1,6\n2,5\n")


def test_repeated_rows_count_once():
    past, notices = read(HEADER + "2024-08-05,1,6\n2024-08-05,1,6\n2024-09-16,1,5\n")
    assert (past.totals.tolist(), notices) == ([6, 5], ["Repeated rows are counted once (row 3)."])


def test_a_total_is_no_section():
    past, notices = read(HEADER + "2024-08-05,7,6\n2024-08-05,Total,6\n2024-09-16,7,8\n2024-09-16,Total,8\n")
    assert (counts(past), notices) == ({"7": [6, 8]}, ["Totals and notes were left out (rows 3, 5)."])


def test_a_cancelled_section_ended_with_none():
    rows = "2024-08-05,7,6,Open\n2024-08-05,8,3,Open\n2024-09-16,7,8,Open\n2024-09-16,8,3,Cancelled\n"
    past, notices = read(f"{HEADER.strip()},Status\n{rows}")
    assert (sorted(past.ends), notices) == ([0, 8], ["Cancelled sections count as having no students (row 5)."])


def test_a_date_with_other_ids_is_left_out():
    past, (notice,) = read(HEADER + "2024-07-01,X1,3\n2024-08-05,1,6\n2024-09-16,1,5\n")
    assert len(past.days) == 2
    assert notice.endswith("other section IDs than the last date: 2024-07-01.")


def test_a_bare_section_number_is_told_apart_by_its_code():
    rows = "2024-08-05,KIT 101,01,6\n2024-08-05,MOS 200,01,2\n2024-09-16,MOS 200,01,3\n2024-09-16,KIT 101,01,12\n"
    for header in ("Date,Code,Section ID,Students\n", "As of,Course code,Sec,Enrolled\n"):
        assert sorted(read(header + rows)[0].students.T.tolist()) == [[2, 3], [6, 12]]


@pytest.mark.parametrize(
    "days",
    [
        ("5/8/2024", "16/9/2024"),
        ("8/5/2024 02:00", "9/16/2024 02:00"),
        ("۱۴۰۳/۰۵/۱۵", "۱۴۰۳/۰۶/۲۶"),
        ("20240805", "16 Sep 2024"),
        ("2024-08-05T02:00:00Z", "2024-09-16 23:59"),
    ],
)
def test_dates_as_people_write_them(days):
    assert read(HEADER + "".join(f"{day},1,6\n" for day in days))[0].days == (date(2024, 8, 5), date(2024, 9, 16))


def test_it_asks_whether_the_day_or_the_month_comes_first():
    rows = HEADER + "5/8/2024,1,6\n6/9/2024,1,6\n"
    with pytest.raises(AmbiguityError) as question:
        read(rows)
    assert question.value.choices == {"dmy": "2024-08-05", "mdy": "2024-05-08"}
    assert read(rows, date_order="mdy")[0].final_day == date(2024, 6, 9)


def test_a_workbook_with_a_title():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Weekly counts"], [], ["Date", "CRN", "Enrolled", "Cap"], [date(2024, 8, 5), 7, 6, 20]):
        book.active.append(row)
    book.active.append([date(2024, 9, 16), 7, 11, "n/a"])
    book.save(file)
    past, _notices = read(file.getvalue())
    assert (counts(past), past.capacities.tolist()) == ({"7": [6, 11]}, [[20], [-1]])


@pytest.mark.parametrize(
    "content",
    [
        LONG,
        b"\xef\xbb\xbf" + LONG.replace(b",", b";").replace(b"\n", b"\r\n") + b"\r\n;;;;\r\n",
        LONG + b"2019-09-15,1.1,X,20,3\n2019-09-15,1.10,X,20,4\n",
        LONG + b"Printed on Monday\n",
        LONG + b"2019-09-15,Total,,20,3\n",
        LONG + b"2019-09-15,9,Caf\xe9,20,3\n",
        LONG + b"\n2019-09-15,9,X,20,many\n",
        LONG + b"2019-09-15,9,X,20,3,4\n",
        LONG + b"2019-09-15,9,X\n",
        LONG + b'2019-09-15,9,"X,20,3\n2019-09-15,10,X",20,3\n',
    ],
    ids=["plain", "excel", "decimal IDs", "note", "total", "latin", "word", "long row", "short row", "stray quotes"],
)
def test_a_long_file_is_read_as_a_short_one_is(content, monkeypatch):
    def outcome():
        try:
            past, notices = read(content)
        except PlanningError as error:
            return str(error)
        return counts(past), np.sort(past.capacities).tolist(), notices

    assert read_plain_columns(LONG, ReadOptions())
    quick = outcome()
    monkeypatch.setattr(history, "read_plain_columns", lambda data, options: None)
    assert quick == outcome()


def test_nightly_counts_may_have_more_rows_than_a_listing():
    nightly = term(date(2024, 9, 16), [range(70)] * 3000, weeks_apart=1 / 7)
    past, _notices = read(as_csv(nightly))
    assert (len(past.days), past.final_total) == (40, 69 * 3000)
