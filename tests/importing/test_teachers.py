from decimal import Decimal

import pytest

from planning.domain.common.errors import PlanningError
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Teacher, TeacherList
from planning.importing.files import read_table
from planning.importing.lists.teachers import read_teachers
from planning.tables.problems import AmbiguityError, ProblemsError
from planning.tables.table import ReadOptions


def read(text, **answers):
    options = ReadOptions(**answers)
    return read_teachers(read_table(text.encode(), options), Scheme(), options)


def test_any_value_may_be_missing():
    teachers, notices = read(
        "Teacher,Degree,Wage,Least units\nTeacher 01,Doctorate,62.5,9\nTeacher 02,,40,\nTeacher 03,,,"
    )
    assert teachers == [
        Teacher("Teacher 01", "PhD", Decimal("62.5"), Decimal(9)),
        Teacher("Teacher 02", "", Decimal(40)),
        Teacher("Teacher 03"),
    ]
    assert notices == []


def test_persian_headers_degrees_and_split_names():
    teachers, _ = read("نام,نام خانوادگي,آخرین مدرک,حق التدریس (ریال)\nاستاد,يكم,کارشناسی ارشد,۱۲۰۰۰۰")
    assert teachers == [Teacher("استاد يكم", "MSc", Decimal(120000))]
    assert TeacherList(teachers).find("یکم استاد") == teachers[0]


def test_a_repeated_person_is_one_entry_unless_the_values_differ():
    teachers, notices = read('Teacher,Degree\nTeacher 01,PhD\n"01, TEACHER",PhD\nTeacher 02,PhD\nteacher 02,MSc')
    assert [teacher.name for teacher in teachers] == ["Teacher 01", "Teacher 02", "teacher 02"]
    assert TeacherList(teachers).find("Teacher 02") is None
    assert "rows 4, 5" in notices[0]


def test_what_is_not_read_is_said():
    teachers, notices = read("Name,Degree,Salary\nTeacher 01,PhD,90000\nStaff,MSc,\nTotal,,90000")
    assert teachers == [Teacher("Teacher 01", "PhD")]
    assert "rows 3, 4" in notices[0]
    assert "“Salary”" in notices[1]


def test_every_bad_cell_is_named():
    with pytest.raises(ProblemsError) as raised:
        read("Teacher,Degree,Wage\nTeacher 01,Diploma,40\n,PhD,40\nTeacher 03,PhD,-1")
    assert [(one.row, one.column) for one in raised.value.problems] == [(2, "Degree"), (3, "Teacher"), (4, "Wage")]


def test_a_doubtful_wage_is_asked_about():
    text = "Teacher;Wage\nTeacher 01;130.000"
    with pytest.raises(AmbiguityError):
        read(text)
    assert read(text, decimal="comma")[0][0].wage == 130000


def test_names_alone_are_refused():
    with pytest.raises(PlanningError, match="one or more of Degree"):
        read("Teacher,Office\nTeacher 01,B2")
