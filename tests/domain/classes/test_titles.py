from decimal import Decimal

import pytest

from planning.domain.classes.sections import Section
from planning.domain.classes.titles import titles_of


def titles(code, *names, ids=()):
    ids = ids or [str(7001 + at) for at in range(len(names))]
    return titles_of(
        [Section(name, 1, Decimal(3), code=code, section_id=own) for name, own in zip(names, ids, strict=True)]
    )


@pytest.mark.parametrize(
    ("code", "names", "expected"),
    [
        ("KIT 195", ["KIT 195 Box Kites", "kit-195: BOX  kites!"], ["box kites"] * 2),
        ("KIT 195 LEC", ["KIT 195 A Box Kites", "KIT 195 OL1 Box Kites", "KIT 195 YYA Box Kites"], ["box kites"] * 3),
        ("KIT 195", ["KIT195-A Box Kites", "KIT 195 02 Box Kites", "Box Kites (Section B)"], ["box kites"] * 3),
        ("KIT 195", ["Box Kites A", "Box Kites B"], ["box kites"] * 2),
        ("KIT 195", ["Box Kites - 01", "Box Kites"], ["box kites"] * 2),
        ("MOS 430", ["MOS 430 Moss I", "MOS 430 Moss II"], ["moss i", "moss ii"]),
        ("MOS 430", ["MOS 430 A Moss I", "MOS 430 B Moss II"], ["moss i", "moss ii"]),
        ("MOS 430", ["Moss 1", "Moss 2"], ["moss 1", "moss 2"]),
        ("CS 9", ["CS 9 C Coding", "CS 9 R Coding", "CS 9 Sorting"], ["c coding", "r coding", "sorting"]),
        ("KIT-1", ["KIT-1-B", "KIT 1 02", "KIT-1", "kit-1-c", "KIT-1-A Kites"], ["", "", "", "", "kites"]),
        ("C7", ["KIT-1-A", "KIT-1-B"], ["", ""]),
    ],
)
def test_a_title_is_the_name_without_code_and_label(code, names, expected):
    assert titles(code, *names) == expected


def test_a_section_id_is_no_part_of_a_title():
    ids = ["1211320_01", "1211320_02"]
    assert titles("1211320 زن", "1211320_01 فيزيك ۱", "1211320_02 فیزیک 1", ids=ids) == ["فیزیک 1"] * 2
    assert titles("MAT 1", "7001 Sums", "Sums [7002]") == ["sums"] * 2
    assert titles("MAT 1", "Sums 2", "Sums 2", ids=["1", "2"]) == ["sums 2"] * 2


@pytest.mark.parametrize(
    "names",
    [("Coding in C", "Coding in C++", "Coding in C#"), ("C Coding", "C++ Coding"), ("कला", "काला"), ("ปา", "ป่า")],
)
def test_a_sign_tells_titles_apart(names):
    assert len(set(titles("KIT 195", *names, *names))) == len(names)
