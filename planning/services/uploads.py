"""A draft as it reads now: its table, mapping, sections, and what saving it would change."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from cvpweb.kept_queries import KeptQuery
from planning.domain import snapshot
from planning.domain.classes.forming import IncompleteSectionError
from planning.domain.classes.teachers import Teacher
from planning.domain.fields import Field
from planning.domain.money import currency_name, format_number
from planning.domain.once import cached_property
from planning.domain.sizes import too_many_groups
from planning.domain.text import gettext as _
from planning.importing.categories import unexplained
from planning.importing.courses import RowEdits, read_courses
from planning.importing.files import read_table
from planning.importing.mapping import ColumnMapping
from planning.importing.matching import Suggestion, fit_mapping, header_signature, suggest_mapping
from planning.importing.outcome import CourseReading, PlannedRow
from planning.importing.precedent import Precedent
from planning.models import Draft, SavedMapping, Semester
from planning.services.courses import CourseChanges, compare_courses, stored_courses
from planning.services.listed_teachers import teacher_list
from planning.services.recent import Kept, Recent
from planning.services.replacing import Replacement, replace_sections
from planning.services.shared_memory import shared
from planning.tables.currencies import is_same_currency
from planning.tables.table import ReadOptions, Table

_SMALL_FILE_BYTES = 30_000
# The next step may reach another process. A larger file is read again there, since a copy would cost too much memory.
_SHARED_FILE_BYTES = 1024**2
# Enrolment does not fall by this much in a night, but an export that failed half-way does.
_MOST_LOST = Fraction(1, 10)
_FEW = 2
_saved_mapping = KeptQuery(lambda signature: SavedMapping.objects.filter(signature=signature))

# Kept between the steps of an upload, since a large file takes seconds to read.
_tables = Recent[Table]()
_suggestions = Recent[Suggestion]()
_readings = Recent[CourseReading]()


def _is_small(draft: Draft) -> bool:
    return len(draft.content) <= _SMALL_FILE_BYTES


def _shared(draft: Draft, part: str, key: object, make: Callable[[], Kept]) -> Kept:
    return shared((part, draft.pk), key, make) if len(draft.content) <= _SHARED_FILE_BYTES else make()


def table_of(draft: Draft, options: ReadOptions) -> Table:
    def read() -> Table:
        _readings.forget_large()
        return _shared(draft, "table", options, lambda: read_table(bytes(draft.content), options))

    return _tables.get((draft.pk, options), read, small=_is_small(draft))


class Upload:
    """A draft, read as far as its answers allow. The properties raise PlanningError or AmbiguityError."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.options = ReadOptions(**draft.options)
        self.edits = RowEdits({int(row): texts for row, texts in draft.mended.items()}, frozenset(draft.left_out))

    @cached_property
    def semester(self) -> Semester:
        if self.draft.semester:
            return self.draft.semester
        fields = Semester._meta.concrete_fields
        values = self.draft.new_semester
        return Semester(**{field.name: field.to_python(values[field.name]) for field in fields if field.name in values})

    @cached_property
    def table(self) -> Table:
        return table_of(self.draft, self.options)

    @cached_property
    def signature(self) -> str:
        return snapshot.fingerprint({"headers": header_signature(self.table.headers)})

    @cached_property
    def suggestion(self) -> Suggestion:
        scheme = self.semester.scheme
        key = (self.draft.pk, self.options, scheme)

        def suggest() -> Suggestion:
            return suggest_mapping(self.table, self.options, scheme)

        return deepcopy(_suggestions.get(key, lambda: _shared(self.draft, "suggestion", key, suggest), small=True))

    @cached_property
    def remembered(self) -> SavedMapping | None:
        return _saved_mapping.first(self.signature)

    @property
    def rates(self) -> dict[str, Decimal]:
        return self.semester.rates | {key: Decimal(rate) for key, rate in self.draft.rates.items()}

    @cached_property
    def mapping(self) -> ColumnMapping:
        if self.draft.mapping:
            mapping = ColumnMapping.from_json(self.draft.mapping)
        elif self.remembered:
            mapping = fit_mapping(ColumnMapping.from_json(self.remembered.mapping), self.table)
            # The earlier file may have had no cancelled rows to leave out.
            mapping.leave_out = self.suggestion.mapping.leave_out | mapping.leave_out
        else:
            mapping = self.suggestion.mapping
        rates = self.rates if mapping.from_rates else {}
        return replace(mapping, options=self.options, rates=rates, teachers=self.teachers_for(mapping))

    def teachers_for(self, mapping: ColumnMapping) -> tuple[Teacher, ...]:
        """The entries of the teachers' list that the file's names may stand for."""
        header, listed = mapping.columns.get(Field.TEACHER), teacher_list()
        if not listed or header not in self.table.headers:
            return ()
        fitting = {teacher for name in self.table.value_counts(header) for teacher in listed.fitting(name)}
        return tuple(teacher for teacher in listed.teachers if teacher in fitting)

    @property
    def needs_matching(self) -> bool:
        if self.mapping.missing():
            return True
        guessed = (
            not self.draft.mapping and not self.remembered and (self.suggestion.doubts or self.suggestion.proposed)
        )
        return bool(guessed or unexplained(self.table, self.mapping, self.semester.scheme))

    @cached_property
    def reading(self) -> CourseReading:
        scheme, full_term = self.semester.scheme, self.semester.full_term_sessions
        key = (self.draft.pk, self.mapping.to_json(), self.edits, scheme, full_term)

        def read() -> CourseReading:
            return read_courses(self.table, self.mapping, scheme, full_term_sessions=full_term, edits=self.edits)

        return _readings.get(key, lambda: _shared(self.draft, "reading", key, read), small=_is_small(self.draft))

    @property
    def warnings(self) -> list[str]:
        marked, own = self.reading.currency, self.semester.currency
        if not (marked and own) or is_same_currency(marked, own):
            return self.reading.warnings
        message = _(
            "The file's amounts are marked as %(marked)s, but the semester's currency is %(own)s. "
            "Nothing is converted. If the file is right, change the currency under Settings after saving."
        )
        return [message % {"marked": currency_name(marked), "own": currency_name(own)}, *self.reading.warnings]

    @cached_property
    def replacement(self) -> Replacement:
        """What saving does to the stored sections, full-size ones too."""
        return replace_sections(self.semester, list(self.reading.sections.values()), self.rates)

    @cached_property
    def planned_rows(self) -> list[PlannedRow]:
        """The classes that saving would plan: the file's, but for what the user has joined or split by hand."""
        if self.semester.records.arranged_by_hand().exists():
            # Saving is then refused, with the reason.
            with suppress(IncompleteSectionError):
                return self.replacement.planned_rows(self.semester.scheme)
        return list(self.reading.planned.values())

    @property
    def too_large(self) -> str:
        """Why the file cannot be saved even if every row is right, or nothing."""
        return too_many_groups(row.course for row in self.planned_rows)

    @cached_property
    def changes(self) -> CourseChanges:
        """What saving does to the planned classes."""
        return compare_courses(stored_courses(self.semester), self.planned_rows)

    @cached_property
    def losses(self) -> list[str]:
        """Signs that the file is only a part of the listing."""
        before = list(self.semester.records.values_list("students", flat=True))
        sections = len(self.replacement.changes.removed)
        students = sum(before) - sum(section.students for section in self.replacement.sections)
        return [
            message % {"lost": format_number(lost), "all": format_number(whole)}
            for message, lost, whole in (
                (_("It would remove %(lost)s of the %(all)s sections."), sections, len(before)),
                (_("It would remove %(lost)s of the %(all)s enrolments."), students, sum(before)),
            )
            if lost > _FEW and lost > whole * _MOST_LOST
        ]

    @property
    def has_more_than_courses(self) -> bool:
        """Whether the file or the semester has sections that are not simply its planned courses."""
        semester = self.semester
        return len(self.reading.sections) != len(self.planned_rows) or semester.records.count() != semester.course_count

    @property
    def section_remarks(self) -> list[str]:
        return self.replacement.remarks(self.semester.scheme) if self.has_more_than_courses else []

    @cached_property
    def precedent(self) -> Precedent:
        content, proposed = bytes(self.draft.content), self.suggestion.mapping.leave_out
        return Precedent.of(content, self.table, self.mapping, self.edits, self.reading, proposed)

    @property
    def review_token(self) -> str:
        """Changes whenever confirming would do something other than the review showed."""
        draft = self.draft
        state = [self.semester.fingerprint, self.mapping.to_json(), draft.mended, draft.left_out]
        return snapshot.fingerprint({"state": state})


def forget_readings() -> None:
    _tables.forget_large()
    _readings.forget_large()
