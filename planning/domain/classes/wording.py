"""How sections and classes are named to users."""

from collections.abc import Callable, Iterable, Sequence

from planning.domain.classes.forming import Standing
from planning.domain.classes.sections import Section, title_of
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.model.planned_classes import PlannedClass, PlannedSection


def standing_labels() -> dict[Standing, str]:
    return {
        Standing.PLANNED: _("Planned"),
        Standing.FULL_SIZE: _("Full-size"),
        Standing.EMPTY: _("No students"),
        Standing.NO_BAND: _("In no size band"),
        Standing.VARIABLE_UNITS: _("Variable units"),
        Standing.ZERO_UNITS: _("Zero units"),
    }


def standing_reason(standing: Standing) -> str:
    return {
        Standing.PLANNED: _("It is a small class, so it is planned."),
        Standing.FULL_SIZE: _("It is a full-size class, so it is not planned."),
        Standing.EMPTY: _("It has no students, so it is not planned."),
        Standing.NO_BAND: _("Its size is in no size band, so it is not planned."),
        Standing.VARIABLE_UNITS: _("Its units are variable, so it is not planned."),
        Standing.ZERO_UNITS: _("It has zero units, so it is not planned."),
    }[standing]


def students_text(count: int) -> str:
    return ngettext("%(count)s student", "%(count)s students", count) % {"count": format_number(count)}


def section_title(section: Section | PlannedSection) -> str:
    return title_of(section.name, section.section_id)


def sections_line(course: PlannedClass) -> str:
    """Each section with its students. Empty for a class of one section."""
    return " + ".join(f"{section_title(part)} ({format_number(part.students)})" for part in course.sections)


def shared_classes(courses: Iterable[PlannedClass]) -> list[str]:
    """What a report must say if any class has several sections."""
    sizes = [len(course.sections) for course in courses if course.sections and not course.sections[-1].moved_in]
    sentence = ngettext(
        "%(count)s course is a class of %(sections)s sections that are taught together. "
        "Each section brings its own income, and wages are paid once for the class.",
        "%(count)s courses are classes of several sections that are taught together, %(sections)s in all. "
        "Each section brings its own income, and wages are paid once for each class.",
        len(sizes),
    )
    return [sentence % {"count": format_number(len(sizes)), "sections": format_number(sum(sizes))}] if sizes else []


def section_columns(courses: Sequence[PlannedClass]) -> dict[str, Callable[[PlannedClass], str]]:
    """The last columns of an export of classes, by title. None is added that would stay empty."""
    columns: dict[str, Callable[[PlannedClass], str]] = {
        _("Section ID"): lambda course: course.section_id,
        _("Department"): lambda course: course.department,
        _("Sections (students)"): sections_line,
    }
    return {title: text_of for title, text_of in columns.items() if any(map(text_of, courses))}
