import pytest

from planning.domain.classes.meeting_times import overlap
from planning.domain.classes.sections import Meeting


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (("MWF", "12:00-12:50"), ("M W F", "12:00 - 12:50"), True),
        (("MW", "09:00-10:15"), ("Wed", "10:00am-11:00am"), True),
        (("MW", "09:00-10:15"), ("MW", "10:15-11:30"), False),
        (("MW", "09:00-10:15"), ("TR", "09:00-10:15"), False),
        (("TuTh", "1:30-2:45pm"), ("R", "1400-1500"), True),
        (("T", "1:30-2:45pm"), ("Th", "1:30-2:45pm"), False),
        (("M", "11:30-1:00"), ("M", "12:30 PM - 1:20 PM"), True),
        (("M", "9:00am-9:50am"), ("M", "9:00pm-9:50pm"), False),
        (("M", "11-1 pm"), ("M", "11:30"), True),
        (("", "MW 9:00-10:00; F 14:00-15:00"), ("F", "14:30-16:00"), True),
        (("", "MW 9:00-10:00; F 14:00-15:00"), ("F", "9:00-10:00"), False),
        (("", "9:00-10:00 MW"), ("W", "9:30-11:00"), True),
        (("", "درس(ت): سه شنبه 10:30-12:00 مکان: کلاس 102"), ("", "درس(ع): سه‌شنبه ۱۱:۰۰-۱۳:۰۰"), True),
        (("", "درس(ت): يك شنبه 10:30-12:00"), ("", "درس(ت): شنبه 10:30-12:00"), False),
        (("M", "TBA"), ("M", "TBA"), False),
        (("Day 1", "Period A"), ("day 1", "period a"), True),
        (("Day 1", "9:00-10:00"), ("Day 2", "9:00-10:00"), False),
        (("M", "9:00-10:00", "", "01/14-03/01"), ("M", "9:00-10:00", "", "03/11-05/15"), False),
        (("M", "9:00-10:00", "", "01/14-03/01"), ("M", "9:00-10:00", "", "01/14-05/15"), True),
    ],
)
def test_meetings_overlap_if_they_share_a_moment(one, other, expected):
    assert overlap(Meeting(*one), Meeting(*other)) is overlap(Meeting(*other), Meeting(*one)) is expected
