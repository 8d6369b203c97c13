"""What the migration to corrections makes of a history. `tests/processes` restores a real backup of 1.1.1."""

from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps

from planning.domain.model.teachers import Teacher
from planning.models import Change
from planning.services.editing.corrections import undo_correction
from planning.services.editing.sections import delete_sections
from planning.services.staff.teachers import TeacherChanges, save_teachers
from planning.services.upload.unattended import refresh_semester
from tests.support.again import FIRST_EDITS, FOR_ALL, WEEK1, typed, uploaded


def migrate(semester):
    semester.corrections.exclude(kind="left_out").exclude(field="units").delete()
    import_module("planning.migrations.0014_earlier_corrections").convert(apps, None)


@pytest.fixture
def semester(user):
    return uploaded(user, WEEK1, defaults=FOR_ALL, edits=FIRST_EDITS)


def test_what_the_teachers_list_or_a_merge_wrote_is_no_edit(user, semester):
    names = set(semester.records.values_list("teacher", flat=True)) - {""}
    save_teachers(changes=TeacherChanges([Teacher(name, wage=Decimal(55)) for name in names]), user=user)
    assert Change.objects.filter(semester=semester, field="Wage").count() > 2
    Change.objects.create(semester=semester, subject=semester.records.get(section_id="1008").name, field="Applied")
    typed(user, semester, "Optics", wage=Decimal(70))
    migrate(semester)
    assert [one.section.section_id for one in semester.corrections.filter(kind="edited")] == ["1010"]


def test_a_section_that_was_deleted_then_returns_with_the_next_upload(user, semester):
    delete_sections(semester=semester, records=[semester.records.get(section_id="1010")], user=user)
    migrate(semester)
    assert not undo_correction(semester=semester, key=semester.corrections.get(kind="deleted").pk, user=user)
    refresh_semester(semester=semester, file_name="a.csv", content=WEEK1)
    assert semester.records.filter(section_id="1010").exists()
