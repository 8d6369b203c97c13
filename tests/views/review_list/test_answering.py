import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from planning.domain.common.errors import PlanningError
from planning.models import ClassRequest, User
from planning.services.editing import class_exceptions, classes, corrections, sections
from planning.services.merges import decisions
from planning.services.site.institute import switch_review
from tests.support.builders import csv_of
from tests.support.review_list import logged_in
from tests.support.site import edit, fields_of, finished_run, text_of


def test_a_department_sees_its_own_classes_and_agrees(site):
    head = logged_in(site.head)
    page = head.get(site.url("review"))
    assert [(row.reviewed.proposal.member.name, row.proposed) for row in page.context["rows"]] == [
        ("KIT-A", "Merge it into KIT-B"),
        ("KIT-B", "Run it with 16 sessions"),
        ("MOS-A", "Run it with 16 sessions"),
    ]
    seen = [row.seen for row in page.context["left"]]
    assert "All answered" in text_of(head.post(site.url("review"), {"agree": seen}, follow=True))
    dashboard = text_of(logged_in(site.deputy).get("/"))
    assert "Departments that have answered 1 of 2" in dashboard
    assert "Law: 0 of 1 Crafts: 3 of 3" in dashboard

    record = site.semester.records.get(name="MOS-A")
    class_exceptions.make_exception(record=record, sessions=5, reason="Short", user=site.admin)
    assert (site.state("MOS-A"), site.state("KIT-A")) == ("changed", "agreed")
    assert "changed meanwhile" in text_of(head.post(site.url("review"), {"agree": seen}, follow=True))
    foreign = {"agree": f"{site.class_id('LAW-A')} sessions 16"}
    assert "no longer on your list" in text_of(head.post(site.url("review"), foreign, follow=True))


@pytest.mark.parametrize("route", ["review", "review_queue", "review_decisions", "merging"])
def test_a_departments_link_still_opens_when_its_last_small_class_has_filled(site, web, route):
    record = site.semester.records.get(name="LAW-A")
    filled = {record.pk: replace(record.to_section(), students=12)}
    corrections.correct_sections(semester=site.semester, changed=filled, user=site.admin)

    page = web.get(site.url(route), {"department": "Law"})

    assert page.context["department_filter"].chosen == "Law"
    assert "KIT-A" not in text_of(page)
    assert web.get(site.url(route), {"department": "Arts"}).status_code == 404
    assert logged_in(site.dean).get(site.url(route), {"department": "Law"}).status_code == 404


def test_a_request_changes_nothing_and_can_be_replaced_or_withdrawn(site):
    head, before, url = logged_in(site.head), site.semester.fingerprint, site.url("review_request", "MOS-A")
    page = text_of(head.get(url))
    assert "Merge it into a class of another department" in page
    assert "MOS-B" not in page
    for _double_click in range(2):
        head.post(url, {"wish": "sessions", "sessions": "9", "reason": "<b>A workshop</b>"})
    assert fields_of(head.get(url))["sessions"] == "9"
    assert b"&lt;b&gt;A workshop" in edit(head, url, {"wish": "close"}).content
    assert list(ClassRequest.objects.values_list("state", "asked")) == [
        ("withdrawn", "Run it with 9 sessions"),
        ("open", "Close it"),
    ]
    head.post(site.url("review"), {"withdraw": ClassRequest.objects.last().pk})
    assert (site.state("MOS-A"), site.semester.fingerprint) == ("none", before)


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("MOS-A", {"wish": "sessions", "sessions": "17"}, "from 1 to 16 sessions"),
        ("MOS-A", {"wish": "sessions", "sessions": "16"}, "That is what is proposed"),
        ("MOS-A", {"wish": "sessions"}, "Say how many"),
        ("MOS-A", {"wish": "merge:99999"}, "The other class is gone"),
        ("MOS-A", {"wish": "close\n"}, "Enter a valid value"),
        ("KIT-B", {"wish": "close"}, "It takes in students"),
        ("KIT-C", {"wish": "close"}, "not on your list"),
        ("LAW-A", {"wish": "keep"}, "not on your list"),
    ],
)
def test_an_impossible_request_says_why_and_keeps_its_reason(site, name, fields, message):
    page = logged_in(site.head).post(site.url("review_request", name), fields | {"reason": "Typed with care"})
    assert message in text_of(page)
    assert b"Typed with care" in page.content
    assert not ClassRequest.objects.exists()


def test_after_the_deadline_only_a_returned_request_is_answered(site):
    site.decide(site.request("KIT-A", "keep"), state="returned", note="Who needs it?")
    yesterday = timezone.localdate() - timedelta(days=1)
    edit(logged_in(site.deputy), site.url("review_departments"), {"deadline": yesterday})
    with pytest.raises(PlanningError, match="the last day to answer was"):
        site.request("MOS-A", "keep")
    assert "Who needs it?" in text_of(logged_in(site.head).get(site.url("review_request", "KIT-A")))
    assert site.request("KIT-A", "keep").is_open
    edit(logged_in(site.deputy), site.url("review_departments"), {"deadline": timezone.localdate()})
    assert site.request("MOS-A", "keep").is_open


def test_the_plan_that_was_sent_outlasts_later_runs(web, semester, user, run):
    switch_review(on=True, user=user)
    url = reverse("review_departments", args=[semester.pk])
    edit(web, url, {"deadline": "2099-01-01", "plan": f"{run.pk}:138"})
    class_exceptions.make_exception(record=semester.courses.first(), sessions=2, reason="Short", user=user)
    finished_run(semester, user)
    page = edit(web, url, {"deadline": "2099-02-01"})
    assert (page.context["listed"].plan.sessions, page.context["listed"].review.run) == (138, run)
    head = logged_in(User.objects.create(username="head", departments=["Accounting"]))
    assert head.get(reverse("plans", args=[semester.pk])).context["plan"].sessions == 138


def test_under_review_no_service_lets_a_department_change_a_class(site):
    semester, head = site.semester, site.head
    record, other = semester.records.get(name="MOS-A"), semester.records.get(name="KIT-B")
    cut = {record.pk: replace(record.to_section(), sessions=4)}
    for change in (
        lambda: sections.save_section(record=record, user=head),
        lambda: sections.delete_sections(semester=semester, records=[record], user=head),
        lambda: corrections.correct_sections(semester=semester, changed=cut, user=head),
        lambda: corrections.undo_correction(semester=semester, key=1, user=head),
        lambda: class_exceptions.make_exception(record=record, sessions=4, reason="Mine", user=head),
        lambda: class_exceptions.end_exception(record=record, user=head),
        lambda: classes.join_classes(semester=semester, records=[record, other], user=head),
        lambda: classes.split_off(record=record, user=head),
        lambda: decisions.set_keep(semester=semester, record=record, reason="Mine", user=head),
    ):
        with pytest.raises(PermissionDenied, match="need approval"):
            change()
    assert logged_in(head).post(site.url("edit_course", "MOS-A")).status_code == 403
    switch_review(on=False, user=site.admin)
    corrections.correct_sections(semester=semester, changed=cut, user=head)
    assert semester.records.get(name="MOS-A").sessions == 4


def test_an_institute_with_one_planner_sees_none_of_it(web, semester, run):
    for url in ("/", semester.get_absolute_url()):
        assert b"review" not in web.get(url).content.lower().replace(b"preview", b""), url
    assert list(web.get("/institute/").context["form"].fields) == ["name"]
    User.objects.create(username="head", is_planner=True, departments=["Crafts"])
    edit(web, "/institute/", {"review_on": "on"})
    web.post("/institute/", {"name": "Only the name, as 1.1 posts it"})
    assert "Still to answer 137" in text_of(web.get(reverse("review", args=[semester.pk])))


def test_the_review_of_an_upload_does_not_mark_the_review_list(site):
    file = SimpleUploadedFile("autumn.csv", csv_of("A,3,2,1,1,4,100,10,0"))
    page = logged_in(site.admin).post(site.url("upload"), {"file": file}, follow=True).content.decode()
    assert re.search(r"<a [^>]*>Review list</a>", page)
    assert re.findall(r'aria-current="step"[^>]*>([^<]*)', page) == ["Review and save"]
    assert re.search(r'aria-current="page">Review list<', logged_in(site.head).get(site.url("review")).content.decode())
