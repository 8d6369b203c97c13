"""Synthetic sheets that 1.0.0 misread. Each gives the front of its clean twin, or stops and names the cause."""

import shlex
from pathlib import Path

import pytest
from django.core.management import CommandError

SHEETS = Path(__file__).parents[1] / "data/sheets"


@pytest.fixture
def plan(command, monkeypatch):
    monkeypatch.chdir(SHEETS)

    def run(line):
        result, notices = command("plan", *shlex.split(line), "--json")
        return (result["courses"], result["income"], result["front"]), notices

    return run


@pytest.mark.parametrize(
    ("line", "twin", "notice"),
    [
        ("s01_later_header.csv", "", "A further row of headers (row 8)"),
        ("s02_subtotals.csv --mapping mapping.json", "clean_registrar.csv --mapping mapping.json", "rows 4, 7, 8"),
        ("s03_two_row_header.csv", "", "“Students › Total” → Students"),
        ("s03_two_row_capacity.xlsx", "", "“Students › Enrolled” → Students"),
        ("s04_basis_row.csv --column 'fee=Fee (per course)' --column 'wage=Wage (per session)'", "", "joined"),
        ("s06_filtered.xlsx --hidden-rows skip", "", "Hidden in the file (row 8)"),
        ("s06_hidden_column.xlsx --hidden-columns skip --column 'fee=Fee 2027'", "", "not read: “Fee”"),
        ("clean.csv --bounds s08_bounds_merged.ods", "clean.csv --bounds clean_bounds_9.csv", "merged"),
        ("s09_persian_thousands.csv --decimal comma", "clean_x100.csv", ""),
        ("s10_percent_mixed.xlsx", "", ""),
        ("s10_half_percent.csv --overhead-in percent", "clean_half_percent.csv", ""),
        ("s12_cancelled.csv", "", "Status is “Cancelled - low enrolment”"),
        ("w01_merged_two_rooms.xlsx", "", "7 rows are 6 sections"),
        ("w02_dot_thousands.csv --decimal comma", "", ""),
        ("w03_fee_000s.csv", "clean_x1000.csv", "multiplied by 1,000"),
        ("w05_second_page.xlsx", "", "“Page 2” has no header"),
        ("w06_turkish.csv --encoding windows-1254", "", ""),
        ("w06_mac_roman.csv --encoding mac-roman", "", ""),
        ("r01_title_line_break.csv", "", "A title, not a course (row 1)"),
        ("r02_subtotals.csv", "", "A total, not a course (rows 4, 7, 10, 11)"),
        ("r03_page_title.csv", "", "A title, not a course (rows 1, 6)"),
        ("r04_two_row_header.xlsx", "", "“Rates › Fee” → Fee"),
        ("r05_html.xls", "", ""),
        ("r06_departments.xlsx --sheet Science --sheet Arts", "", "their names in column “Department”"),
        ("r07_cad.csv", "", ""),
        ("r07_signs.csv", "", ""),
        ("m02_invisible.csv", "", ""),
        ("m03_html_fragment.xls", "", ""),
        ("m04_persian_yeh.csv", "", "CSV UTF-8"),
        ("m05_id_dates.csv", "", "“01-Jan-01” is 1.1.1"),
    ],
)
def test_the_front_is_that_of_the_clean_twin(plan, line, twin, notice):
    result, notices = plan(line)
    assert result == plan(twin or "clean.csv")[0]
    assert notice in notices


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("s04_unit_row.csv", "“Fee (toman)” and “Wage (rial)” are in different currencies"),
        ("s04_basis_row.csv", "not certain"),
        ("s05_zero_formula_overhead.xlsx", "Row 2, column “Overhead”, value “=25/100”: This formula has no saved"),
        ("s06_filtered.xlsx", "1 row is hidden or filtered out (row 8)"),
        ("s06_hidden_column.xlsx", "Column “Fee” is hidden"),
        ("s07_currency_headers.csv", "different currencies"),
        ("clean.csv --bounds s08_bounds_error.xls", "Row 3, column “Upper”, value “#N/A”"),
        ("s09_persian_thousands.csv", "decimals or thousands?"),
        ("s10_half_percent.csv", "--overhead-in percent    0.5% of income"),
        ("s11_wage_percent.csv", "“Wage (%)” holds percentages"),
        ("w02_dot_thousands.csv", "does “1.200” have decimals or thousands?"),
        ("w04_overhead_error.xls", "Row 3, column “Overhead”, value “#N/A”"),
        ("w06_turkish.csv", "Add one of:\n  --encoding windows-1254    Işık"),
        ("w06_mac_roman.csv", "Add one of:\n  --encoding mac-roman    Einführung"),
        ("r06_departments.xlsx", "Add one or more of:\n  --sheet Science\n  --sheet Arts"),
    ],
)
def test_a_question_or_a_refusal_names_the_cause(plan, line, message):
    with pytest.raises(CommandError) as stopped:
        plan(line)
    assert message in str(stopped.value)


def test_a_clean_file_gets_no_notice(plan):
    assert plan("clean.csv")[1] == ""


def test_the_choices_for_a_negative_number_are_labelled_by_their_size(command):
    with pytest.raises(CommandError, match=r"point +It has decimals: -1\.5\n.*comma +It has thousands: -1500"):
        command("compare", SHEETS / "m01_negative_labels.csv")


def test_a_row_that_was_set_aside_can_be_kept(plan):
    kept, _notices = plan("s06_filtered.xlsx --term all --keep-row 8")
    assert kept == plan("s06_filtered.xlsx --term all --hidden-rows read")[0]
    assert kept[0] == 7
