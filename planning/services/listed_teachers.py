"""The institute's teachers, and the entries that a semester took from them."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from cvpweb.kept_queries import KeptQuery
from planning.domain.classes.teachers import Teacher, TeacherList
from planning.domain.snapshot import freeze_teacher
from planning.models import CourseRecord, Semester, TeacherRecord
from planning.models.teachers import TEACHER_VALUES

FOLLOWS_LIST = Q(degree_from_teachers=True) | Q(wage_from_teachers=True)
_listed = KeptQuery(lambda: TeacherRecord.objects.values_list("name", *TEACHER_VALUES))


def teacher_list() -> TeacherList:
    return TeacherList(Teacher(*row) for row in _listed())


def forget_entries(semester: Semester, names: Iterable[str]) -> None:
    """For teachers whose sections have just been filled in anew. Follow with `after_edit`."""
    for name in semester.teacher_entries.keys() & set(names):
        del semester.teacher_entries[name]


@KeptQuery
def _teachers_following_list(semester: int) -> QuerySet[CourseRecord, str]:
    following = CourseRecord.all_sections.in_planned_classes().filter(FOLLOWS_LIST, semester=semester)
    return following.exclude(teacher="").order_by().values_list("teacher", flat=True).distinct()


def note_entries(semester: Semester) -> None:
    """An entry once noted stays, so an adopted semester's runs freeze what its sections really took."""
    names = set(_teachers_following_list(semester.pk))
    noted = {name: entry for name, entry in semester.teacher_entries.items() if name in names}
    if new := names - noted.keys():
        teachers = teacher_list()
        noted |= {name: freeze_teacher(found) if (found := teachers.find(name)) else None for name in new}
    semester.teacher_entries = noted
