import json
from dataclasses import replace
from decimal import Decimal

import pytest

from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Meeting, Section


def seminar(teacher="", days="", students=4, section_id="", name="Seminar"):
    meetings = (Meeting(days, "09:00", "A1"),) if days else ()
    return Section(name, students, Decimal(2), teacher=teacher, meetings=meetings, section_id=section_id)


def first_found_in(before, after):
    stored = json.dumps(SectionFinder(before).identity(0).to_json())
    found = SectionFinder(after).find(Identity.from_json(json.loads(stored)))
    return "gone" if found.gone else found.candidates if found.ambiguous else found.position


ANA, BEN = seminar("Ana Diaz", "M"), seminar("Ben Roy", "T")
TWINS = [seminar(students=3), seminar(students=5)]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ([seminar(section_id="1")], [seminar(section_id="2"), seminar(section_id="1", name="Renamed")], 1),
        ([seminar(section_id="1")], [seminar(section_id="2")], "gone"),
        ([replace(ANA, section_id="1"), replace(BEN, section_id="2")], [BEN, ANA], 1),
        ([ANA], [replace(ANA, section_id="1")], 0),
        ([ANA], [BEN], 0),
        ([ANA], [BEN, seminar("Cy Fox", "W")], (0, 1)),
        ([ANA, BEN], [BEN, seminar("DIAZ, Ana", "F")], 1),
        ([ANA, BEN], [BEN, seminar("Cy Fox", "M")], 1),
        ([ANA, BEN], [BEN], "gone"),
        ([ANA, seminar("Ana Diaz", "T")], [seminar("Ana Diaz", "T")], "gone"),
        ([ANA, BEN], [seminar("Ana Diaz", "T"), seminar("Ben Roy", "M")], (0, 1)),
        ([ANA], [ANA, ANA], (0, 1)),
        (TWINS, TWINS[::-1], 1),
        (TWINS, [seminar(students=5), seminar(students=4)], (0, 1)),
        (TWINS, TWINS[1:], (0,)),
    ],
)
def test_a_section_is_found_again_or_gone_or_asked_about(before, after, expected):
    assert first_found_in(before, after) == expected


def test_every_section_finds_itself():
    sections = [ANA, BEN, ANA, *TWINS, *TWINS, seminar(section_id="1"), seminar(section_id="1"), seminar(name="")]
    finder = SectionFinder(sections)
    assert [finder.find(finder.identity(at)).position for at in range(len(sections))] == list(range(len(sections)))
