from datetime import date
from decimal import Decimal

import pytest

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.importing.vocabulary.mapping import ColumnMapping, FeeBasis, WageBasis
from planning.tables.problems import AmbiguityError
from tests.support import registrars
from tests.support.builders import HEADER, csv_of, read
from tests.support.workbooks import xlsx

GOOD = "A,3,2,1,1,4,100,10,0.5"
WITH_ID = "Course,Units,Students,ID,CSC,Sessions,Fee,Wage"
FOR_ALL = {Field.DEGREE: "MSc", Field.CATEGORY: "basic", Field.SESSIONS: "4", Field.WAGE: "50"}


def test_every_problem_is_listed_with_its_place():
    reading = read(csv_of(GOOD, "B,x,2,7,1,4,100,10,0.5", "C,3,2.5,1,1,4,-1,,3", "D,3,2,1,1,4,1,000,10,0.5"))
    assert [(problem.row, problem.column) for problem in reading.problems] == [
        *[(3, "Units"), (3, "TD")],
        *[(4, "Students"), (4, "Fee"), (4, "Wage"), (4, "Overhead")],
        (5, ""),
    ]
    assert str(reading.problems[0]) == "Row 3, column “Units”, value “x”: This is not a number."
    assert reading.rows_read == 4


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("A,3,7,1.1.1,1,1,4,100,10", "puts the class in band 3"),
        ("A,3,2,1.2.1,1,1,4,100,10", "The ID says PhD, but column “TD” says MSc."),
        ("A,3,2,1.1.4,1,1,4,100,10", "no group 1.1.4"),
    ],
)
def test_an_id_that_contradicts_its_row(row, message):
    (problem,) = read(csv_of(row, header="Course,Units,Students,ID,TD,CC,Sessions,Fee,Wage")).problems
    assert message in problem.message


@pytest.mark.parametrize("fee", ["NaN", "inf", "1e400", "12abc", "1,23,4", "5%", "(5)", "TRUE", "#DIV/0!", "½", "1-2"])
def test_what_is_no_fee(fee):
    assert [problem.column for problem in read(csv_of(f'A,3,2,1,1,4,"{fee}",10,0')).problems] == ["Fee"]


def test_the_format_is_settled_for_the_column_and_the_file():
    rows = ["A;3.000;2;1;1;4;1.704.828;198.000;0", "B;2.000;2;1;1;4;5.000;130.000;0"]
    first, second = read(csv_of(*rows, header=HEADER.replace(",", ";"))).courses
    assert (first.units, first.wage, second.fee) == (3, 198000, 5000)


def test_an_ambiguous_number_is_asked_about():
    data = csv_of("A;3;2;1;1;4;1.704;10;0", header=HEADER.replace(",", ";"))
    with pytest.raises(AmbiguityError, match=r"“Fee”, does “1\.704” have decimals or thousands"):
        read(data)
    assert [read(data, decimal=mark).courses[0].fee for mark in ("point", "comma")] == [Decimal("1.704"), 1704]


def test_bare_percentages_are_asked_about():
    data = csv_of("A,3,2,1,1,4,100,10,75")
    with pytest.raises(AmbiguityError, match="Are these percentages"):
        read(data)
    assert read(data, overhead_in="percent").courses[0].overhead == Decimal("0.75")


def test_ids_and_bands_that_excel_made_dates():
    rows = [
        ["A", 3, 4, date(2002, 1, 2), date(2026, 3, 5), 4, 100, 10],
        ["B", 3, 7, date(2002, 1, 3), date(2026, 9, 6), 4, 100, 10],
    ]
    reading = read(xlsx(Sheet=[WITH_ID.split(","), *rows]))
    assert [item.group.id for item in reading.courses] == ["2.1.2", "3.1.2"]
    assert "turned the IDs" in reading.notices[0]


def test_a_date_that_two_ids_explain_is_asked_about():
    data = xlsx(
        Sheet=[
            WITH_ID.split(","),
            ["A", 3, 2, date(2001, 2, 1), 1, 4, 100, 10],
            ["B", 3, 2, date(2002, 1, 1), 1, 4, 100, 10],
        ]
    )
    assert [item.group.id for item in read(data).courses] == ["1.2.1", "1.1.2"]
    with pytest.raises(AmbiguityError, match="Which ID was") as asked:
        read(
            xlsx(
                Sheet=[
                    WITH_ID.split(","),
                    ["A", 3, 2, date(2002, 1, 1), 1, 4, 100, 10],
                    ["B", 3, 40, date(2001, 2, 1), 1, 4, 1, 1],
                ]
            )
        )
    assert set(asked.value.choices) == {"dmy", "mdy"}


def test_an_american_export():
    reading = read(registrars.AMERICAN, change=lambda mapping: mapping.defaults.update(FOR_ALL))
    assert [(item.name, item.students, item.fee) for item in reading.courses] == [
        ("GEOG 110 Maps", 4, Decimal("400.2")),
        ("GEOG 610 Rivers", 7, 400),
        ("GEOG 150 Ice", 2, Decimal("233.333333")),
    ]
    reasons = {number: why.reason for number, why in reading.left_out.items()}
    assert reasons == {4: "full_size", 5: "by_value", 6: "variable_units", 7: "zero_units", 8: "empty"}
    assert reading.currency == "USD"
    assert "700 ÷ 3 became 233.333333" in reading.warnings[-1]


def test_a_persian_export():
    reading = read(registrars.PERSIAN, change=lambda mapping: mapping.defaults.update(FOR_ALL | {Field.FEE: "9"}))
    assert [(item.name, item.students) for item in reading.courses] == [("کارگاه نقشه", 6), ("رودها", 2), ("رودها", 2)]
    assert any("exact duplicate" in warning for warning in reading.warnings)


@pytest.mark.parametrize(
    ("basis", "wage"), [(WageBasis.UNIT_SESSION, 96), (WageBasis.SESSION, 32), (WageBasis.UNIT_TERM, 6)]
)
def test_wage_bases(basis, wage):
    def change(mapping):
        mapping.wage_basis, mapping.defaults[Field.FEE_BASIS] = basis, FeeBasis.COURSE

    (item,) = read(csv_of("A,3,2,1,1,4,300,96,0"), change=change).courses
    assert (item.fee, item.wage) == (100, wage)


def test_a_wage_that_is_income_is_accepted_with_a_warning():
    reading = read(csv_of("A,3,2,1,1,4,100,600,0"))
    assert len(reading.courses) == 1
    assert "looks like income" in reading.warnings[0]


def test_two_currencies_are_not_added_up():
    (problem,) = read(csv_of("A,3,2,1,1,4,$100,$10,0", "B,3,2,1,1,4,€100,$10,0")).problems
    assert (problem.row, problem.message) == (3, "This is in EUR, but the other amounts are in USD.")


def test_capacity_is_not_enrolment():
    with pytest.raises(PlanningError, match="No column was found for: Students"):
        read(csv_of(GOOD, header=HEADER.replace("Students", "Max students")))


@pytest.mark.parametrize(
    "entry", [{"columns": {"x": "y"}}, {"rates": {"fee.1": "-1"}}, {"other": 1}, {"options": {"decimal": "x"}}]
)
def test_a_damaged_mapping_names_its_entry(entry):
    with pytest.raises(PlanningError, match=f"“{next(iter(entry))}” of the column mapping"):
        ColumnMapping.from_json({"format": 1, **entry})


@pytest.mark.parametrize("header", ["Ovrhead", "Indirect costs"])
def test_an_overhead_column_that_is_not_recognised_is_pointed_out(header):
    reading = read(csv_of("A,3,2,1,1,4,100,10,0.5", header=HEADER.replace("Overhead", header)))
    assert f"These columns are not read: “{header}”" in reading.notices[0]


@pytest.mark.parametrize(
    ("row", "answer"),
    [("A;3;2;1;1;4;1704828;198.000;0.75", "comma"), ("A;3;2;1;1;4;1704828;198,000;0,75", "point"),
     ("A;3;2;1;1;4;1704828;۱۹۸/۰۰۰;۰/۷۵", "comma")],
)  # fmt: skip
def test_another_columns_decimals_do_not_shrink_a_wage_a_thousandfold(row, answer):
    content = csv_of(row, header=HEADER.replace(",", ";"))
    with pytest.raises(AmbiguityError, match="decimals or thousands"):
        read(content)
    assert [(each.wage, each.overhead) for each in read(content, decimal=answer).courses] == [(198000, Decimal("0.75"))]


def test_columns_all_padded_to_three_decimals_and_a_dash_for_no_cents():
    assert [(each.fee, each.wage) for each in read(csv_of("A,3.000,2,1,1,4,400.000,60.000,0.750")).courses] == [
        (400, 60)
    ]
    assert read(csv_of('A,3,2,1,1,4,"400,-",60,0')).courses[0].fee == 400


def test_tiny_wages_are_pointed_out():
    assert "Wages are tiny" in read(csv_of("A,3,2,1,1,4,1704828,198,0")).warnings[0]


def test_currencies_in_headers():
    def with_headers(headers):
        return read(csv_of("A,3,2,1,1,4,100,10,0", header=HEADER.replace("Fee,Wage", headers)))

    assert [with_headers(headers).currency for headers in ("Fee (rial),Wage", "Fee (EUR),Wage €")] == ["IRR", "EUR"]
    for headers in ("Fee (rial),Wage (toman)", "شهریه (ریال),حق التدریس (تومان)"):
        with pytest.raises(PlanningError, match="different currencies"):
            with_headers(headers)


def test_a_header_repeated_in_another_order_is_refused():
    row = "A,3,2,1,1,4,100,10,0"
    assert len(read(csv_of(row, HEADER, row)).courses) == 2
    with pytest.raises(PlanningError, match="Row 3 repeats the headers in another order"):
        read(csv_of(row, HEADER.replace("Fee,Wage", "Wage,Fee"), row))
