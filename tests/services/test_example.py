from collections import Counter

from planning.domain.problem import build_problem
from planning.example.synthetic import COURSE_COUNTS, synthetic_semester
from planning.models import Semester
from planning.services.example import add_example, fitted_semester


def figures(inputs):
    money = (course.money(course.sessions, inputs.default_overhead) for course in inputs.courses)
    return [(one.course.name, one.course.group, one.course.students, one.sessions, one.profit) for one in money]


def test_the_listings_form_the_classes_that_they_were_made_from(user):
    add_example(user=user)
    plain = [fitted_semester(), *map(synthetic_semester, range(len(COURSE_COUNTS)))]
    for semester, expected in zip(Semester.objects.all(), plain, strict=True):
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
