"""What a column of a file can hold."""

from enum import StrEnum

from planning.domain.text import gettext as _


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

    @property
    def header(self) -> str:
        """The header in our own files, which is never translated."""
        return _OWN_HEADERS.get(self) or self.value.replace("_", " ").capitalize()

    @property
    def label(self) -> str:
        return {
            Field.NAME: _("Course name"),
            Field.TEACHER: _("Teacher"),
            Field.UNITS: _("Units"),
            Field.STUDENTS: _("Students"),
            Field.BAND: _("Size band"),
            Field.DEGREE: _("Teacher's degree"),
            Field.CATEGORY: _("Category"),
            Field.ID: _("Group ID"),
            Field.SESSIONS: _("Approved sessions"),
            Field.FEE: _("Fee"),
            Field.FEE_BASIS: _("What the fee is for"),
            Field.WAGE: _("Wage"),
            Field.OVERHEAD: _("Overhead"),
            Field.STATUS: _("Status"),
            Field.LOWER: _("Minimum sessions"),
            Field.UPPER: _("Maximum sessions"),
            Field.SECTION: _("Section ID"),
            Field.CODE: _("Course code"),
            Field.TOGETHER: _("Taught together with"),
            Field.TERM: _("Term"),
            Field.CAPACITY: _("Capacity"),
            Field.DEPARTMENT: _("Department"),
            Field.KIND: _("Kind of class"),
            Field.KEEP: _("Reason to keep"),
            Field.DAYS: _("Days"),
            Field.TIME: _("Time"),
            Field.END: _("End time"),
            Field.BUILDING: _("Building"),
            Field.ROOM: _("Room"),
            Field.DATES: _("Dates"),
            Field.LAST_DAY: _("Last day"),
            Field.LEAST_UNITS: _("Least units"),
        }[self]


_OWN_HEADERS = {
    Field.NAME: "Course",
    Field.BAND: "CSC",
    Field.DEGREE: "TD",
    Field.CATEGORY: "CC",
    Field.ID: "ID",
    Field.SECTION: "Section ID",
}
