from planning.models import Semester
from planning.services.editing.semesters import after_edit
from tests.support.site import example_semester, finished_run, text_of


def trend(web):
    return text_of(web.get("/across/?show=trend"))


def change(semester, **values):
    Semester.objects.filter(pk=semester.pk).update(**values)
    after_edit(Semester.objects.get(pk=semester.pk))


def test_every_semester_with_a_result_is_on_the_trend(web, user, run):
    one_rule, never_run = example_semester(user, "Spring"), example_semester(user, "Summer")
    change(one_rule, degree_rule=False)
    finished_run(one_rule, user)
    assert "Autumn Recommended 137 134 119,729,402" in trend(web)
    assert "Spring Recommended 137" in trend(web)
    assert f"{never_run.name} Recommended" not in trend(web)
    change(run.semester, fixed_cost=5)
    assert "Autumn Recommended, out of date 137 134 119,729,402" in trend(web)


def test_a_result_in_other_units_is_named_and_not_drawn(web, run):
    change(run.semester, counting="students")
    assert "“Autumn” is not shown" in trend(web)
