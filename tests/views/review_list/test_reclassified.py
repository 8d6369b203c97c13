"""The review list after the semester's classification has changed."""

from dataclasses import replace

import pytest

from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.scheme import Band, Group
from planning.domain.review_list.wishes import Wish, WishKind
from planning.services.after_adoption.editions import todays_content
from planning.services.example import store_semester
from planning.services.plans.adoptions import adopt
from planning.services.plans.runs import Result
from planning.services.review_list import answers
from planning.services.review_list.listing import AnswerState, ReviewList
from planning.services.site.institute import switch_review
from tests.support.merging import section
from tests.support.policy import reclassified
from tests.support.site import finished_run


def with_categories_swapped(scheme):
    first, second, *rest = scheme.categories
    return replace(scheme, categories=(second, first, *rest))


def with_two_bands(scheme):
    return replace(scheme, bands=(Band(1, 3), Band(4, 9)))


@pytest.mark.parametrize("change", [with_categories_swapped, with_two_bands])
@pytest.mark.parametrize("adopted", [False, True])
def test_each_class_keeps_the_sessions_of_the_plan(user, change, adopted):
    sections = [section("A-1", 2), replace(section("B-1", 2), category=2), section("C-1", 3)]
    bounds = {Group(1, 1, 1): Bounds(4, 4), Group(1, 1, 2): Bounds(7, 7), Group(2, 1, 1): Bounds(9, 9)}
    semester = store_semester(name="Autumn", inputs=Inputs((), bounds=bounds), user=user, sections=sections)
    result = Result(finished_run(semester, user))
    adoption = adopted and adopt(result=result, plan=result.front[0], user=user, confirmed=True)
    switch_review(on=True, user=user)
    semester = reclassified(user, semester, change(semester.scheme))

    preview = ReviewList(semester).preview
    assert {one.member.name: one.sessions for one in preview.proposals.values()} == {"A-1": 4, "B-1": 7, "C-1": 9}
    assert preview.totals.profit == result.front[0].profit
    if adoption:
        assert list(todays_content(adoption, semester).sessions) == [4, 7, 9]


def test_answers_stay_with_namesakes_that_have_no_id(user):
    sections = [section("A", students, section_id="", code="A") for students in (2, 4, 5)]
    semester = store_semester(name="Autumn", inputs=Inputs(()), user=user, sections=sections)
    finished_run(semester, user)
    switch_review(on=True, user=user)
    mover, host, other = ReviewList(semester).preview.proposals.values()
    wish = Wish(mover.member.id, WishKind.MERGE, None, host.member.id)
    request = answers.make_request(semester=semester, wish=wish, reason="Needed", user=user)
    answers.agree(semester=semester, seen={other.member.id: other.terms}, user=user)

    listed = ReviewList(reclassified(user, semester, with_categories_swapped(semester.scheme)))
    request.refresh_from_db()
    assert listed.wish_of(request) == wish
    assert listed.classes[other.member.id].state is AnswerState.AGREED
