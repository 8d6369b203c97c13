"""Two weeks of one synthetic listing, and the steps of uploading them."""

from dataclasses import replace
from decimal import Decimal

from planning.domain.common.fields import Field
from planning.importing.listing import RowEdits
from planning.models import Semester
from planning.services.editing import classes
from planning.services.editing.corrections import correct_sections
from planning.services.upload import drafts
from tests.support.builders import DATA

WEEK1, WEEK2, NO_IDS1, NO_IDS2 = (
    (DATA / "again" / f"{name}.csv").read_bytes() for name in ("week1", "week2", "no_ids_week1", "no_ids_week2")
)
FOR_ALL = {Field.FEE: "500", Field.WAGE: "60", Field.SESSIONS: "8", Field.DEGREE: "PhD", Field.CATEGORY: "Main"}
FIRST_EDITS = RowEdits({5: {"Credits": "3"}, 6: {"Credits": "2"}}, {10})


def begin(user, content, semester=None, defaults=None, edits=None, name="Autumn", **mapped):
    target = Semester.objects.get(pk=semester.pk) if semester else Semester(name=name)
    draft = drafts.start_upload(user=user, semester=target, file_name="listing.csv", content=content)
    if defaults or mapped:
        mapping = drafts.Upload(draft).mapping
        mapping = replace(mapping, defaults=mapping.defaults | (defaults or {}), **mapped)
        drafts.set_mapping(draft=draft, mapping=mapping, user=user)
    if edits:
        drafts.set_row_edits(draft=draft, edits=edits, user=user)
    return draft


def save(user, draft):
    upload = drafts.Upload(draft)
    return drafts.confirm(upload=upload, review_token=upload.review_token, user=user)


def uploaded(user, content, *args, **options):
    return save(user, begin(user, content, *args, **options))


def typed(user, semester, name, /, **values):
    record = semester.records.get(name__endswith=name)
    correct_sections(semester=semester, changed={record.pk: replace(record.to_section(), **values)}, user=user)


def corrected_first_week(user):
    """With the six corrections: two mends, a row left out, a split, a join and a wage."""
    semester = uploaded(user, WEEK1, defaults=FOR_ALL, edits=FIRST_EDITS)
    classes.split_class(record=semester.records.get(section_id="1002"), user=user)
    classes.join_classes(semester=semester, records=semester.records.filter(name__contains="Rome"), user=user)
    typed(user, semester, "Optics", wage=Decimal(70))
    return semester


def planned(semester):
    """Each class by the first ID of its sections: its students, units and wage."""
    courses = Semester.objects.get(pk=semester.pk).planned_courses().values()
    return {course.section_id or course.name: (course.students, course.units, course.wage) for course in courses}


SECOND_WEEK = {
    "1002": (4, 3, 60),
    "1003": (3, 3, 60),
    "1004": (6, 3, 60),
    "1005": (5, 2, 60),
    "1006": (7, 3, 60),
    "1008": (9, 2, 60),
    "1010": (7, 4, 70),
    "1011": (2, 3, 60),
}
