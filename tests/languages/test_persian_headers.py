"""What a Persian page calls a column is accepted as its header, in either language."""

import pytest
from django.utils.translation import gettext

from planning.domain.common.fields import Field
from planning.importing.files import read_table
from planning.importing.lists.teachers import teacher_columns
from planning.importing.vocabulary.headers import BOUNDS_FIELDS, COURSE_FIELDS, Match, match_header
from planning.services.site.languages import speaking
from planning.tables.table import ReadOptions


@pytest.mark.parametrize("field", sorted({*COURSE_FIELDS, *BOUNDS_FIELDS, Field.STATUS}))
def test_of_courses_and_bounds(field):
    with speaking("fa"):
        label = field.label
    assert match_header(label, field) >= Match.SYNONYM


@pytest.mark.parametrize("least_units", [None, "حداقل واحد موظف"])
def test_of_teachers(least_units):
    with speaking("fa"):
        labels = [*map(gettext, ("Teacher", "Degree", "Wage")), least_units or Field.LEAST_UNITS.label]
    table = read_table(f"{','.join(labels)}\nمدرس ۱,دکتری,100,4\n".encode(), ReadOptions())
    assert list(teacher_columns(table)) == [Field.TEACHER, Field.DEGREE, Field.WAGE, Field.LEAST_UNITS]
