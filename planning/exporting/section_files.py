"""A semester's sections as a CSV file that imports again unchanged."""

from collections.abc import Callable, Iterator, Sequence

from planning.domain.classes.forming import TaughtClass, form_classes
from planning.domain.classes.sections import Meeting, Section
from planning.domain.common.fields import Field
from planning.domain.model.scheme import NAMED_AXES, Scheme
from planning.domain.model.teachers import Contract
from planning.exporting.csv_files import Value, courses_csv, write_csv

_OF_A_SECTION = (
    Field.NAME, Field.UNITS, Field.STUDENTS, Field.DEGREE, Field.CATEGORY, Field.SESSIONS, Field.FEE, Field.WAGE,
    Field.OVERHEAD, Field.SECTION, Field.CODE, Field.TOGETHER, Field.CAPACITY, Field.DEPARTMENT, Field.KIND, Field.KEEP,
)  # fmt: skip
_OF_A_MEETING = (Field.TEACHER, Field.DAYS, Field.TIME, Field.ROOM, Field.DATES)
_IF_USED: dict[Field, Callable[[Section], str]] = {
    Field.LEVEL: lambda section: section.level,
    # Like degrees and wages, a contract from the teachers' list is written out, so that the file stands alone.
    Field.CONTRACT: lambda one: (
        Contract.SALARIED.in_files if one.salaried else one.contract and Contract(one.contract).in_files
    ),
    Field.RESTRICTION: lambda section: section.restriction,
}


def sections_csv(
    sections: Sequence[Section],
    scheme: Scheme,
    shown: Callable[[Section], Section] | None = None,
    *,
    by_name: bool = False,
) -> bytes:
    """A semester that has nothing but its small classes keeps the short form. `shown` empties what must be hidden.

    `by_name` writes degrees and categories as names, for a semester in which their numbers have changed meaning.
    """
    classes = form_classes(sections, scheme)
    courses = [taught.course for taught in classes if taught.course]
    if shown:
        sections = list(map(shown, sections))
    elif not by_name and len(courses) == len(sections) and not any(map(_says_more, sections)):
        return courses_csv(courses)
    used = [field for field, text_of in _IF_USED.items() if any(map(text_of, sections))]
    header: list[Value] = [field.header for field in (*_OF_A_SECTION, *used, *_OF_A_MEETING)]
    labels = _labels(classes)
    named = scheme if by_name else None
    rows = (row for at, section in enumerate(sections) for row in _rows(section, labels.get(at), used, named))
    return write_csv([header, *rows])


def _says_more(section: Section) -> bool:
    texts = (section.section_id, section.code, section.department, section.kind, section.keep)
    if any(text_of(section) for text_of in _IF_USED.values()):
        return True
    return any(texts) or bool(section.meetings) or section.capacity is not None


def _labels(classes: Sequence[TaughtClass]) -> dict[int, str]:
    shared = [taught for taught in classes if len(taught.positions) > 1]
    return {position: f"XL:{number}" for number, taught in enumerate(shared, start=1) for position in taught.positions}


def _rows(section: Section, label: str | None, used: Sequence[Field], named: Scheme | None) -> Iterator[list[Value]]:
    """A further meeting is a row with only the cells of a meeting."""
    positions = ((axis, getattr(section, axis)) for axis in NAMED_AXES)
    degree, category = (named.names_on(axis)[at - 1] if named and at else at for axis, at in positions)
    own: list[Value] = [
        section.name, "Variable" if section.units is None else section.units, section.students, degree,
        category, section.sessions, section.fee, section.wage, section.overhead, section.section_id,
        section.code, label, section.capacity, section.department, section.kind, section.keep,
        *(_IF_USED[field](section) for field in used),
    ]  # fmt: skip
    meetings = list(section.meetings)
    if not meetings or meetings[0].teacher:
        meetings.insert(0, Meeting())  # The first row names the section's own teacher.
    for meeting in meetings:
        yield [*own, meeting.teacher or section.teacher, *meeting[:4]]
        own = [None] * len(own)
