from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from planning.domain.classes.sections import Section
from planning.domain.model.teachers import Teacher
from planning.models import Change, Semester, TeacherRecord, User
from planning.services import history
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.listed_teachers import teacher_list
from planning.services.editing.rates import save_rates
from planning.services.editing.semesters import after_edit, save_semester
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from planning.services.staff.teachers import TeacherChanges, save_teachers
from planning.services.upload import drafts
from tests.support.builders import csv_of
from tests.support.site import confirm, edit, finished_run, submit, text_of

BOTH = frozenset({"degree", "wage"})


def section(teacher, students=2, follows=BOTH, **values):
    """With a degree of 1 and a wage of 10 as the values for all."""
    given = {"degree": 1, "category": 1, "sessions": 2, "fee": Decimal(100), "wage": Decimal(10)} | values
    return Section(f"Of {teacher}", students, Decimal(1), teacher=teacher, from_teachers=follows, **given)


@pytest.fixture
def stored(user):
    def store(*sections, name="Autumn"):
        semester = Semester(name=name)
        save_semester(semester=semester, user=user)
        write_sections(semester, SectionChanges(added=list(sections)))
        after_edit(semester)
        return semester

    return store


@pytest.fixture
def listed(user):
    return lambda *teachers: save_teachers(changes=TeacherChanges(list(teachers)), user=user)


def url(semester):
    return f"/semesters/{semester.pk}/teachers/"


def typed(page, name, **values):
    row = next(row for row in page.context["form"].rows() if row["person"].name == name)
    return {f"{field}-{row['id']}": value for field, value in values.items()}


def fill(web, semester, name, **values):
    page = web.get(url(semester))
    return submit(web, page, typed(page, name, **values))


def values(semester):
    return [(one.degree, one.wage) for one in semester.load_sections()]


def fresh(semester):
    return Semester.objects.get(pk=semester.pk)


def send(web, semester, text):
    return edit(web, url(semester) + "upload/", {"file": SimpleUploadedFile("list.csv", text.encode())})


def test_each_person_stands_once_and_those_of_small_classes_first(web, stored):
    semester = stored(
        section("Teacher 01", 30), section("Teacher 02"), section("02, TEACHER", 30), section("Staff"),
        section("Teacher 03", together="x"), section("Teacher 03", together="x"), section("Teacher 03"),
    )  # fmt: skip
    people = web.get(url(semester)).context["form"].people
    assert [(one.key, one.small_classes, one.classes) for one in people] == [
        ("03 teacher", 2, 2), ("02 teacher", 1, 2), ("01 teacher", 0, 1)
    ]  # fmt: skip


def test_the_courses_page_leads_there_only_with_named_teachers(web, stored):
    named, nameless = stored(section("Teacher 01")), stored(section("TBA"), name="Spring")
    assert url(named) in web.get(named.get_absolute_url()).text
    assert url(nameless) not in web.get(nameless.get_absolute_url()).text


def test_the_cell_comes_first_then_the_list_then_the_value_for_all(web, stored):
    semester = stored(section("Teacher 01", follows=frozenset()), section("Teacher 01"), section("Teacher 02"))
    fingerprint = semester.fingerprint
    page = fill(web, semester, "Teacher 01", degree="PhD", wage="25")
    assert "1 class of “Autumn” was updated" in text_of(page)
    assert values(semester) == [(1, 10), (2, 25), (1, 10)]
    assert Change.objects.get(subject="Teacher 01").after == "Teacher's degree: PhD; Wage: 25"
    fill(web, semester, "Teacher 01", wage="30")
    fill(web, semester, "Teacher 01", degree="", wage="")
    assert values(semester) == [(1, 10)] * 3
    assert not teacher_list()
    assert fresh(semester).fingerprint == fingerprint


def test_a_new_degree_takes_its_wage_from_the_rate_table_or_is_refused(web, stored, user):
    semester = stored(section("Teacher 01", from_rates=frozenset({"wage"})))
    save_rates(semester=semester, rates={"wage.1.1": Decimal(10)}, user=user)
    assert "would need “Wage for PhD, Basic/general”" in text_of(fill(web, semester, "Teacher 01", degree="PhD"))
    assert not teacher_list()
    other = stored(section("Teacher 01"), name="Spring")
    assert "“Autumn” was left as it was" in text_of(fill(web, other, "Teacher 01", degree="PhD"))
    assert (values(semester), values(other)) == ([(1, 10)], [(2, 10)])
    save_rates(semester=fresh(semester), rates={"wage.1.1": Decimal(10), "wage.2.1": Decimal(20)}, user=user)
    assert values(semester) == [(2, 20)]


def test_runs_freeze_their_entries_and_adopted_semesters_stay(web, stored, listed, user):
    edited, adopted, open_ = (stored(section("Teacher 01"), name=name) for name in "ABC")
    own = stored(section("Teacher 01", follows=frozenset()), name="D")
    entry = Teacher("Teacher 01", "PhD", Decimal(20))
    listed(entry, Teacher("Teacher 99", "MSc"))
    results = [Result(finished_run(fresh(semester), user)) for semester in (edited, adopted)]
    for result in results:
        adoptions.adopt(result=result, plan=result.front[0], user=user)
    fill(web, edited, "Teacher 01", wage="30")
    assert [values(one) for one in (edited, adopted, open_, own)] == [[(2, 30)], [(2, 20)], [(2, 30)], [(1, 10)]]
    assert results[0].inputs.teachers == (entry,)
    assert fresh(edited).fingerprint != results[0].run.semester_fingerprint
    for semester, fingerprint in ((adopted, results[1].run.semester_fingerprint), (own, own.fingerprint)):
        after_edit(fresh(semester))
        assert fresh(semester).fingerprint == fingerprint


def test_the_rest_get_one_degree_on_every_page(web, stored, listed):
    semester = stored(*(section(f"Teacher {number:03}") for number in range(120)))
    listed(Teacher("Teacher 000", "MSc"), Teacher("Teacher 119", wage=Decimal(7)))
    page = web.get(url(semester))
    assert len(page.context["form"].people) == 100
    assert "Choose the degree" in text_of(submit(web, page, {"rest": ""}))
    submit(web, page, {"rest": "", "rest_degree": "PhD", **typed(page, "Teacher 001", degree="MSc")})
    assert values(semester) == [(1, 10)] * 2 + [(2, 10)] * 117 + [(2, 7)]
    assert Change.objects.get(subject="Teachers").after == "118"


def test_names_that_fit_several_or_none_are_settled(web, stored, listed):
    semester = stored(section("Teacher 01"), section("Teacher 02"))
    listed(Teacher("Teacher 01", wage=Decimal(5)), Teacher("01, Teacher", "PhD"), Teacher("T. 02", wage=Decimal(8)))
    assert values(semester) == [(1, 10), (1, 10)]
    assert "No single entry" in text_of(fill(web, semester, "Teacher 02", like="Nobody"))
    page = fill(web, semester, "Teacher 02", like="T. 02")
    choices = page.context["form"].rows()[0]["keep"].field.choices
    fill(web, semester, "Teacher 01", keep=next(value for value, label in choices if "PhD" in label))
    assert values(semester) == [(2, 10), (1, 8)]
    assert [one.name for one in teacher_list().teachers] == ["01, Teacher", "T. 02"]


def test_listed_as_is_a_lasting_other_name(web, stored, listed):
    semester = stored(section("Ana Diaz"))
    listed(Teacher("A. Diaz", "PhD", Decimal(8)), Teacher("Teacher 99", "MSc"))
    assert "Either type" in text_of(fill(web, semester, "Ana Diaz", like="A. Diaz", wage="9"))
    fill(web, semester, "Ana Diaz", like="A. Diaz")
    page = send(web, semester, "Teacher,Wage\nA. Diaz,12")
    assert "whom the file does not name Teacher 99" in text_of(page)
    submit(web, page, {"save": "", "remove_others": "on"})
    assert values(semester) == [(2, 12)]
    assert "Ana Diaz A. Diaz admin" in text_of(web.get(f"/semesters/{semester.pk}/corrections/"))
    download = web.get("/teachers.csv").content.decode()
    assert "A. Diaz,PhD,12,,Ana Diaz" in download
    assert not send(web, semester, download).context["changes"]
    assert [one.name for one in teacher_list().spelled_out(["Diaz, Ana"])] == ["A. Diaz", "Ana Diaz"]
    fill(web, semester, "Ana Diaz", unlink="on")
    assert values(semester) == [(1, 10)]


def test_a_name_can_still_be_settled_after_the_rest_got_a_degree(web, stored, listed):
    semester = stored(section("Ana Diaz"), section("Ben Roy"))
    listed(Teacher("A. Diaz", "PhD", Decimal(8)))
    page = edit(web, url(semester), {"rest": "", "rest_degree": "MSc"})
    assert "Not on the list (2)" in text_of(page)
    assert "Not on the list (1)" in text_of(fill(web, semester, "Ana Diaz", like="A. Diaz"))
    assert values(semester) == [(2, 8), (1, 10)]
    assert [one.name for one in teacher_list().teachers] == ["A. Diaz", "Ben Roy"]


@pytest.mark.parametrize(("answer", "wage"), [("skip", 10), ("take", 40)])
@pytest.mark.parametrize("text", ["Teacher,Degree,Wage (EUR)\nAna,PhD,40", "Teacher,Degree,Wage\nAna,PhD,€40"])
def test_a_file_in_another_currency_raises_a_question(web, stored, text, answer, wage):
    semester = stored(section("Ana"))
    Semester.objects.update(currency="USD")
    page = send(web, semester, text)
    assert "marked as EUR, but the semester's currency is USD" in text_of(page)
    submit(web, submit(web, page, {"wages": answer}), {"save": ""})
    assert values(semester) == [(2, wage)]


def test_two_people_keep_both_edits(web, stored):
    semester = stored(section("Teacher 01"))
    earlier = web.get(url(semester))
    fill(web, semester, "Teacher 01", degree="PhD")
    submit(web, earlier, typed(earlier, "Teacher 01", wage="25"))
    assert values(semester) == [(2, 25)]


def test_a_viewer_sees_only_the_semesters_teachers(client, stored, listed, user):
    semester = stored(section("Teacher 01"))
    listed(Teacher("Teacher 01", wage=Decimal(4321)), Teacher("Teacher 99", wage=Decimal(8765)))
    client.force_login(User.objects.create(username="viewer"))
    page = client.get(url(semester) + "?show=others").text
    assert "4,321" in page
    history.record([history.Entry("An account", "Role")], user=user, semester=None)
    changes = client.get("/history/").text
    assert "An account" in changes
    assert "Teacher 99" not in page + changes


def test_a_file_is_asked_about_and_shown_before_it_is_saved(web, stored, listed):
    semester = stored(section("Teacher 01"), section("Teacher 02"))
    listed(Teacher("Teacher 01", "MSc", least_units=Decimal(6)), Teacher("Teacher 99", "MSc"))
    page = send(web, semester, "Name;Degree;Wage\n01, teacher;JD;130.000\nTeacher 02;Master;")
    page = submit(web, submit(web, page, {"degree-0": "PhD"}), {"decimal": "comma"})
    assert "Added 1 Changed 1 Unchanged 0" in text_of(page)
    assert values(semester) == [(1, 10), (1, 10)]
    submit(web, page, {"save": "", "remove_others": "on"})
    assert teacher_list().teachers == (Teacher("Teacher 01", "PhD", 130000, 6), Teacher("Teacher 02", "MSc"))
    assert values(semester) == [(2, 130000), (1, 10)]


def test_a_file_is_shown_again_if_the_list_changed_meanwhile(web, stored, listed):
    page = send(web, stored(section("Teacher 01")), "Teacher,Degree\nTeacher 01,PhD")
    listed(Teacher("Teacher 01", "MSc"))
    assert "changed the teachers' list meanwhile" in text_of(submit(web, page, {"save": ""}))
    assert teacher_list().teachers == (Teacher("Teacher 01", "MSc"),)


def test_the_download_imports_again_unchanged(web, stored, listed):
    listed(
        Teacher("=Teacher 01", "Diploma", Decimal("62.125"), Decimal("1.5")),
        Teacher("استاد یکم", wage=Decimal(198000)),
        Teacher("Teacher 03"), Teacher("04, Teacher", "PhD"), Teacher("Teacher 04", "MSc"),
    )  # fmt: skip
    page = send(web, stored(), web.get("/teachers.csv").content.decode())
    assert (len(page.context["changes"]), page.context["changes"].unchanged) == (0, 5)


def test_an_upload_lists_its_teachers_and_goes_on(web, user):
    content = csv_of("A,3,30,1,4,100,10,Teacher 01", "B,3,2,1,4,100,10,Teacher 02",
                     header="Course,Units,Students,CC,Sessions,Fee,Wage,Teacher")  # fmt: skip
    draft = drafts.start_upload(user=user, semester=Semester(name="New"), file_name="a.csv", content=content)
    page = web.get(f"/uploads/{draft.pk}/teachers/")
    people = [(one.name, one.small_classes, one.classes) for one in page.context["form"].people]
    assert people == [("Teacher 02", 1, 1), ("Teacher 01", 0, 1)]
    after = submit(web, page, {"done": "", **typed(page, "Teacher 02", degree="PhD")})
    assert after.redirect_chain[0][0] == f"/uploads/{draft.pk}/"
    semester = confirm(web, after).context["semester"]
    assert semester.load_inputs().teachers == (Teacher("Teacher 02", "PhD"),)
    assert values(semester) == [(None, 10), (2, 10)]
    assert "has only the teachers' list" in text_of(fill(web, semester, "Teacher 02", degree=""))


def test_the_admin_updates_semesters_too(web, stored):
    semester = stored(section("Teacher 01"))
    edit(web, "/admin/planning/teacherrecord/add/", {"name": "Teacher 01", "degree": "PhD"})
    record = f"/admin/planning/teacherrecord/{TeacherRecord.objects.get().pk}/"
    edit(web, record + "change/", {"wage": "12"})
    assert values(semester) == [(2, 12)]
    edit(web, record + "delete/")
    assert values(semester) == [(1, 10)]
