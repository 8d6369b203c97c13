"""A semester whose names and amounts occur nowhere else, and a way to find them in any response."""

import io
import re
import zipfile
from decimal import Decimal

from planning.domain.classes.sections import Meeting, Section
from planning.domain.finance.breakeven import account_of
from planning.domain.model.inputs import Inputs
from planning.models import TeacherRecord
from planning.services.editing.semesters import after_edit
from planning.services.example import store_semester

OWN, OTHER, SOLO = "Music", "Zqxjvkwdept", "Zqxjvkwsolo"
MARK = "zqxjvkw"  # In every name that belongs to another department than OWN.
LISTED_WAGE = 7_654_321


def _section(number, department, students, sessions=4, teacher=None, **more):
    word = "Own" if department == OWN else MARK.title()
    teacher = teacher or f"{word}teacher {number}"
    return Section(
        f"{word}class {number}",
        students,
        Decimal(2 + number % 2),
        1,
        1,
        sessions,
        fee=Decimal(9_000_011 + 70_001 * number**2),
        wage=Decimal(1_000_003 + 10_007 * number**3),
        teacher=teacher,
        section_id=f"{word}id{number}",
        code=f"{word}code",
        capacity=60,
        department=department,
        meetings=(Meeting("MW", "10:00", f"{word}room {number}", teacher=teacher),),
        **more,
    )


def marked_semester(user):
    """One group has a single class, and one department a single teacher: their totals are pay too."""
    sections = [
        _section(1, OWN, 2),
        _section(2, OWN, 7),
        _section(3, OWN, 5, sessions=3),  # The size rule raises its minimum.
        _section(4, OWN, 30),
        _section(5, OTHER, 2),
        _section(6, OTHER, 7, own_sessions=9, own_reason="Zqxjvkwreason"),
        _section(7, OTHER, 3, together="x"),
        _section(8, OTHER, 4, together="x"),
        _section(9, OTHER, 30),
        _section(10, SOLO, 2, teacher="Zqxjvkwalone"),
        _section(11, SOLO, 7, teacher="Zqxjvkwalone"),
    ]
    for name in ("Ownteacher 1", "Zqxjvkwteacher 5", "Zqxjvkwidle"):
        TeacherRecord.objects.create(name=name, degree="PhD", wage=LISTED_WAGE)
    inputs = Inputs((), default_overhead=Decimal("0.2"), fixed_cost=Decimal(3_141_592))
    semester = store_semester(name="Marked", inputs=inputs, user=user, sections=sections)
    after_edit(semester)
    return semester


def _amounts(courses, inputs, names, fixed_cost=Decimal(0)):
    """Under any number of sessions."""
    accounts = (account_of(courses, lambda _, n=n: n, inputs.default_overhead, fixed_cost) for n in range(1, 17))
    return {abs(int(getattr(account, name))) for account in accounts for name in names}


def pay_amounts(inputs):
    found = {LISTED_WAGE, *(int(course.wage) for course in inputs.courses)}
    for courses in (*([one] for one in inputs.courses), [one for one in inputs.courses if one.department == SOLO]):
        found |= _amounts(courses, inputs, ("wages", "contribution", "margin"))
    return found


def foreign_amounts(result):
    """Those of other departments and of the whole institute."""
    inputs, every = result.inputs, ("income", "overhead", "wages", "contribution", "margin", "profit")
    others = [course for course in inputs.courses if course.department != OWN]
    found = {int(inputs.fixed_cost), *(abs(int(profit)) for profit in result.front.profits)}
    found |= {int(result.problem.wages(plan.by_group)) for plan in result.front}
    found |= _amounts(inputs.courses, inputs, every, inputs.fixed_cost)
    for course in others:
        found |= {int(course.wage), int(course.fee), *_amounts([course], inputs, every)}
    return found


def whole_text(response):
    """With headers, scripts and attributes, or every part of a workbook or archive."""
    return f"{dict(response.headers)} {_unpacked(response.getvalue())}"


def _unpacked(content):
    if not content.startswith(b"PK"):
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return " ".join(_unpacked(archive.read(name)) for name in archive.namelist())


def amounts_in(text):
    """Whole parts, read with commas as separators of thousands and as those of a CSV file."""
    numbers = [*re.findall(r"\d{1,3}(?:,\d{3})+", text), *re.findall(r"(?<![\d.])\d{6,}", text)]
    return {int(number.replace(",", "")) for number in numbers}
