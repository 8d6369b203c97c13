from datetime import date

from planning.models import Semester, User
from planning.services.after_adoption.follow_up import reconsider, seen_token
from planning.services.plans.adoptions import adoptions_of
from tests.support.enrolment import LATER, adopted, enrol, listing
from tests.support.site import confirm, finished_run, text_of, upload


def decide(semester, user, *, keep):
    reconsider(semester=semester, keep=keep, seen=seen_token(adoptions_of(semester).first(), semester), user=user)


def shows(web, *phrases):
    text = text_of(web.get("/"))
    assert [phrase for phrase in phrases if phrase not in text] == [], text
    return text


def test_the_way_to_an_adoption(web, user):
    semester = Semester.objects.create(name="Autumn")
    shows(web, "Current semester Autumn No courses", "Next: Upload the registrar's file.")
    semester = enrol(user, semester)
    shows(web, "Ready to run Small classes 5 Students 24 Income 2,400", "Next: Check the bounds")
    finished_run(semester, user)
    shows(web, "with the fewest sessions 2,200", "with the most sessions 1,600", "Next: Choose a plan")
    enrol(user, semester, Algebra=1)
    shows(web, "Plans out of date", "Find the best plans again")


def test_the_weeks_after_an_adoption(web, user):
    semester = adopted(user)
    shows(web, "Sessions taught 41 Profit 1,990", "No class has changed", "Next: Print the report")
    landed = confirm(web, upload(web, listing(**LATER), semester))
    assert landed.redirect_chain[-1][0] == f"/semesters/{semester.pk}/today/"
    semester.refresh_from_db()
    shows(web, "Profit as adopted 1,990 Profit today 2,650", "Changed band: 1 Filled: 1", "keep the plan or plan again")
    decide(semester, user, keep=True)
    shows(web, "Adopted and kept")
    semester = enrol(user, semester, Algebra=5)
    shows(web, "Adopted, since edited")
    decide(semester, user, keep=False)
    finished_run(semester, user)
    shows(web, "Being planned again", "Next: Choose a plan")


def test_the_current_semester_is_the_one_that_starts_last(web):
    Semester.objects.create(name="Undated")
    Semester.objects.create(name="Past", starts_on=date(2001, 9, 1))
    shows(web, "Current semester Undated")
    Semester.objects.create(name="Coming", starts_on=date(2999, 9, 1))
    shows(web, "Current semester Coming")


def test_a_department_gets_its_own_figures_and_file(client, user):
    semester = enrol(user, adopted(user), **LATER)
    client.force_login(User.objects.create(username="chair", is_planner=True, departments=["Science"]))
    text = shows(client, "Profit as adopted 870 Profit today 920", "An approver has yet to look")
    assert [word for word in ("Filled", "1,990", "2,650") if word in text] == []
    assert client.get(f"/semesters/{semester.pk}/today/?format=csv").content.decode().splitlines()[1:] == [
        "S0,Algebra,Teacher 0,Science,Changed band,2,4,5,7",
        "S1,Botany,Teacher 1,Science,Emptied,3,0,7,0",
        "S2,Chemistry,Teacher 2,Science,Other size in the same band,6,7,11,11",
    ]
