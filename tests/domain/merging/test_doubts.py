import pytest

from planning.domain.classes.sections import Meeting
from planning.domain.merging.doubts import Doubt, doubts_about, traits_of
from planning.domain.model.teachers import Teacher, TeacherList, is_named
from tests.support.merging import section


@pytest.mark.parametrize("semicolon", [";", "؛"])
def test_either_semicolon_parts_two_teachers(semicolon):
    both = f"Teacher A{semicolon} Teacher B"
    meetings = (Meeting(days="MW", time="10:00-11:00"),)
    two = [section("KIT-1", 2, teacher=teacher, meetings=meetings) for teacher in ("Teacher B", both)]
    assert doubts_about(*traits_of(two, two)) == [Doubt.SAME_HOUR]
    assert TeacherList([Teacher("Teacher A")]).find(both) == Teacher("Teacher A")
    assert not is_named(f"Staff{semicolon} Teacher B")
