from collections import Counter
from importlib.resources import files

from planning.domain.model.problem import build_problem
from planning.example.synthetic import COURSE_COUNTS, synthetic_semester
from planning.exporting.section_files import sections_csv
from planning.models import Adoption, Semester, User
from planning.services.example import add_example, fitted_semester
from planning.services.plans.adoptions import adopt
from planning.services.plans.runs import Result
from tests.support.site import text_of


def figures(inputs):
    money = (course.money(course.sessions, inputs.default_overhead) for course in inputs.courses)
    return [(one.course.name, one.course.group, one.course.students, one.sessions, one.profit) for one in money]


def test_the_listings_form_the_classes_that_they_were_made_from(user):
    add_example(user=user)
    plain = [fitted_semester(), *map(synthetic_semester, range(len(COURSE_COUNTS)))]
    for semester, expected in zip(Semester.objects.all()[:7], plain, strict=True):
        inputs, sections = semester.load_inputs(), semester.load_sections()
        assert figures(inputs) == figures(expected)
        assert build_problem(inputs) == build_problem(expected)
        assert sum(bool(course.sections) for course in inputs.courses) == 4
        assert any(section.students > 9 for section in sections)
        assert len({section.section_id for section in sections}) == len(sections)
        assert all(one.code and one.department and one.capacity >= one.students for one in sections)
        meetings = {(one.together or one.section_id, one.meetings[0]) for one in sections}
        for booked in ("teacher", "room"):
            assert max(Counter((one.when, getattr(one, booked)) for _class, one in meetings).values()) == 1


def test_the_last_semester_has_sections_to_merge_and_equals_its_file(user):
    add_example(user=user)
    semester = Semester.objects.last()
    assert (semester.name, semester.course_count) == ("Sections to merge 1", 70)
    assert semester.mergeable_count > 30
    on_file = (files("planning.example") / "sections.csv").read_bytes()
    assert sections_csv(semester.load_sections(), semester.scheme).splitlines() == on_file.splitlines()


def test_only_an_administrator_removes_an_adoption_with_the_example(client, user, run):
    Semester.objects.update(is_example=True)
    adopt(result=Result(run), plan=Result(run).front[0], user=user)
    client.force_login(User.objects.create(username="planner", is_planner=True, is_approver=True))
    assert "only an administrator can remove the example" in text_of(client.post("/example/remove/", follow=True))
    assert (Semester.objects.count(), Adoption.objects.count()) == (1, 1)
    client.force_login(user)
    client.post("/example/remove/")
    assert (Semester.objects.count(), Adoption.objects.count()) == (0, 0)
