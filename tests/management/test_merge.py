from pathlib import Path

import pytest
from django.core.management import CommandError

from tests.support.builders import EXAMPLE_BOUNDS, EXAMPLE_COURSES

HEADER = "Course,Code,Students,Capacity,Keep,Teacher,Units,Degree,Category,Sessions,Fee,Wage"
ROWS = (
    "KIT-1-A,KIT-1,12,15,,Teacher 01",
    "KIT-1-B,KIT-1,2,15,,Teacher 02",
    "MOS-4-A,MOS-4,1,15,,Teacher 03",
    "WEB-2-A,WEB-2,1,1,Needed to graduate,Teacher 03",
)


def listing(*rows):
    return "\n".join([HEADER, *(f"{row},3,MSc,Basic,6,100,50" for row in rows or ROWS)]).encode()


def gains(command, *flags):
    found, _notices = command("merge", listing(), "--at", 6, "--json", *flags)
    return [(point["students"], point["gain"]) for point in found["front"]]


def test_json_has_every_point_with_its_actions(command):
    found, notices = command("merge", listing(), "--at", 6, "--allow-closing", "--json")
    merge, closing = {"class": "KIT-1-B", "into": "KIT-1-A"}, {"class": "MOS-4-A", "into": None}
    assert found == {
        "at": 6,
        "complete": True,
        "front": [
            {"students": 0, "gain": "0", "actions": []},
            {"students": 1, "gain": "600", "actions": [closing]},
            {"students": 2, "gain": "840", "actions": [merge]},
            {"students": 3, "gain": "1440", "actions": [merge, closing]},
        ],
    }
    assert "without a section (1): MOS-4-A." in notices


@pytest.mark.parametrize(
    ("flags", "last"),
    [
        ([], (2, "840")),
        (["--move-loss", "0"], (2, "900")),
        (["--move-loss", "12.5%"], (2, "825")),
        (["--cancel-fee", "40"], (2, "800")),
        (["--cancel-fee", "840"], (0, "0")),
        (["--allow-closing", "--close-loss", "0"], (3, "1800")),
        (["--wage-change", "10", "--fee-change", "-50"], (2, "960")),
        (["--overhead", "0.5"], (2, "840")),
        (["--at", "7"], (2, "990")),
        (["--teachers", b"Teacher,Least units\nTeacher 02,1\n"], (0, "0")),
        (["--teachers", b"Teacher,Least units\nTeacher 03,3\n", "--allow-closing"], (3, "1440")),
        (["--teachers", b"Teacher,Least units\nTeacher 03,4\n", "--allow-closing"], (2, "840")),
    ],
)
def test_flags_change_the_gain(command, flags, last):
    assert gains(command, *flags)[-1] == last


def test_the_reference_is_the_recommended_plan_and_a_plain_table_has_nothing_to_merge(command):
    found, notices = command("merge", EXAMPLE_COURSES, "--bounds", EXAMPLE_BOUNDS, "--json")
    assert (found["at"], len(found["front"])) == (134, 1)
    assert "No class has a capacity" in notices


def test_text_shows_the_working(command):
    text = " ".join(command("merge", listing(), "--at", 6, "--allow-closing")[0].split())
    assert "The most gain is 1,440." in text
    assert "KIT-1-B KIT-1-A 2 900 0 60 0 840 MOS-4-A closes, the last section 1 900 0 300 0 600" in text


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--move-loss", "101"], "--move-loss 101: .* from 0 to 100"),
        (["--close-loss", "-1"], "--close-loss -1: .* from 0 to 100"),
        (["--move-loss", "some"], "--move-loss some: .* number"),
        (["--cancel-fee", "-5"], "--cancel-fee -5: This cannot be negative"),
        (["--at", "99"], "--at 99: .* from 6 to 16. Nearest: 16"),
        (["--at", "6.5"], "--at 6.5: This must be a whole number"),
        (["--teachers", b"Teacher,Least units\nTeacher 02,-3\n"], "(?s)Least units.*negative"),
        (["--teachers", b"Teacher,Least units\nTeacher 02,many\n"], "(?s)Least units.*number"),
    ],
)
def test_bad_flags_are_named(command, flags, words):
    with pytest.raises(CommandError, match=words):
        command("merge", listing(), *flags)


@pytest.mark.parametrize(("capacity", "words"), [("-1", "negative"), ("7.5", "whole number"), ("lots", "number")])
def test_a_bad_capacity_is_named(command, capacity, words):
    with pytest.raises(CommandError, match=f"(?s)Capacity.*{words}"):
        command("merge", listing(f"KIT-1-A,KIT-1,12,{capacity},,Teacher 01", *ROWS[1:]))


DOUBTFUL = Path(__file__).parents[1] / "data/merging/doubtful.csv"


def test_doubtful_merges_are_listed_apart_unless_they_are_allowed(command):
    found, notices = command("merge", DOUBTFUL, "--json")
    assert [(one["class_id"], one["into_id"]) for one in found["front"][-1]["actions"]] == [("7009", "7010")]
    assert {one["class_id"]: one["reasons"] for one in found["doubtful"]} == {
        "7001": ["titles"],
        "7003": ["titles"],
        "7007": ["restriction"],
    }
    assert found["joins"] == [["LAM 370 Lamp Lenses [7005]", "LAM 370 Lamp Lenses [7006]"]]
    assert "Doubtful merges are left out of the front (3)" in notices
    assert "Restricted enrolment" in command("merge", DOUBTFUL)[0]
    allowed, _notices = command("merge", DOUBTFUL, "--allow-doubtful", "--json")
    last = allowed["front"][-1]
    assert (len(last["actions"]), last["gain"], "doubtful" in allowed) == (5, "8910", False)


@pytest.mark.parametrize("header", ["Restricted To", "محدودیت اخذ"])
@pytest.mark.parametrize(
    ("mover", "host", "merges"),
    [("Law", "None", True), ("", "Law", False), ("LAW", "law.", True), ("x" * 300 + "a", "x" * 300 + "b", False)],
)
def test_a_restriction_is_read_whole_under_a_registrars_header(command, header, mover, host, merges):
    lines = zip(listing(*ROWS[:2]).decode().splitlines(), (header, host, mover), strict=True)
    found, _notices = command("merge", "\n".join(map(",".join, lines)).encode(), "--json")
    assert len(found["front"]) == 1 + merges


def test_a_salaried_class_frees_units_and_is_off_the_front(command):
    lines = zip(listing(*ROWS[:2]).decode().splitlines(), ("Contract", "", "Salaried"), strict=True)
    found, _notices = command("merge", "\n".join(map(",".join, lines)).encode(), "--json")
    assert found["front"] == [{"students": 0, "gain": "0", "freed_units": "0", "actions": []}]
    assert found["frees_units"] == [
        {"class": "KIT-1-B", "into": "KIT-1-A", "students": 2, "gain": "-60", "freed_units": "3"}
    ]
