"""What headers, totals, notes and signs say, and that none of it is passed over in silence."""

import pytest

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.importing.vocabulary.reading import LeftOutReason
from planning.tables.problems import AmbiguityError
from tests.support.builders import HEADER, csv_of, read

A, B = "A,3,2,1,1,4,1200,10,0.5", "B,2,4,1,1,6,1200,10,0.5"


def headed(fee, wage="Wage"):
    return csv_of(A, header=HEADER.replace("Fee", f'"{fee}"').replace("Wage", f'"{wage}"'))


@pytest.mark.parametrize(
    ("factor", "headers"),
    [
        (1, ["Fee (CAD)", "Fee in toman", "fee_usd"]),
        (100, ["Fee (hundreds)", "Fee (×100)"]),
        (1000, ["Fee ('000)", "Fee in thousands", "Fee (k$)", "Fee (x1000)", "Fee (TEUR)", "شهریه (هزار ریال)"]),
        (10**4, ["Fee (10k)", "Fee (x 10,000)"]),
        (10**5, ["Fee (lakh)", "Fee (100,000s)"]),
        (10**6, ["Fee (M)", "Fee (USD mn)", "Fee (x 1,000,000)"]),
    ],
)
def test_a_scale_is_applied(factor, headers):
    assert [read(headed(header)).courses[0].fee for header in headers] == [1200 * factor] * len(headers)


@pytest.mark.parametrize(
    ("fee", "wage", "message"),
    [
        ("Fee USD", "Wage EUR", "different currencies"),
        ("Fee [USD]", "Wage [GBP]", "different currencies"),
        ("fee_usd", "wage_irr", "different currencies"),
        ("Fee (₺)", "Wage ($)", "different currencies"),
        ("Fee", "Wage pct", "holds percentages"),
        ("Fee (cents)", "Wage", "hundredths"),
    ],
)
def test_amounts_that_cannot_be_added_up_are_refused(fee, wage, message):
    with pytest.raises(PlanningError, match=message):
        read(headed(fee, wage))


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        (headed("Fee per semester"), "read on another basis"),
        (headed("Fee", "Total wage"), "read on another basis"),
        (b"All amounts in thousands\n" + csv_of(A), "may give a scale"),
        (csv_of(A, "Note: fees are in thousands"), "may give a scale"),
        (csv_of(f"{A},Cancelled", header=f"{HEADER},Remarks"), "“Remarks” says “Cancelled” (row 2)"),
        (csv_of(f"{A},Not running", header=f"{HEADER},Status"), "“Status” says “Not running” (row 2)"),
        (csv_of(f"{A},Postponed", header=f"{HEADER},Status"), "“Status” says “Postponed” (row 2)"),
        (csv_of(f"{A},Y", f"{B},N", header=f"{HEADER},Offered"), "“Offered” says “N” (row 3)"),
        (csv_of(f"{A},0", f"{B},1", header=f"{HEADER},Cancelled"), "“Cancelled” says “1” (row 3)"),
    ],
)
def test_what_is_not_applied_gets_a_warning(data, warning):
    assert warning in " ".join(read(data).warnings)


@pytest.mark.parametrize(
    "fee",
    ["A$1200", "R$ 1200", "1200 TL", "1200 zł", "RM1200", "Rp.1200", "Rs.1200", "Rs. 1,200/-", "S/.1200", "CHF 1200.-",
     "1200 руб.", "\u200b1200\u2060"],
)  # fmt: skip
def test_signs_and_invisible_marks_leave_the_number_alone(fee):
    assert read(csv_of(A.replace("1200", f'"{fee}"'))).courses[0].fee == 1200


@pytest.mark.parametrize(
    "total", ["Sub-total,5,6,,,,,,", "Science,5,6,,,10,2400,20,", ",5,6,,,10,2400,,", "جمع کل,,6,,,,,,"]
)
def test_each_subtotal_is_left_out(total):
    reading = read(csv_of(A, B, total, A.replace("A", "C"), B.replace("B", "D"), total))
    assert {row: why.reason for row, why in reading.left_out.items()} == {
        4: LeftOutReason.TOTAL,
        7: LeftOutReason.TOTAL,
    }


@pytest.mark.parametrize("row", ["C,TBD,TBD,,,,,,", "C,3,n/a,1,1,4,1200,10,0", "Total recall,three,four,1,1,,,,"])
def test_a_number_that_cannot_be_read_makes_no_note(row):
    assert read(csv_of(row, A)).problem_rows == [2]
    assert read(csv_of(A, row)).problem_rows == [3]


def test_records_above_the_header_are_asked_about():
    data = f"{A}\n{HEADER}\n{B}"
    with pytest.raises(AmbiguityError, match=r"Above the header .*\(row 1\)"):
        read(data)
    assert [len(read(data, rows_above=answer).courses) for answer in ("read", "skip")] == [2, 1]


def test_a_row_of_units_is_found_although_a_later_header_moves_the_columns():
    later = ["Course,Teacher," + HEADER.partition(",")[2], ",,,,,,,(000s),,"]
    moved = [f"{name},T,{A[2:]}" for name in "BCD"]
    reading = read(csv_of(",,,,,,(000s),,", A, *later, *moved))
    assert [course.fee for course in reading.courses] == [1_200_000] * 4


def test_a_value_is_left_out_whole():
    def leave_out(mapping):
        mapping.leave_out["Flag"] = ["-1"]

    reading = read(csv_of(f"{A},-1", f"{B},1", header=f"{HEADER},Flag"), change=leave_out)
    assert [course.name for course in reading.courses] == ["B"]


def test_accents_in_another_encoding_are_not_taken_for_persian():
    with pytest.raises(AmbiguityError, match="encoding"):
        read(csv_of() + f"\nÉconomie{A[1:]}\nPrüfung{B[1:]}".encode("cp850"))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("koi8-r", "Алгебра"), ("windows-1250", "Účetnictví"), ("windows-1251", "Алгебра"), ("gbk", "代数")],
)
def test_another_encoding_is_offered_once(encoding, name):
    with pytest.raises(AmbiguityError) as question:
        read(csv_of() + f"\n{name}{A[1:]}".encode(encoding))
    assert [label for label in question.value.choices.values() if name in label] == [f"{name} ({encoding})"]


@pytest.mark.parametrize(
    ("header", "no", "yes"), [("Cancelled?", "No", "Yes"), ("is_canceled", "FALSE", "TRUE"), ("لغو شده", "", "بله")]
)
def test_a_tick_under_cancelled_leaves_the_class_out(header, no, yes):
    reading = read(csv_of(f"{A},{no}", f"{B},{yes}", header=f"{HEADER},{header}"))
    assert [course.name for course in reading.courses] == ["A"]


@pytest.mark.parametrize(("header", "cells"), [("Can be cancelled", ["No", "Yes"]), ("Withdrawn", [1, 2])])
def test_other_columns_about_cancelling_are_no_verdict(header, cells):
    reading = read(csv_of(f"{A},{cells[0]}", f"{B},{cells[1]}", header=f"{HEADER},{header}"))
    assert (len(reading.courses), reading.warnings) == (2, [])


def test_text_that_an_export_forces_on_excel_is_read_as_excel_shows_it():
    (course,) = read(csv_of('="007",3,2,1,1,4,"=""1200""",10,0.5', '="",=""')).courses
    assert (course.name, course.fee) == ("007", 1200)


def test_counting_only_the_women_gets_a_warning():
    def choose(mapping):
        mapping.columns[Field.STUDENTS] = "Female students"

    header = HEADER.replace("Students", "Female students") + ",Male students"
    assert "“Male students” is not added" in read(csv_of(f"{A},3", header=header), change=choose).warnings[0]


def test_a_second_table_beside_the_first_gets_a_warning():
    reading = read(csv_of(f"{A},,{B}", header=f"{HEADER},,{HEADER}"))
    assert "A second table seems to stand beside the first" in " ".join(reading.warnings)
