import json
import re

import pytest
from django.core.management import CommandError

from tests.support import registrars
from tests.support.builders import EXAMPLE_BOUNDS, EXAMPLE_COURSES, HEADER, csv_of
from tests.support.commands import cvpweb

EXAMPLE = ("plan", EXAMPLE_COURSES, "--bounds", EXAMPLE_BOUNDS)
SMALL = csv_of("A,2,2,1,1,15,100,10,0.5", "B,1,1,1,1,15,100,5,0")


def test_the_contract_with_no_set_up(environment, tmp_path):
    done = cvpweb(environment, *EXAMPLE, "--json")
    result = json.loads(done.stdout)
    assert (result["courses"], result["complete"], len(result["front"])) == (137, True, 37)
    assert result["front"][0]["plan"]["1.1.2"] == 6
    assert result["grid"][0] == {"floor": "136663402", "sessions": 114, "profit": "136663402", "crowding": None}
    assert result["choice"].items() >= {"sessions": 134, "profit": "119729402", "crowding": 0.959357}.items()
    assert result["choice"].items() >= {"bend": 0.436, "range": [134, 134], "firm": True, "taught": 1412}.items()
    assert not (tmp_path / "data").exists()


def test_contradictory_bounds_end_with_a_plain_message(environment, tmp_path):
    (tmp_path / "bounds.csv").write_text("ID,Lower,Upper\n2.2.3,1,2\n")
    done = cvpweb(environment, "plan", EXAMPLE_COURSES, "--bounds", tmp_path / "bounds.csv")
    assert (done.returncode, done.stdout) == (1, "")
    assert "Raise the maximum of 3-5 students, PhD, Laboratory/workshop (2.2.3) from 2 to 3." in done.stderr
    assert "Traceback" not in done.stderr


def test_readable_tables(command):
    text, _notices = command(*EXAMPLE)
    assert "20 more sessions for 12% of the profit" in text
    assert re.search(r"2 +116,663,402 +134 +119,729,402 +0.959357 +recommended", text)


@pytest.mark.parametrize(
    ("flags", "sessions"),
    [
        (["--no-rules"], [114, 134, 138, 142, 144, 147, 149, 152]),
        (["--floors", "0,-999999999"], [150, 150]),
        (["--step", "100000000"], [114, 146, 150]),
    ],
)
def test_grids(command, flags, sessions):
    assert [row["sessions"] for row in command(*EXAMPLE, *flags, "--json")[0]["grid"]] == sessions


@pytest.mark.parametrize(
    ("flags", "front"),
    [
        ([], [(15, "-75"), (16, "-100")]),
        (["--fixed-cost", "0.5"], [(15, "-75.5"), (16, "-100.5")]),
        (["--weights", "courses"], [(30, "-75"), (32, "-100")]),
        (["--weights", "students"], [(45, "-75"), (48, "-100")]),
        (["--fee-change", "10"], [(15, "-45"), (16, "-70")]),
        (["--wage-change", "-2.5"], [(15, "-65.625"), (16, "-90")]),
        (["--wage-change", "-100%"], [(16, "300")]),
    ],
)
def test_flags_worked_by_hand(command, flags, front):
    assert [
        (plan["sessions"], plan["profit"]) for plan in command("plan", SMALL, *flags, "--json")[0]["front"]
    ] == front


def test_another_classification(command):
    scheme = b'{"bands": [[1, 4], [5, 14]], "degrees": ["Tutor"], "categories": ["Talk", "Studio"]}'
    result, notices = command(
        "plan", csv_of("A,1,12,Tutor,Studio,16,9,1,0", "B,1,15,1,1,1,1,1,0"), "--scheme", scheme, "--json"
    )
    assert result["front"][0]["plan"] == {"2.1.2": 16}
    assert "Full-size class (15 or more students) (row 3)" in notices


def test_a_partial_front_says_so(command):
    result, notices = command(*EXAMPLE, "--time-limit", "0", "--degree-gap", "3", "--json")
    assert result["complete"] is False
    assert "partial" in notices


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "absent.csv: The file cannot be opened"),
        ([csv_of("A,x,2,1,1,4,1,1,0")], "Row 2, column “Units”"),
        ([csv_of("A,3,20,1,1,4,1,1,0")], "no intensive courses"),
        ([csv_of("A;3;2;1;1;4;1.704;10;0", header=HEADER.replace(",", ";"))], "--decimal comma"),
        ([registrars.AMERICAN], "pass a mapping from the upload page"),
        ([SMALL, "--scheme", b"{"], "not valid JSON"),
        ([SMALL, "--mapping", b"[]"], "not a column mapping"),
        ([SMALL, "--step", "0"], "--step 0: The step must be greater than zero"),
        ([SMALL, "--floors", "1,000,000"], "without thousands separators"),
        ([SMALL, "--fixed-cost", "-1"], "cannot be negative"),
        ([SMALL, "--fee-change", "-101"], "between −100"),
    ],
)
def test_refusals(command, arguments, message):
    with pytest.raises(CommandError, match=message):
        command("plan", *arguments)


def test_a_loss_is_told_with_what_would_close_it(command):
    _output, notices = command("plan", csv_of("A,1,2,1,1,16,100,25,0"))
    assert "loses 200. It breaks even after raising every fee by 100%, or cutting every wage by 50%." in notices


@pytest.mark.parametrize("bounds", [b"ID,Lower\n1.1.1,5", b"ID,Lower,Upper\n1.1.1,5,"])
def test_a_default_in_place_of_a_missing_value_is_told(command, bounds):
    _output, notices = command("plan", csv_of("A,1,2,1,1,4,100,5,", "B,1,2,1,1,4,100,5,0.5"), "--bounds", bounds)
    assert "no “Upper” values" in notices
    assert "default overhead" in notices


@pytest.mark.parametrize("flag", ["--bounds", "--scheme", "--mapping"])
def test_an_empty_file_name_is_no_way_to_leave_a_flag_out(command, flag):
    with pytest.raises(CommandError, match="empty file name"):
        command("plan", EXAMPLE_COURSES, flag, "")


@pytest.mark.parametrize(
    ("flags", "notice"),
    [(["--floors", "116,663,402"], "thousands separators"), (["--overhead", "0.5"], "changes nothing")],
)
def test_a_flag_that_cannot_mean_what_it_does_is_pointed_out(command, flags, notice):
    assert notice in command("plan", EXAMPLE_COURSES, *flags)[1]
