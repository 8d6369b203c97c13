"""A small synthetic semester with a typed plan, whose enrolment moves."""

from planning.domain.model.scheme import Group
from planning.models import Semester
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from planning.services.upload import drafts
from tests.support.site import finished_run

FIRST = {"Algebra": 2, "Botany": 3, "Chemistry": 6, "Drama": 9, "Ethics": 4, "French": 10}
LATER = {"Algebra": 4, "Botany": 0, "Chemistry": 7, "Drama": 12, "Ethics": None, "French": 8}


def listing(**students):
    """None drops a class."""
    rows = [
        f"{name},S{at},1,{count},PhD,Basic,4,100,10,0,Teacher {at},{'Science' if at < 3 else 'Arts'}"
        for at, (name, count) in enumerate((FIRST | students).items())
        if count is not None
    ]
    header = "Course,Section ID,Units,Students,Degree,Category,Sessions,Fee,Wage,Overhead,Teacher,Department"
    return "\n".join([header, *rows]).encode()


def enrol(user, semester, **students):
    draft = drafts.start_upload(user=user, semester=semester, file_name="a.csv", content=listing(**students))
    upload = drafts.Upload(draft)
    return Semester.objects.get(pk=drafts.confirm(upload=upload, review_token=upload.review_token, user=user).pk)


def adopted(user):
    """The three bands get 5, 7 and 11 sessions."""
    semester = enrol(user, Semester(name="Autumn"))
    result = Result(finished_run(semester, user))
    plan = result.problem.value({Group(band, 2, 1): sessions for band, sessions in enumerate((5, 7, 11), start=1)})
    assert adoptions.adopt(result=result, plan=plan, user=user).typed
    return semester
