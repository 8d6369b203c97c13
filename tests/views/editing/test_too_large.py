"""What is too large is said at the step that brings it in, long before Run."""

from planning.domain.common import limits
from planning.models import Semester
from tests.support.builders import csv_of
from tests.support.site import confirm, text_of, upload


def test_a_file_with_too_many_groups_is_refused_at_its_review(web, monkeypatch):
    monkeypatch.setattr(limits, "MAX_GROUPS", 2)
    rows = [f"C{category},3,2,1,{category},4,100,10,0" for category in (1, 2, 3)]
    review = upload(web, csv_of(*rows))
    assert "fall into 3 groups; the limit is 2" in text_of(review)
    assert "Save 3 courses" not in text_of(review)
    assert "the limit is 2" in text_of(confirm(web, review))
    assert not Semester.objects.exists()
    assert "2 courses were saved" in text_of(confirm(web, upload(web, csv_of(*rows[:2]))))


def test_a_stored_semester_says_so_on_its_courses_and_bounds(web, semester, monkeypatch):
    pages = [semester.get_absolute_url() + page for page in ("", "bounds/")]
    assert not any("the limit is" in text_of(web.get(page)) for page in pages)
    for limit, words in (("MAX_OPEN_SESSIONS", "over all groups; the limit is 2"), ("MAX_GROUPS", "Use fewer size")):
        monkeypatch.setattr(limits, limit, 2)
        assert all(words in text_of(web.get(page)) for page in pages)
