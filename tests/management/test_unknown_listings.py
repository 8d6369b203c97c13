"""`plan` on synthetic listings whose headers it does not know."""

import json
import shlex

import pytest
from django.core.management import CommandError

from tests.management.test_plan_listings import FOR_ALL, totals
from tests.support.builders import DATA


def unknown(number):
    return next((DATA / "unknown").glob(f"{number:02}_*"))


@pytest.mark.parametrize(
    ("number", "flags", "expected"),
    [
        (1, "", (3, 26_000)),
        (1, "--column section=", (6, 58_000)),
        (2, "--term '2031 Fall Semester'", (2, 15_000)),
        (2, "--column term=", (4, 31_500)),
        (3, "--term 'Fall 2030'", (2, 15_000)),
        (3, "--term 2031", (2, 16_500)),
        (3, "--column term=Year --column term=Semester --term 'fall 2031'", (2, 16_500)),
        (3, "--term all", (4, 31_500)),
        (4, "--skip-problems", (2, 13_000)),
        (5, "--column capacity=Plazas --column students=Libres --seats free", (2, 18_500)),
        (6, "", (1, 4_000)),
        (7, "", (1, 7_500)),
        (7, "--column together=", (4, 27_000)),
        (7, "--join none", (4, 27_000)),
        (8, "--column 'class_total=XL Act'", (1, 6_000)),
        (8, "--join meetings", (1, 6_000)),
        (8, "--join declared", (4, 33_000)),
        (8, "--column 'class_total=XL Act' --leave-out CRN=41002", (2, 16_500)),
        (9, "--join meetings", (1, 6_000)),
        (10, "--leave-out 'Class Stat=X'", (2, 16_500)),
        (10, "--keep-in 'Class Stat=X'", (4, 24_000)),
        (11, "--leave-out-individual", (3, 25_500)),
        (11, "--leave-out-individual --column time= --column days=", (3, 25_500)),
        (12, "--leave-out-individual", (3, 21_000)),
        (13, "--join meetings", (1, 6_000)),
        (14, "", (2, 13_000)),
        (15, "", (2, 15_000)),
        (16, "", (2, 13_000)),
        (17, "", (2, 16_500)),
        (18, "--seats taken", (2, 13_000)),
        (19, "--encoding gbk", (2, 13_000)),
    ],
)
def test_the_right_classes(command, number, flags, expected):
    assert totals(command("plan", unknown(number), *FOR_ALL, *shlex.split(flags))) == expected


@pytest.mark.parametrize(
    ("number", "flags", "message"),
    [
        (2, "", '“Delivery Period” has several terms.*--term "2031 Fall Semester"'),
        (3, "", '--term "Fall 2031"'),
        (4, "", "Row 5, column “Act”"),
        (5, "--column capacity= --column students=Libres --seats free", "--column capacity=HEADER"),
        (8, "", '"class_total=XL Act" +Taught together: 1 small class.*Taught apart: 4 small classes'),
        (10, "", '--leave-out "Class Stat=X".*2 small classes.*--keep-in "Class Stat=X".*4 small classes'),
        (13, "--join meetings --column teacher=", "matched to: Teacher.*--join meetings"),
        (19, "", "Add one of:\n  --encoding gbk"),
    ],
)
def test_a_question_names_the_column_and_the_flag(command, number, flags, message):
    with pytest.raises(CommandError, match=f"(?s){message}"):
        command("plan", unknown(number), *FOR_ALL, *shlex.split(flags))


def test_plain_evidence_is_told_with_the_flag_that_undoes_it(command):
    _result, notes = command("plan", unknown(7), *FOR_ALL)
    assert "Taught apart: 4 small classes; for that, add --column together=" in notes


@pytest.mark.parametrize(
    ("number", "entries", "expected"),
    [
        (2, {}, (4, 31_500)),
        (6, {"section_columns": ["Section ID"], "together": "Together"}, (3, 23_500)),
        (7, {}, (4, 27_000)),
    ],
)
def test_a_mapping_of_format_2_gives_what_it_gave(command, number, entries, expected):
    columns = {"units": "Credits", "students": "Enrolled"} | {
        key: entries[key] for key in entries.keys() & {"together"}
    }
    mapping = {"format": 2, "columns": columns, "section_columns": entries.get("section_columns", [])}
    assert totals(command("plan", unknown(number), "--mapping", json.dumps(mapping).encode(), *FOR_ALL)) == expected


def test_merge_asks_as_plan_does(command):
    with pytest.raises(CommandError, match="--keep-in"):
        command("merge", unknown(10), *FOR_ALL)
