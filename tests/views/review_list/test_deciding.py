from decimal import Decimal
from unittest.mock import patch

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from planning.domain.common.errors import PlanningError
from planning.domain.handouts.pay_rule import PayRule
from planning.domain.model.teachers import Teacher
from planning.models import Change, ClassRequest, Semester, User
from planning.services.after_adoption.census import Count, close_count
from planning.services.editing import sections
from planning.services.plans import adoptions
from planning.services.plans.editions import editions_of
from planning.services.plans.runs import Result
from planning.services.staff.teachers import TeacherChanges, save_teachers
from tests.support.review_list import logged_in
from tests.support.site import edit, finished_run, submit, text_of


def adopt(site):
    result = Result(finished_run(site.semester, site.admin))
    return adoptions.adopt(result=result, plan=result.front[-1], user=site.deputy)


@pytest.mark.parametrize(
    ("name", "wish", "cost"),
    [
        ("KIT-A", {"kind": "keep"}, 16 * 150 - 60),  # Its wages, less the tenth of its income that merging lost.
        ("KIT-A", {"kind": "sessions", "sessions": 6}, 6 * 150 - 60),
        ("KIT-A", {"kind": "merge", "host": "KIT-C"}, 0),
        ("KIT-A", {"kind": "close"}, 600 - 60),
        ("KIT-B", {"kind": "sessions", "sessions": 10}, -6 * 150),
        ("MOS-A", {"kind": "keep"}, 0),
        ("MOS-A", {"kind": "merge", "host": "MOS-B"}, 120 - 16 * 150),
        ("MOS-A", {"kind": "close"}, 1200 - 16 * 150),
    ],
)
def test_granting_costs_what_the_queue_showed(site, name, wish, cost):
    request, before, deputy = site.request(name, **wish), site.profit, logged_in(site.deputy)
    queue = deputy.get(site.url("review_queue"))
    assert [row.cost for row in queue.context["rows"]] == [cost]
    assert "1 request was granted" in text_of(submit(deputy, queue, {"decision": "grant"}))
    request.refresh_from_db()
    assert (before - site.profit, request.cost, site.state(name)) == (cost, cost, "granted")
    assert Change.objects.first().user_name == "deputy"
    assert not User.objects.get(pk=site.deputy.pk).is_planner


def test_a_kept_class_can_be_merged_on_request(site):
    site.decide(site.request("KIT-A", "keep"))
    assert site.decide(site.request("KIT-A", "merge", host="KIT-C")).done
    assert [merge.host.name for merge in site.semester.load_inputs().applied.merges] == ["KIT-C"]


def test_many_at_a_time_and_one_that_no_longer_fits_is_left(site):
    site.decide(site.request("KIT-A", "keep"))
    requests = site.request("KIT-A", "merge", host="KIT-B"), site.request("KIT-B", "close")
    result = site.decide(*requests, site.request("MOS-A", "sessions", 3))
    assert [one.title for one in result.done] == ["KIT-A", "MOS-A"]
    assert [(one.title, why) for one, why in result.left] == [("KIT-B", "It takes in students, so it must stay.")]
    assert (site.state("KIT-B"), site.semester.merge_terms.allow_closing) == ("requested", False)


def test_many_grants_load_the_listing_as_often_as_few(site):
    def loads(*requests):
        seen = site.seen(*requests)
        with patch.object(Semester, "stored_sections", autospec=True, side_effect=Semester.stored_sections) as load:
            assert not site.decide(seen=seen).left
        return load.call_count

    few = loads(site.request("MOS-A", "sessions", 9))
    many = site.request("KIT-A", "merge", host="KIT-C"), site.request("KIT-B", "keep")
    assert loads(*many, site.request("MOS-A", "merge", host="MOS-B")) == few
    assert site.semester.merged_count == 2


@pytest.mark.parametrize(("wish", "cost"), [({"kind": "keep"}, 0), ({"kind": "sessions", "sessions": 6}, -10 * 150)])
def test_a_grant_brings_in_no_wage_that_the_adopted_semester_does_not_follow(site, wish, cost):
    listed, raised = Teacher("T 1", wage=Decimal(50)), Teacher("T 1", wage=Decimal(80))
    site.semester.records.filter(name="MOS-A").update(teacher="T 1", wage_from_teachers=True)
    save_teachers(changes=TeacherChanges([listed]), user=site.admin)
    adopt(site)
    save_teachers(changes=TeacherChanges(changed=[(listed, raised)]), user=site.admin)
    assert [one.cost for one in site.decide(site.request("MOS-A", **wish)).done] == [cost]
    assert site.semester.records.get(name="MOS-A").wage == 50


def test_the_second_of_two_people_is_told_who_decided(site):
    request, deputy = site.request("KIT-A", "keep"), logged_in(site.deputy)
    queue = deputy.get(site.url("review_queue"))
    site.decide(request, user=site.dean)
    page = text_of(submit(deputy, queue, {"decision": "refuse", "note": "Too dear"}))
    assert "dean has already granted it" in page
    assert "Too dear" in page
    assert site.state("KIT-A") == "granted"


def test_a_cost_that_changed_is_looked_at_again(site):
    request = site.request("KIT-A", "keep")
    seen, record = site.seen(request), site.semester.records.get(name="KIT-A")
    record.wage *= 2
    sections.save_section(record=record, user=site.admin)
    assert "cost has changed" in site.decide(seen=seen).left[0][1]
    assert site.decide(request).done[0].cost == 16 * 300 - 60


def test_a_request_for_a_class_that_has_gone_waits_and_can_be_refused(site):
    request = site.request("MOS-A", "keep")
    seen, semester = site.seen(request), site.semester
    sections.delete_sections(semester=semester, records=semester.records.filter(name="MOS-A"), user=site.admin)
    assert site.decide(seen=seen).left == [(request, "This class is no longer in the listing.")]
    for person, route in ((site.head, "review"), (site.deputy, "review_queue")):
        assert "no longer in the listing" in text_of(logged_in(person).get(site.url(route)))
    with pytest.raises(PlanningError, match="Write a note"):
        site.decide(request, state="refused")
    assert site.decide(request, state="refused", note="It is gone").done == [request]


def test_a_dean_decides_only_what_stays_within_their_departments(site):
    foreign = site.request("LAW-A", "keep", user=site.admin)
    across, closing = site.request("MOS-A", "merge", host="MOS-B"), site.request("KIT-A", "close")
    page = text_of(logged_in(site.dean).get(site.url("review_queue")))
    assert ("LAW-A" in page, "MOS-B" in page, page.count("so the institute decides it")) == (False, False, 2)
    result = site.decide(foreign, across, closing, user=site.dean)
    assert (result.done, len(result.left)) == ([], 2)
    with pytest.raises(PermissionDenied):
        site.decide(closing, user=site.head)
    with pytest.raises(PermissionDenied):
        adoptions.adopt(result=Result(site.run), plan=Result(site.run).front[0], user=site.dean, confirmed=True)
    site.dean.is_planner = True
    own = site.request("KIT-B", "sessions", 4, user=site.dean)
    assert "your own request" in site.decide(own, user=site.dean).left[0][1]


def test_a_dean_can_be_appointed_only_under_review(web, site):
    url = reverse("admin:planning_user_change", args=[site.head.pk])
    edit(web, "/institute/", {"review_on": None})
    assert "cannot be limited" in text_of(edit(web, url, {"is_approver": "on"}))
    edit(web, "/institute/", {"review_on": "on"})
    edit(web, url, {"is_approver": "on"})
    assert User.objects.get(pk=site.head.pk).may_grant


def test_the_report_lists_the_requests_as_they_stood_at_adoption(web, site):
    site.decide(site.request("KIT-A", "keep"), note="For this term")
    waiting = site.request("MOS-A", "close")
    assert "1 request of a department awaits" in text_of(web.get(f"/runs/{site.run.pk}/plans/32/adopt/"))
    adopt(site)
    site.decide(waiting, state="refused", note="Afterwards")
    site.request("KIT-B", "sessions", 3)
    User.objects.filter(pk=site.deputy.pk).update(username="renamed")
    report = text_of(web.get(site.url("semester_report"), follow=True)).partition("departments requested")[2]
    for text in ("Merge it into KIT-B Keep it head: Needed Granted", "deputy: For this term 2,340", "Awaiting"):
        assert text in " ".join(report.split()).replace(" :", ":")
    assert "Afterwards" not in report
    assert "3 sessions" not in report
    assert ClassRequest.objects.count() == 3


def test_an_approver_without_pay_decides_but_sees_no_cost(site):
    User.objects.filter(pk=site.deputy.pk).update(sees_pay=False)
    site.request("KIT-A", "keep")
    deputy = logged_in(site.deputy)
    queue = deputy.get(site.url("review_queue"))
    submit(deputy, queue, {"decision": "grant"})
    adopt(site)
    for page in (queue, *(deputy.get(site.url(name), follow=True) for name in ("review_decisions", "semester_report"))):
        assert ("Needed" in text_of(page), "2,340" in text_of(page)) == (True, False)


def test_granting_after_adoption_makes_one_edition_until_the_census(site):
    adopt(site)
    result = site.decide(site.request("KIT-A", "keep"), site.request("MOS-A", "sessions", 9), user=site.dean)
    second, first = editions_of(site.semester)[:2]
    assert (result.edition, second.made_by_name, first.profit - second.profit) == (2, "dean", 2340 - 7 * 150)
    assert sum(one.cost for one in result.done) == first.profit - second.profit

    late = site.request("KIT-B", "sessions", 9)
    close_count(semester=site.semester, rule=PayRule.NONE, seen=Count(site.listed.adoption).seen, user=site.deputy)
    assert "The count is closed" in site.decide(late).left[0][1]
    page = logged_in(site.head).get(site.url("review"))
    assert (page.context["rows"], [one for one, _why in page.context["strays"]]) == ([], [late])
    with pytest.raises(PlanningError, match="The count is closed"):
        site.request("MOS-A", "close")
