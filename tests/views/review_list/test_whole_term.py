"""Where the review meets adopting, other counts of sessions, the census and the currency."""

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import escape

from planning.domain.handouts.pay_rule import PayRule
from planning.domain.model.inputs import Counting
from planning.models import Adoption, Semester
from planning.services.after_adoption.census import Count, close_count
from planning.services.plans import adoptions
from planning.services.plans.recounts import request_recount
from planning.services.plans.runs import Result
from planning.services.review_list import answers, sending
from planning.services.site.institute import switch_review
from tests.support.review_list import logged_in
from tests.support.site import edit, execute_run, finished_run, text_of


@pytest.fixture
def result(site):
    return Result(finished_run(site.semester, site.admin))


def send(site, result):
    plan = (result.run.pk, result.front[-1].sessions)
    sending.send_list(semester=site.semester, deadline=timezone.localdate(), plan=plan, user=site.admin)


def agree_to_all(site):
    seen = {one.id: one.proposal.terms for one in site.listed.classes.values()}
    answers.agree(semester=site.semester, seen=seen, user=site.admin)


def click_adopt(site, result, plan, **fields):
    return logged_in(site.deputy).post(reverse("adopt", args=[result.run.pk, plan.ref]), fields)


def test_an_unfinished_review_must_be_confirmed(site, result):
    send(site, result)
    site.request("MOS-A", "sessions", 9)
    other = result.front.place(result.problem.value(dict.fromkeys(result.front[-1].by_group, 3)))
    page = click_adopt(site, result, other)
    assert page.context["reasons"][-3:] == [
        "The departments were sent another plan than this one.",
        "1 request awaits a decision.",
        "2 departments have classes left to answer.",
    ]
    assert f'href="{reverse("plan", args=[result.run.pk, result.front[-1].ref])}"' in page.content.decode()
    assert click_adopt(site, result, result.front[-1]).context["reasons"] == page.context["reasons"][-2:]
    assert not Adoption.objects.exists()
    click_adopt(site, result, other, confirmed="on")
    assert Adoption.objects.get().sessions == other.sessions


@pytest.mark.parametrize("review", ["finished", "unsent", "off"])
def test_otherwise_one_click_adopts(site, result, review):
    if review != "unsent":
        send(site, result)
    if review == "finished":
        agree_to_all(site)
    switch_review(on=review != "off", user=site.admin)
    click_adopt(site, result, result.front[-1])
    assert Adoption.objects.count() == 1


def test_a_plan_of_another_count_can_be_sent(site, result):
    recount = request_recount(run=result.run, counting=Counting.STUDENTS, user=site.admin)
    execute_run(recount.pk)
    plan = Result(recount).front[-1]
    admin, link = logged_in(site.admin), f"{site.url('review_departments')}?run={recount.pk}&plan={plan.sessions}"
    assert escape(link) in admin.get(reverse("plan", args=[recount.pk, plan.ref]), follow=True).content.decode()
    assert admin.get(link).context["form"]["plan"].value() == f"{recount.pk}:{plan.sessions}"
    choice = {"plan": f"{recount.pk}:{plan.sessions}", "deadline": timezone.localdate().isoformat()}
    edit(admin, site.url("review_departments"), choice)
    assert (site.listed.review.run, site.listed.plan.by_group) == (recount, plan.by_group)


def test_the_toman_is_named_in_persian(site, settings):
    Semester.objects.update(currency="Toman")
    site.decide(site.request("KIT-A", "keep"))
    site.request("MOS-A", "sessions", 9)
    deputy = logged_in(site.deputy)
    deputy.cookies[settings.LANGUAGE_COOKIE_NAME] = "fa"
    for route in ("review_queue", "review_decisions"):
        text = text_of(deputy.get(site.url(route)))
        assert ("تومان" in text, "Toman" in text) == (True, False)


def test_after_the_census_a_planner_sees_what_was_decided(site, result):
    adoption = adoptions.adopt(result=result, plan=result.front[-1], user=site.deputy)
    site.decide(site.request("KIT-A", "keep"), site.request("LAW-A", "keep", user=site.admin), note="Gladly")
    site.request("MOS-A", "sessions", 9)
    close_count(semester=site.semester, rule=PayRule.NONE, seen=Count(site.listed.adoption).seen, user=site.deputy)
    assert site.listed.adoption == adoption
    head = logged_in(site.head)
    text = text_of(head.get(site.url("review")))
    assert all(words in text for words in ("the review is over", "KIT-A", "Gladly", "still open when", "MOS-A"))
    assert not any(words in text for words in ("no small class", "not on the list", "LAW"))
    assert "the review is over" in text_of(head.get(site.url("review_departments")))


def test_the_institute_page_says_when_the_switch_appears(user):
    user.is_superuser = True
    user.save()
    assert "once there is a second active account" in text_of(logged_in(user).get(reverse("institute")))
