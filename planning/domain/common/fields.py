"""What a column of a file can hold."""

from enum import StrEnum

from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import gettext_noop


class Field(StrEnum):
    NAME = "name"
    TEACHER = "teacher"
    UNITS = "units"
    STUDENTS = "students"
    BAND = "band"
    DEGREE = "degree"
    CATEGORY = "category"
    ID = "id"
    SESSIONS = "sessions"
    FEE = "fee"
    FEE_BASIS = "fee_basis"
    WAGE = "wage"
    OVERHEAD = "overhead"
    STATUS = "status"
    LOWER = "lower"
    UPPER = "upper"
    SECTION = "section"
    CODE = "code"
    TOGETHER = "together"
    TERM = "term"
    CAPACITY = "capacity"
    DEPARTMENT = "department"
    KIND = "kind"
    KEEP = "keep"
    DAYS = "days"
    TIME = "time"
    END = "end"
    BUILDING = "building"
    ROOM = "room"
    DATES = "dates"
    LAST_DAY = "last_day"
    LEAST_UNITS = "least_units"
    YEAR = "year"
    CLASS_TOTAL = "class_total"
    LEVEL = "level"
    CONTRACT = "contract"
    RESTRICTION = "restriction"

    @property
    def header(self) -> str:
        """The header in our own files, which is never translated."""
        return _OWN_HEADERS.get(self) or self.value.replace("_", " ").capitalize()

    @property
    def label(self) -> str:
        return _(_LABELS[self])


_OWN_HEADERS = {
    Field.NAME: "Course",
    Field.BAND: "CSC",
    Field.DEGREE: "TD",
    Field.CATEGORY: "CC",
    Field.ID: "ID",
    Field.SECTION: "Section ID",
}
_LABELS = {
    Field.NAME: gettext_noop("Course name"),
    Field.TEACHER: gettext_noop("Teacher"),
    Field.UNITS: gettext_noop("Units"),
    Field.STUDENTS: gettext_noop("Students"),
    Field.BAND: gettext_noop("Size band"),
    Field.DEGREE: gettext_noop("Teacher's degree"),
    Field.CATEGORY: gettext_noop("Category"),
    Field.ID: gettext_noop("Group ID"),
    Field.SESSIONS: gettext_noop("Approved sessions"),
    Field.FEE: gettext_noop("Fee"),
    Field.FEE_BASIS: gettext_noop("What the fee is for"),
    Field.WAGE: gettext_noop("Wage"),
    Field.OVERHEAD: gettext_noop("Overhead"),
    Field.STATUS: gettext_noop("Status"),
    Field.LOWER: gettext_noop("Minimum sessions"),
    Field.UPPER: gettext_noop("Maximum sessions"),
    Field.SECTION: gettext_noop("Section ID"),
    Field.CODE: gettext_noop("Course code"),
    Field.TOGETHER: gettext_noop("Taught together with"),
    Field.TERM: gettext_noop("Term"),
    Field.CAPACITY: gettext_noop("Capacity"),
    Field.DEPARTMENT: gettext_noop("Department"),
    Field.KIND: gettext_noop("Kind of class"),
    Field.KEEP: gettext_noop("Reason to keep"),
    Field.DAYS: gettext_noop("Days"),
    Field.TIME: gettext_noop("Time"),
    Field.END: gettext_noop("End time"),
    Field.BUILDING: gettext_noop("Building"),
    Field.ROOM: gettext_noop("Room"),
    Field.DATES: gettext_noop("Dates"),
    Field.LAST_DAY: gettext_noop("Last day"),
    Field.LEVEL: gettext_noop("Level"),
    Field.CONTRACT: gettext_noop("Contract"),
    Field.RESTRICTION: gettext_noop("Restriction"),
    Field.LEAST_UNITS: gettext_noop("Least units"),
    Field.YEAR: gettext_noop("Year of the term"),
    Field.CLASS_TOTAL: gettext_noop("Students of the whole class"),
}
