from planning.models import CountedTerm, MergeDecision, User
from planning.services.forecast.counts import expect_total
from planning.services.merges import decisions
from planning.services.merges.runs import Merging
from planning.services.plans.adoptions import adopt
from planning.services.plans.runs import Result
from tests.support.again import uploaded
from tests.support.editions import correct
from tests.support.forecast import days_ago, listing, on_day
from tests.support.review_list import Reviewed
from tests.support.site import finished_run, submit, text_of
from tests.views.forecast.conftest import CODES, SIZES

SEVEN_OF_TEN = "fills in about 7 of 10 cases"


def class_url(semester, section_id):
    return f"{semester.get_absolute_url()}courses/{semester.records.get(section_id=section_id).pk}/class/"


def test_courses_lead_to_the_like_cases(web, autumn, past):
    page = web.get(autumn.get_absolute_url())
    assert f'href="{class_url(autumn, "100")}#forecast">{SEVEN_OF_TEN}' in page.content.decode()
    text = text_of(web.get(class_url(autumn, "100")))
    assert "That is how 100 past sections" in text
    assert "6-9 students 30% Full size 70%" in text
    assert "OLD-1 1 Last autumn" in text
    assert "Where it may end" not in text_of(web.get(class_url(autumn, "101")))


def test_a_limited_account_sees_no_other_sections_name(client, autumn, past):
    autumn.records.update(department="Arts")
    client.force_login(User.objects.create(username="head", departments=["Arts"]))
    text = text_of(client.get(class_url(autumn, "100")))
    assert "Last autumn" in text
    assert "OLD-" not in text


def test_a_class_shows_its_enrolment_over_time(web, user):
    with on_day(days_ago(7)):
        semester = uploaded(user, listing([3]))
    assert "Enrolment over time" not in text_of(web.get(class_url(semester, "100")))
    uploaded(user, listing([8]), semester)
    assert '"y": [3, 8]' in web.get(class_url(semester, "100")).content.decode()


def proposed(semester):
    merging = Merging(semester)
    members = merging.situation.case.members
    return sorted(members[action.mover].code for action in merging.front.actions(-1, merging.situation.case))


def test_what_should_wait_is_set_aside_in_one_press_and_brought_back(web, autumn, past):
    url = f"{autumn.get_absolute_url()}merging/"
    autumn.merge_settings = {"move_loss": "0"}
    autumn.save()
    page = web.post(f"{url}decide/", follow=True)
    assert proposed(autumn) == ["FOUR", "SEVEN", "TWO"]
    text = text_of(page)
    assert "2 actions are marked “Wait”" in text
    assert "Wait Left alone, the class fills in about 7 of 10 cases." in text
    assert "Wait The class that takes it in runs out of seats in more than 9 of 10 cases." in text
    page = submit(web, page, {"set_aside": page.context["point_students"]}, to=f"{url}wait/")
    assert proposed(autumn) == ["TWO"]
    assert "marked “Wait”" not in text_of(page)
    merging = Merging(autumn)
    decisions.reject_all(
        semester=autumn, actions=merging.front.actions(-1, merging.situation.case), user=page.context["user"]
    )
    web.post(f"{url}wait/", {"bring_back": ""})
    assert (proposed(autumn), MergeDecision.objects.count()) == (["FOUR", "SEVEN"], 1)
    assert "changed in the meantime" in text_of(web.post(f"{url}wait/", {"set_aside": 11, "variant": "x"}, follow=True))


def test_today_follows_enrolment_and_the_adopted_report_does_not(web, user, past):
    with on_day(days_ago(3)):
        semester = uploaded(user, listing([6, *SIZES[1:]], codes=CODES))
        result = Result(finished_run(semester, user))
        adopt(result=result, plan=result.front[0], user=user)

    def forecast_in_report():
        text = text_of(web.get(f"{semester.get_absolute_url()}report/", follow=True))
        return text[text.index("Where enrolment will end") : text.index("The range covers")]

    before = forecast_in_report()
    assert "The plan makes a loss in fewer than 1 of 10 cases." in before
    uploaded(user, listing(SIZES, codes=CODES), semester)
    assert SEVEN_OF_TEN in text_of(web.get(f"{semester.get_absolute_url()}today/"))
    assert forecast_in_report() == before
    expect_total(semester=semester, total=900, user=user)
    CountedTerm.objects.filter(semester=None).delete()
    assert forecast_in_report() == before


def test_the_review_list_has_odds(client, user, past):
    site = Reviewed(user)
    expect_total(semester=site.semester, total=48, user=user)
    client.force_login(site.head)
    assert "fills in fewer than 1 of 10 cases" in text_of(client.get(site.url("review")))
    site.request("MOS-A", "sessions", sessions=12)
    client.force_login(site.deputy)
    assert "fills in fewer than 1 of 10 cases" in text_of(client.get(site.url("review_queue")))


def test_a_class_that_takes_in_students_has_no_odds_beside_its_merged_count(web, user, past):
    site = Reviewed(user)
    expect_total(semester=site.semester, total=48, user=user)
    result = Result(finished_run(site.semester, user))
    adopt(result=result, plan=result.front[0], user=user)
    for name in ("KIT-B", "MOS-A"):
        correct(user, site.semester, name, students=6)
    for route in ("review", "today"):
        page = web.get(site.url(route)).content.decode()
        with_odds = [f"{site.url('class_page', name)}#forecast" in page for name in ("KIT-B", "MOS-A")]
        assert with_odds == [False, True], route
