"""Between the columns of the sections' table and the domain's values."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cache
from operator import attrgetter
from typing import Any

from planning.domain.classes.forming import IncompleteSectionError, TaughtClass, form_classes
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Meeting, Section, is_salaried
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.rates import RATED
from planning.domain.model.scheme import Group, Scheme

COURSE_VALUES = ("name", "degree", "category", "units", "students", "sessions", "fee", "wage", "overhead", "teacher")
CONTRACT_AND_MINIMUM = ("contract", "teacher_salaried", "minimum")
FROM_TEACHERS = ("degree", "wage")
RATE_FLAGS = tuple(f"{kind}_from_rates" for kind in RATED)
TEACHER_FLAGS = tuple(f"{kind}_from_teachers" for kind in FROM_TEACHERS)
_FIELDS = tuple(field.name for field in fields(Section))
# `from_rates` and `from_teachers` must be neighbours in Section. They are stored as one yes-or-no column for each kind.
_SETS = _FIELDS.index("from_rates")
_VALUES = _FIELDS[:_SETS] + _FIELDS[_SETS + 2 :]
SECTION_COLUMNS = (*_VALUES, *RATE_FLAGS, *TEACHER_FLAGS)
_MEETINGS, _FLAGS = _VALUES.index("meetings"), len(_VALUES)
_CONTRACT = len(COURSE_VALUES) + 2
_values_of = attrgetter(*_VALUES)


def course_from_values(scheme: Scheme, values: Sequence[Any]) -> PlannedClass:
    """A planned class of one section, from COURSE_VALUES and perhaps its ID, department and CONTRACT_AND_MINIMUM."""
    name, degree, category, units, students, *rest = values[:_CONTRACT]
    contract, teacher_salaried, minimum = values[_CONTRACT:] or ("", False, None)
    band, salaried = scheme.band_of(students, minimum), is_salaried(contract, teacher_salaried)
    assert band, "Only an intensive course has a group"
    make: Callable[..., PlannedClass] = PlannedClass
    return make(name, Group(band, degree, category), units, students, *rest, salaried=salaried, minimum=minimum)


def values_of_course(course: PlannedClass) -> dict[str, Any]:
    return {name: getattr(course.group if name in ("degree", "category") else course, name) for name in COURSE_VALUES}


@cache
def flagged(kinds: tuple[str, ...], flags: tuple[bool, ...]) -> frozenset[str]:
    return frozenset(kind for kind, flag in zip(kinds, flags, strict=True) if flag)


@cache
def _flags(from_rates: frozenset[str], from_teachers: frozenset[str]) -> tuple[bool, ...]:
    return (*(kind in from_rates for kind in RATED), *(kind in from_teachers for kind in FROM_TEACHERS))


def section_from_row(row: tuple[Any, ...]) -> Section:
    """The row has SECTION_COLUMNS."""
    values, flags = list(row[:_FLAGS]), row[_FLAGS:]
    values[_MEETINGS] = tuple(Meeting(*parts) for parts in row[_MEETINGS]) if row[_MEETINGS] else ()
    values[_SETS:_SETS] = flagged(RATED, flags[: len(RATED)]), flagged(FROM_TEACHERS, flags[len(RATED) :])
    return Section(*values)


def row_of_section(section: Section) -> list[Any]:
    row = [*_values_of(section), *_flags(section.from_rates, section.from_teachers)]
    row[_MEETINGS] = section.meetings or None
    return row


class IncompleteRecordError(IncompleteSectionError):
    """Names the record too, so that a page can lead to it."""

    def __init__(self, error: IncompleteSectionError, record_id: int) -> None:
        super().__init__(error.section, error.lacking)
        self.record_id = record_id


@dataclass(frozen=True)
class StoredSections:
    """Sections in the order of their records. The positions of their classes also index `ids`."""

    ids: list[int]
    sections: list[Section]

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[Any, ...]]) -> "StoredSections":
        stored = cls([], [])
        for row in rows:
            stored.ids.append(row[0])
            stored.sections.append(section_from_row(row[1:]))
        return stored

    def by_id(self) -> dict[int, Section]:
        return dict(zip(self.ids, self.sections, strict=True))

    def in_classes_of(self, ids: set[int]) -> "StoredSections":
        """These records, and those that are taught together with them."""
        classes = (members for members in taught_together(self.sections) if any(self.ids[at] in ids for at in members))
        positions = sorted(at for members in classes for at in members)
        return StoredSections([self.ids[at] for at in positions], [self.sections[at] for at in positions])

    def classes(self, scheme: Scheme) -> list[TaughtClass]:
        try:
            return form_classes(self.sections, scheme)
        except IncompleteSectionError as error:
            position = next(at for at, section in enumerate(self.sections) if section is error.section)
            raise IncompleteRecordError(error, self.ids[position]) from None
