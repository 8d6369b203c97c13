"""The institute's teachers, and the entries that a semester took from them."""

from collections.abc import Iterable

from django.db.models import Q
from django.utils.dateparse import parse_datetime

from planning.domain.classes.corrections import TEXT, Correction, CorrectionKind
from planning.domain.handouts.people import People
from planning.domain.model.inputs import Inputs
from planning.domain.model.snapshot import freeze_teacher
from planning.domain.model.teachers import Teacher, TeacherList
from planning.models import Semester, TeacherRecord
from planning.models.sections import SectionQuerySet

FOLLOWS_LIST = Q(degree_from_teachers=True) | Q(wage_from_teachers=True)


def teacher_list() -> TeacherList:
    rows = TeacherRecord.objects.values_list(
        "name", "degree", "wage", "least_units", "other_names", "assumed", "contract"
    )
    return TeacherList(Teacher(*row[:4], tuple(sorted(row[4])), *row[5:]) for row in rows)


def people_in(*frozen: Inputs) -> People:
    """Other names are today's, since they say who a person is, and change no class."""
    with_other_names = (record.to_teacher() for record in TeacherRecord.objects.exclude(other_names={}))
    return People((teacher for inputs in frozen for teacher in inputs.teachers), with_other_names)


def follows_contracts(teachers: TeacherList) -> Q:
    """The sections whose `teacher_salaried` this list may change."""
    return ~Q(teacher="") if teachers.has_salaried else Q(teacher_salaried=True)


def other_names_in(sections: SectionQuerySet) -> list[Correction]:
    """The other names that these sections' teachers go by. They belong to the list, and hold in every semester."""
    records = list(TeacherRecord.objects.exclude(other_names={}))
    names = set(sections.order_by().values_list("teacher", flat=True).distinct()) if records else set()
    others = TeacherList(Teacher(name) for record in records for name in record.other_names)
    used = {teacher.name for name in names for teacher in others.fitting(name)}
    return [
        Correction(
            CorrectionKind.OTHER_NAME,
            listed={TEXT: name},
            value={TEXT: record.name},
            by=given.get("by", ""),
            at=parse_datetime(given.get("at", "")),
        )
        for record in records
        for name, given in record.other_names.items()
        if name in used
    ]


def forget_entries(semester: Semester, names: Iterable[str]) -> None:
    """For teachers whose sections have just been filled in anew. Follow with `after_edit`."""
    for name in semester.teacher_entries.keys() & set(names):
        del semester.teacher_entries[name]


def note_entries(semester: Semester) -> None:
    """Stores each teacher's entry on the semester once, so that its runs keep the values that its sections got."""
    following = semester.records.in_planned_classes().filter(FOLLOWS_LIST).exclude(teacher="")
    names = set(following.order_by().values_list("teacher", flat=True).distinct())
    noted = {name: entry for name, entry in semester.teacher_entries.items() if name in names}
    if new := names - noted.keys():
        teachers = teacher_list()
        noted |= {name: freeze_teacher(found) if (found := teachers.find(name)) else None for name in new}
    semester.teacher_entries = noted
