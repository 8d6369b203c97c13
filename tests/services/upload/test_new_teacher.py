"""A corrected wage was meant for one teacher, so it is asked about when the section gets another."""

from decimal import Decimal

import pytest

from planning.domain.classes.correction_wording import describe
from planning.domain.model.teachers import Teacher
from planning.importing.corrections.outcome import answer_key
from planning.services.editing import corrections
from planning.services.staff.teachers import TeacherChanges, save_teachers
from planning.services.upload import drafts
from planning.services.upload.unattended import refresh_semester
from tests.support.again import begin, save, uploaded
from tests.support.editions import correct

FIRST = Teacher("Teacher One", wage=Decimal(120), other_names=("T. 1",))


def listing(teacher, students=4):
    header = "Course,Section ID,Units,Students,Degree,Category,Sessions,Fee,Teacher"
    return f"{header}\nAlgebra,1,3,{students},PhD,Basic,4,100,{teacher}".encode()


def nightly(semester, *args):
    refresh_semester(semester=semester, file_name="n.csv", content=listing(*args))


def disputed(semester):
    return [one.field for one in semester.corrections.all() if one.latest]


@pytest.fixture
def raised(user):
    save_teachers(changes=TeacherChanges([FIRST, Teacher("Teacher Two", wage=Decimal(60))]), user=user)
    semester = uploaded(user, listing("Teacher One"))
    correct(user, semester, "Algebra", wage=Decimal(132))
    return semester


@pytest.mark.parametrize(("answer", "wage"), [("ours", 132), ("registrars", 60)])
def test_the_review_asks_once(user, raised, answer, wage):
    draft = begin(user, listing("Teacher Two"), raised)
    [asked] = drafts.Upload(draft).corrections.disputed
    assert describe(asked, raised.scheme).registrars == "the teachers' list, for its new teacher Teacher Two"
    drafts.answer_about_corrections(draft=draft, answers={answer_key(asked): answer}, user=user)
    save(user, draft)
    nightly(raised, "Teacher Two", 5)
    assert (raised.records.get().wage, disputed(raised)) == (wage, [])


@pytest.mark.parametrize(("settle", "wage"), [(corrections.keep_correction, 132), (corrections.undo_correction, 60)])
def test_the_nightly_import_flags_it_until_it_is_settled(user, raised, settle, wage):
    for students in (4, 5):
        nightly(raised, "Teacher Two", students)
        assert (raised.records.get().wage, disputed(raised)) == (132, ["wage"])
    settle(semester=raised, key=raised.corrections.get().pk, user=user)
    nightly(raised, "Teacher Two", 6)
    assert (raised.records.get().wage, disputed(raised)) == (wage, [])


@pytest.mark.parametrize("teacher", ["Teacher One", "T. 1"])
def test_the_same_person_is_no_question(raised, teacher):
    nightly(raised, teacher, 5)
    assert (raised.records.get().wage, disputed(raised)) == (132, [])


def test_a_teacher_who_was_typed_in_stays_with_the_wage(user, raised):
    correct(user, raised, "Algebra", teacher="Teacher Three")
    nightly(raised, "Teacher Two")
    assert disputed(raised) == ["teacher"]


def test_saving_the_list_says_where_a_correction_holds_instead(user, raised):
    dearer = Teacher(FIRST.name, wage=Decimal(150), other_names=FIRST.other_names)
    assert save_teachers(changes=TeacherChanges(changed=[(FIRST, dearer)]), user=user).corrected == {"Autumn": 1}
    assert not save_teachers(changes=TeacherChanges([Teacher("Teacher Four", wage=Decimal(9))]), user=user).corrected
