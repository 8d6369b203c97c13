"""Deleting more records than a form may have fields."""

import pytest

from planning.models import Change, SectionRecord
from tests.support.site import example_semester, submit, text_of


@pytest.fixture
def asked(web, semester, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 10
    url = f"/admin/planning/courserecord/?semester__id__exact={semester.pk}"
    everything = {"action": "delete_selected", "select_across": 1, "index": 0, "_selected_action": 1}
    return url, web.post(url, everything)


def test_all_that_the_filter_shows_is_deleted_and_recorded(web, user, semester, asked):
    (url, page), count = asked, semester.records.count()
    other = example_semester(user, "Spring")
    assert f"Delete all {count} records?" in text_of(page)
    assert f"{count} records were deleted" in text_of(submit(web, page, to=url))
    assert SectionRecord.all_sections.count() == other.records.count() == count
    assert Change.objects.filter(semester=semester).count() > count
    semester.refresh_from_db()
    assert semester.course_count == 0


def test_nothing_is_deleted_if_the_list_changed_meanwhile(web, semester, asked):
    url, page = asked
    semester.records.last().delete()
    count = semester.records.count()
    assert "nothing was deleted" in text_of(submit(web, page, to=url))
    assert semester.records.count() == count
