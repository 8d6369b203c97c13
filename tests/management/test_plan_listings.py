"""`plan` on synthetic files in the shapes of real registrars' listings."""

import pytest
from django.core.management import CommandError

from tests.support.builders import DATA

LISTINGS = DATA / "listings"
RATES = ["--value", "fee=500", "--value", "wage=60", "--value", "sessions=8", "--value", "degree=PhD", "--json"]
FOR_ALL = [*RATES, "--value", "category=basic"]
UNITS = ["--value", "units=3"]
MEETS = b"""CRN,Title,Credits,Enrolled,Instructor(s),Days,Time,Room,Dates
1001,Kites,3,%d,"One, Teacher",MW,09:00,Online,01/14-03/01
1002,Kites II,3,%d,teacher one,MW,09:00,online,02/20-05/15
1003,Moss,3,2,Teacher One,MW,09:00,Online,06/01-07/01
1004,Ink,3,2,Staff,F,10:00,N1,01/14-05/15
1005,Ink II,3,3,Staff,F,10:00,N1,01/14-05/15
1006,Rope,3,2,Teacher Two,F,Arranged,N1,01/14-05/15
1007,Rope II,3,3,Teacher Two,F,Arranged,N1,01/14-05/15
"""


def totals(result):
    return result[0]["courses"], int(result[0]["income"])


def test_a_web_page_that_is_called_xls(command):
    assert totals(command("plan", LISTINGS / "09_web_table.xls", *FOR_ALL)) == (3, 18_000)


@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("01_meeting_rows", UNITS, (3, 19_500)),
        ("02_cross_listed", [], (2, 16_500)),
        ("02_cross_listed", ["--join", "none"], (6, 37_500)),
        ("03_terms", ["--term", "31/fa"], (2, 18_000)),
        ("03_terms", ["--term", "all"], (5, 34_500)),
        ("04_independent", [], (6, 22_000)),
        ("04_independent", ["--leave-out-individual"], (2, 15_000)),
        ("04_independent", [f"--leave-out=component={kind}" for kind in ("IND", "lsn", "INT")], (2, 15_000)),
        ("05_wrong_guess", [], (4, 31_000)),
        ("06_type_column", [], (5, 32_500)),
        ("07_seats_pair", [*UNITS, "--seats", "free"], (2, 12_000)),
        ("08_credit_choices", [], (1, 9_000)),
        ("10_continuation", [], (2, 16_500)),
        ("12_first_row", [*UNITS, "--skip-problems"], (3, 21_000)),
    ],
)
def test_the_classes_that_are_really_taught(command, name, flags, expected):
    assert totals(command("plan", LISTINGS / f"{name}.csv", *FOR_ALL, *flags)) == expected


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("03_terms", FOR_ALL, r"several terms[\s\S]*--term \"31/FA\""),
        ("03_terms", [*FOR_ALL, "--term", "33"], "has no term “33”"),
        ("04_independent", [*FOR_ALL, "--term", "33"], "--term needs a column"),
        ("05_wrong_guess", RATES[6:], "No column was found for: .*Approved sessions, Fee"),
        ("06_type_column", RATES, "What do these values of column “Type” mean: Lecture, SEM"),
        ("07_seats_pair", [*FOR_ALL, *UNITS], r"free seats or the taken ones[\s\S]*--seats free"),
        ("12_first_row", [*FOR_ALL, *UNITS], "Row 2, column “Enrolled”"),
        ("04_independent", [*FOR_ALL, "--leave-out", "Kind=IND"], "has no column “Kind”"),
        ("04_independent", [*FOR_ALL, "--value", "students=3"], "must come from a column"),
    ],
)
def test_what_must_be_asked(command, name, flags, message):
    with pytest.raises(CommandError, match=message):
        command("plan", LISTINGS / f"{name}.csv", *flags)


def test_values_get_their_meanings_from_flags(command):
    meanings = ["--meaning", "category:Lecture=basic", "--meaning", "category:SEM=main"]
    result, _notices = command("plan", LISTINGS / "06_type_column.csv", *RATES, *meanings)
    assert set(result["choice"]["plan"]) == {"1.2.1", "2.2.1", "3.2.1", "3.2.2", "2.2.3"}


def test_a_value_is_left_out_whole(command):
    mapping = LISTINGS / "13_filter_sign.json"
    assert totals(command("plan", LISTINGS / "13_filter_sign.csv", "--mapping", mapping, "--json")) == (4, 19_500)


def test_individual_study_is_proposed_but_kept(command):
    _result, notices = command("plan", LISTINGS / "04_independent.csv", *FOR_ALL)
    assert "4 small classes look like individual study" in notices
    assert "--leave-out Component=LSN" in notices


def test_shared_meetings_are_only_suggested(command):
    result, notices = command("plan", MEETS % (3, 4), *FOR_ALL)
    assert result["courses"] == 7
    assert "2 sections share a teacher, days, time and room, so they seem to be taught as 1 class" in notices
    assert totals(command("plan", MEETS % (3, 4), *FOR_ALL, "--join", "meetings")) == (6, 19 * 1500)


def test_partners_with_equal_counts_are_asked_about(command):
    flags = [MEETS % (6, 6), *FOR_ALL, "--join", "meetings"]
    with pytest.raises(CommandError, match=r"each section's own number[\s\S]*--counts whole"):
        command("plan", *flags)
    assert totals(command("plan", *flags, "--counts", "whole")) == (6, 18 * 1500)
    assert totals(command("plan", *flags, "--counts", "each")) == (5, 12 * 1500)


def test_a_teachers_list_gives_degrees_and_wages(command):
    teachers = b"Teacher,Degree,Wage\nTEACHER ONE,MSc,40\nTeacher Nine,MSc,1\n"
    result, notices = command("plan", MEETS % (3, 4), *FOR_ALL, "--teachers", teachers)
    assert set(result["front"][0]["plan"]) == {"1.1.1", "2.1.1", "1.2.1", "2.2.1"}
    assert int(result["front"][0]["profit"]) == 19 * 1500 - 8 * 3 * (3 * 40 + 4 * 60)
    assert "Not in the teachers' list (1): Teacher Two." in notices


@pytest.mark.parametrize(
    ("name", "students", "classes", "warning"),
    [
        ("01_meeting_rows", "INSCRITOS", 6, "Rows repeat the same “NRC”"),
        ("02_cross_listed", "Enrolled", 6, "some sections are taught together"),
        ("03_terms", "Enrolled", 5, "has several terms"),
    ],
)
def test_a_format_1_mapping_gives_what_it_gave_with_a_warning(command, name, students, classes, warning):
    defaults = '{"units": "3", "degree": "PhD", "category": "1", "sessions": "8", "fee": "500", "wage": "60"}'
    mapping = f'{{"format": 1, "columns": {{"students": "{students}"}}, "defaults": {defaults}}}'
    result, notices = command("plan", LISTINGS / f"{name}.csv", "--mapping", mapping.encode(), "--json")
    assert result["courses"] == classes
    assert warning in notices
