"""A draft as it reads now: its table, mapping, sections, and what saving it would change."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from planning.domain.classes.correctable import MONEY, section_from_json
from planning.domain.classes.correction_wording import Described, describe
from planning.domain.classes.corrections import Correction
from planning.domain.classes.forming import IncompleteSectionError
from planning.domain.classes.sections import PlannedRow
from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import currency_name, format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model import snapshot
from planning.domain.model.size_limits import too_many_groups
from planning.domain.model.teachers import Teacher, TeacherList
from planning.importing.columns.categories import unexplained
from planning.importing.columns.matching import Suggestion, header_signature, suggest_mapping
from planning.importing.corrections.outcome import CorrectionOutcome
from planning.importing.corrections.reading import CorrectedReading, read_corrected
from planning.importing.corrections.values_for_all import parsed
from planning.importing.files import read_table
from planning.importing.last_upload import AcceptedUpload
from planning.importing.listing import RowEdits
from planning.importing.remembered import EarlierMatching, only_money, with_money, without_money
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.reading import ListingReading
from planning.models import Draft, LastUpload, SavedMapping, Semester, TakenValues
from planning.models.stored import StoredSections
from planning.services.cache import Recent
from planning.services.editing.correction_store import Placed, corrections_version, stored_corrections, stored_listing
from planning.services.editing.listed_teachers import teacher_list
from planning.services.editing.sections import ClassChanges, compare_classes, stored_classes
from planning.services.editing.values_for_all import matching_of
from planning.services.upload.crossings import with_crossings
from planning.services.upload.replacing import Replacement, replace_listing
from planning.tables.currencies import is_same_currency
from planning.tables.table import ReadOptions, Table

# Enrolment does not fall by this much in a night, but an export that failed half-way does.
_MOST_LOST = Fraction(1, 10)
_FEW = 2
_ROW_BYTES = 1000  # What a reading holds for each row, about.
_CELL_BYTES = 8
# Kept between the steps of an upload, since a large file takes seconds to read.
_tables = Recent[Table](lambda table: max(table.held_bytes, _CELL_BYTES * len(table.rows) * len(table.headers)))
_suggestions = Recent[Suggestion]()
_readings = Recent[CorrectedReading](lambda read: _ROW_BYTES * read.reading.rows_read)


def table_of(draft: Draft, options: ReadOptions) -> Table:
    def read() -> Table:
        _readings.forget_large()
        return read_table(bytes(draft.content), options)

    return _tables.get((draft.pk, options), read)


def borrowed_matching(table: Table, signature: str) -> EarlierMatching | None:
    """That of the same headers, or else the latest whose matched columns are all there."""
    saved = sorted(SavedMapping.objects.order_by("-saved_at"), key=lambda one: one.signature != signature)
    for one in saved:
        with suppress(PlanningError):
            mapping = without_money(ColumnMapping.from_json(one.mapping))
            same = one.signature == signature
            earlier = EarlierMatching(one.file_name, mapping, table.headers if same else one.headers or mapping.headers)
            if not earlier.lost_in(table) and len(earlier.new_in(table)) * 2 < len(table.headers):
                return earlier
    return None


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

        return deepcopy(_suggestions.get(key, suggest))

    @cached_property
    def last(self) -> LastUpload | None:
        return LastUpload.objects.filter(semester=self.semester).first() if self.semester.pk else None

    @cached_property
    def remembered(self) -> EarlierMatching | None:
        """How the semester's last file was matched, or else another with the same columns."""
        if self.last and (own := matching_of(self.last)).mostly_fits(self.table):
            return own
        return borrowed_matching(self.table, self.signature)

    @property
    def _money(self) -> ColumnMapping | None:
        """The semester's own amounts for all."""
        if self.last:
            return only_money(matching_of(self.last).mapping)
        taken = TakenValues.objects.filter(semester=self.semester).first() if self.semester.pk else None
        data = taken.mapping if taken else self.draft.new_semester.get("values_for_all")
        return only_money(ColumnMapping.from_json(data)) if data else self._money_of_first_release

    @property
    def _money_of_first_release(self) -> ColumnMapping | None:
        """1.0.0 kept the amounts only with the headers. Those that the semester's sections have are its own."""
        saved = SavedMapping.objects.filter(signature=self.signature).first() if self.semester.course_count else None
        if saved is None:
            return None
        money = only_money(ColumnMapping.from_json(saved.mapping))
        amounts = parsed(
            {field: text for field, text in money.defaults.items() if field in MONEY}, self.semester.scheme
        )
        own = all(self.semester.records.filter(**{field.value: amount}).exists() for field, amount in amounts.items())
        return money if own else None

    @property
    def rates(self) -> dict[str, Decimal]:
        return self.semester.rates | {key: Decimal(rate) for key, rate in self.draft.rates.items()}

    @cached_property
    def mapping(self) -> ColumnMapping:
        if self.draft.mapping:
            mapping = ColumnMapping.from_json(self.draft.mapping)
        else:
            mapping = self.suggestion.mapping
            if self.remembered:
                earlier = self.remembered.carried_to(self.table, mapping)
                # The earlier file may have had no cancelled rows to leave out.
                seen = AcceptedUpload(**self.last.precedent).has_seen if self.last else lambda _header: False
                unseen = {header: texts for header, texts in mapping.leave_out.items() if not seen(header)}
                mapping = replace(earlier, leave_out=unseen | earlier.leave_out)
            if money := self._money:
                mapping = with_money(mapping, money)
        rates = self.rates if mapping.from_rates else {}
        return replace(mapping, options=self.options, rates=rates, teachers=self.teachers_for(mapping))

    def teachers_for(self, mapping: ColumnMapping) -> tuple[Teacher, ...]:
        """The entries of the teachers' list that the file's names may stand for."""
        header, listed = mapping.columns.get(Field.TEACHER), teacher_list()
        if not listed or header not in self.table.headers:
            return ()
        return listed.spelled_out(self.table.value_counts(header))

    @property
    def needs_matching(self) -> bool:
        if self.mapping.missing():
            return True
        if self.draft.mapping:
            guessed = False
        elif self.remembered:
            guessed = self.remembered.worth_a_look(self.table, self.suggestion.mapping)
        else:
            guessed = bool(self.suggestion.doubts or self.suggestion.proposed)
        return guessed or bool(unexplained(self.table, self.mapping, self.semester.scheme))

    @cached_property
    def stored(self) -> StoredSections:
        return self.semester.stored_sections()

    @cached_property
    def stored_corrections(self) -> list[Placed]:
        return stored_corrections(self.semester)

    @cached_property
    def _corrected(self) -> CorrectedReading:
        semester, answers = self.semester, dict(self.draft.answers)
        scheme, full_term = semester.scheme, semester.full_term_sessions
        key = (self.draft.pk, self.mapping.to_json(), self.edits, scheme, full_term, answers, self.state_when_read)

        def read() -> CorrectedReading:
            placed = self.stored_corrections
            stored = stored_listing(self.stored, placed).corrections() if placed else []
            return read_corrected(
                self.table,
                self.mapping,
                scheme,
                full_term_sessions=full_term,
                typed=self.edits,
                stored=stored,
                answers=answers,
            )

        return _readings.get(key, read)

    @cached_property
    def reading(self) -> ListingReading:
        """With the corrections laid over it. Sections that were added by hand are in `replacement`."""
        return self._corrected.reading

    @cached_property
    def corrections(self) -> CorrectionOutcome:
        return self._corrected.outcome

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
        added = (section_from_json(one.value or {}) for one in self.corrections.added)
        return replace_listing(self.stored, [*self.reading.sections.values(), *added], self.semester.scheme, self.rates)

    @cached_property
    def planned_rows(self) -> list[PlannedRow]:
        """The classes that saving would plan: the file's, and those that were added by hand."""
        if self.corrections.added:
            # Saving is then refused, with the reason.
            with suppress(IncompleteSectionError):
                return self.replacement.planned_rows(self.semester.scheme)
        return list(self.reading.planned.values())

    @property
    def too_large(self) -> str:
        """Why the file cannot be saved even if every row is right, or nothing."""
        return too_many_groups(row.course for row in self.planned_rows)

    @cached_property
    def changes(self) -> ClassChanges:
        """What saving does to the planned classes."""
        changes = compare_classes(stored_classes(self.semester), self.planned_rows)
        if not self.stored.ids:
            return changes
        return with_crossings(changes, self.stored, self.replacement, self.semester.scheme)

    def describe(self, correction: Correction) -> Described:
        return describe(correction, self.semester.scheme, self._corrected_teachers.get(correction.key))

    @cached_property
    def _corrected_teachers(self) -> dict[int | None, Teacher | None]:
        """By the key of each stored correction, the list's entry for its section's teacher."""
        teachers, sections = TeacherList(self.mapping.teachers), self.reading.sections
        held = ((row, one) for row, own in self.corrections.by_row.items() if row in sections for one in own)
        return {one.key: teachers.find(sections[row].teacher) for row, one in held if one.key}

    @cached_property
    def losses(self) -> list[str]:
        """Signs that the file is only a part of the listing, or another one."""
        before = list(self.semester.records.values_list("students", flat=True))
        sections = len(self.replacement.changes.removed)
        students = sum(before) - sum(section.students for section in self.replacement.sections)
        losses = [
            message % {"lost": format_number(lost), "all": format_number(whole)}
            for message, lost, whole in (
                (_("It would remove %(lost)s of the %(all)s sections."), sections, len(before)),
                (_("It would remove %(lost)s of the %(all)s enrolments."), students, sum(before)),
            )
            if lost > _FEW and lost > whole * _MOST_LOST
        ]
        old, new = (
            {one.section_id for one in each} - {""} for each in (self.stored.sections, self.reading.sections.values())
        )
        if min(len(old), len(new)) > _FEW and old.isdisjoint(new):
            losses.append(
                _("Every section ID is new, as in another term's listing. Corrections stay with the old IDs.")
            )
        return losses

    @property
    def has_more_than_courses(self) -> bool:
        """Whether the file or the semester has sections that are not simply its planned courses."""
        semester = self.semester
        return (
            len(self.replacement.sections) != len(self.planned_rows)
            or semester.records.count() != semester.course_count
        )

    @property
    def section_remarks(self) -> list[str]:
        return self.replacement.remarks(self.semester.scheme) if self.has_more_than_courses else []

    @cached_property
    def settled_mapping(self) -> ColumnMapping:
        """With what the values showed plainly, so that a later file is read alike although it shows less."""
        return self.reading.mapping

    @cached_property
    def precedent(self) -> AcceptedUpload:
        content, proposed = bytes(self.draft.content), self.suggestion.mapping.leave_out
        return AcceptedUpload.of(content, self.table, self.settled_mapping, self.reading, proposed)

    @cached_property
    def state_when_read(self) -> list[object]:
        return self.semester_state()

    def semester_state(self) -> list[object]:
        """Sections only change by an upload, a correction, a rate or the teachers' list, which the mapping has."""
        if not self.semester.pk:
            return []
        semester = self.semester
        uploads = LastUpload.objects.filter(semester=semester).values_list("saved_at", "mapping")
        last = [[saved_at.isoformat(), mapping] for saved_at, mapping in uploads]
        return [semester.fingerprint, semester.rate_table, last, corrections_version(semester)]

    @property
    def review_token(self) -> str:
        """Changes whenever confirming would do something other than the review showed."""
        draft = self.draft
        state = [self.semester_state(), self.mapping.to_json(), draft.mended, draft.left_out, draft.answers]
        return snapshot.fingerprint({"state": state})

    def release(self, *names: str) -> None:
        """Lets go of what was worked out, to make room."""
        for name in names:
            vars(self).pop(name, None)


def forget_readings(draft: Draft | None = None) -> None:
    """The large ones, and all of this draft."""
    for recent in (_tables, _suggestions, _readings):
        recent.forget_large()
        if draft:
            recent.forget(draft.pk)
