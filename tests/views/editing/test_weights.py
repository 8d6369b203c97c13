import pytest

from planning.domain.model.inputs import Counting, Weighting
from planning.domain.model.scheme import Group
from planning.models import Change, Semester
from planning.services.example import store_semester
from tests.support.builders import course, inputs_of
from tests.support.site import edit, text_of


@pytest.fixture
def url(semester):
    return f"/semesters/{semester.pk}/weights/"


def test_sentences_and_axes_name_what_is_counted(web, url):
    result = edit(web, url, {"counting": "students", "run": ""})
    assert "more student-sessions for" in text_of(result)
    assert result.context["figure"]["layout"]["xaxis"]["title"]["text"] == "Student-sessions"
    assert Change.objects.filter(before="Per group", after="Per student").exists()


def test_typed_weights_are_whole_and_outlast_a_switch(web, url):
    assert "type 2 and 3" in text_of(edit(web, url, {"counting": "typed", "weight-1.1.2": "1.5"}))
    edit(web, url, {"counting": "typed", "weight-1.1.2": "3"})
    edit(web, url, {"counting": "ahp", "degree.1.2": "1/4"})
    assert [Semester.objects.get().weighting.by_group[Group(1, degree, 2)] for degree in (1, 2)] == [25, 100]
    edit(web, url, {"counting": "typed"})
    assert Semester.objects.get().weighting.by_group == {Group(1, 1, 2): 3}


def test_inconsistent_comparisons_are_warned_of_before_and_after_saving(web, url):
    circle = {"counting": "ahp", "band.1.2": "3", "band.2.3": "3", "band.1.3": "1/3"}
    assert "these answers contradict each other" in text_of(edit(web, url, {**circle, "refresh": "yes"}))
    assert Semester.objects.get().counting == "groups"
    assert "a consistency ratio is above 0.1" in text_of(edit(web, url, circle))


@pytest.mark.parametrize("counting", [Counting.TYPED, Counting.AHP])
def test_a_stored_semester_keeps_its_weights(user, counting):
    weighting = Weighting(counting, {Group(1, 1, 1): 7})
    assert store_semester(name="S", inputs=inputs_of(course(), weighting=weighting), user=user).weighting == weighting
