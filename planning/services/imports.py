"""The guided import: an upload is a draft until it is confirmed, and then it is saved whole."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import asdict, replace
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from planning.domain import snapshot
from planning.domain.classes.forming import IncompleteSectionError
from planning.domain.classes.teachers import Teacher
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.money import currency_name, plain
from planning.domain.rates import Rates
from planning.domain.sizes import too_many_groups
from planning.domain.text import gettext as _
from planning.importing.categories import unexplained
from planning.importing.courses import RowEdits, read_courses
from planning.importing.files import read_table
from planning.importing.mapping import ColumnMapping, options_from
from planning.importing.matching import Suggestion, fit_mapping, header_signature, suggest_mapping
from planning.importing.outcome import CourseReading, PlannedRow
from planning.importing.precedent import Precedent
from planning.models import Draft, LastUpload, SavedMapping, Semester, User
from planning.services import history
from planning.services.courses import CourseChanges, compare_courses, stored_courses
from planning.services.listed_teachers import teacher_list
from planning.services.rates import store_rates
from planning.services.recent import Recent
from planning.services.replacing import Replacement, incomplete_by_hand, replace_sections
from planning.services.section_rows import write_sections
from planning.services.semesters import SETTINGS, after_edit
from planning.services.taking_over import create_semester
from planning.tables.currencies import is_same_currency
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions, Table

DRAFT_LIFETIME = timedelta(days=7)
# A new answer to one of these changes the table itself, so matches and mended cells no longer apply.
_TABLE_OPTIONS = ("sheet", "encoding", "header_row", "hidden_columns")
# These move rows in and out of the table, and as a rule leave its columns alone.
_ROW_OPTIONS = ("hidden_rows", "rows_above", "keep_rows")
_SMALL_FILE_BYTES = 30_000

# Kept between the steps of an upload, since a large file takes seconds to read.
_tables = Recent[Table]()
_suggestions = Recent[Suggestion]()
_readings = Recent[CourseReading]()


def _is_small(draft: Draft) -> bool:
    return len(draft.content) <= _SMALL_FILE_BYTES


def _table_of(draft: Draft, options: ReadOptions) -> Table:
    def read() -> Table:
        _readings.forget_large()
        return read_table(bytes(draft.content), options)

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
        return _table_of(self.draft, self.options)

    @cached_property
    def signature(self) -> str:
        return snapshot.fingerprint({"headers": header_signature(self.table.headers)})

    @cached_property
    def suggestion(self) -> Suggestion:
        scheme = self.semester.scheme
        key = (self.draft.pk, self.options, scheme)
        return deepcopy(_suggestions.get(key, lambda: suggest_mapping(self.table, self.options, scheme), small=True))

    @cached_property
    def remembered(self) -> SavedMapping | None:
        return SavedMapping.objects.filter(signature=self.signature).first()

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
        return _readings.get(
            (self.draft.pk, self.mapping.to_json(), self.edits, scheme, full_term),
            lambda: read_courses(self.table, self.mapping, scheme, full_term_sessions=full_term, edits=self.edits),
            small=_is_small(self.draft),
        )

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


def start_upload(
    *, user: User, semester: Semester, file_name: str, content: bytes, taken: Mapping[str, Any] | None = None
) -> Draft:
    """The semester may be an unsaved one. Raises PlanningError, and keeps nothing, if the file is no table at all."""
    draft = Draft(owner=user, file_name=file_name, content=content)
    if semester.pk:
        draft.semester = semester
    else:
        values = {name: getattr(semester, name) for name in (*SETTINGS, "classification")}
        draft.new_semester = json.loads(json.dumps({**values, **(taken or {})}, default=str))
    _check_is_table(draft, ReadOptions())
    Draft.objects.filter(created_at__lt=timezone.now() - DRAFT_LIFETIME).delete()
    draft.save(force_insert=True)
    return draft


def _check_is_table(draft: Draft, options: ReadOptions) -> None:
    """A question about the file is no fault: the next page asks it."""
    with suppress(AmbiguityError):
        _table_of(draft, options)


def _update(draft: Draft, **values: Any) -> None:
    for name, value in values.items():
        setattr(draft, name, value)
    Draft.objects.filter(pk=draft.pk).update(**values)


def answer(*, upload: Upload, answers: Mapping[str, Any]) -> None:
    options = options_from({**asdict(upload.options), **answers})
    changed = {name for name, value in asdict(options).items() if value != getattr(upload.options, name)}
    if changed.intersection(_TABLE_OPTIONS):
        options = replace(options, keep_rows="")
        _check_is_table(upload.draft, options)
        _update(upload.draft, mapping=None, mended={}, left_out=[])
    elif changed.intersection(_ROW_OPTIONS):
        with suppress(AmbiguityError):
            headers = _table_of(upload.draft, options).headers
            if upload.draft.mapping and not set(ColumnMapping.from_json(upload.draft.mapping).headers) <= set(headers):
                _update(upload.draft, mapping=None, mended={})
    _update(upload.draft, options=asdict(options))


def set_name(*, draft: Draft, name: str) -> None:
    if not draft.semester:
        _update(draft, new_semester=draft.new_semester | {"name": name})


def set_mapping(*, draft: Draft, mapping: ColumnMapping) -> None:
    _update(draft, mapping=replace(mapping, rates={}, teachers=()).to_json())


def set_rates(*, upload: Upload, rates: Rates) -> None:
    stored = upload.semester.rates
    _update(upload.draft, rates={key: plain(rate) for key, rate in rates.items() if stored.get(key) != rate})


def set_row_edits(*, draft: Draft, edits: RowEdits) -> None:
    _update(
        draft, mended={str(row): dict(texts) for row, texts in edits.mended.items()}, left_out=sorted(edits.left_out)
    )


def discard(*, draft: Draft) -> None:
    Draft.objects.filter(pk=draft.pk).delete()
    _forget_readings()


def _forget_readings() -> None:
    _tables.forget_large()
    _readings.forget_large()


def confirm(*, upload: Upload, review_token: str, user: User) -> Semester:
    # The file is read before the transaction, which then holds its lock only for the writing.
    reading, semester = upload.reading, upload.semester
    if reading.problems:
        raise PlanningError(_("Mend the rows that have problems, or leave them out, before saving."))
    if not reading.planned:
        raise PlanningError(_("The file has no intensive courses, so there is nothing to save."))
    # These two need the table, which is let go before saving.
    signature, _precedent = upload.signature, upload.precedent
    _forget_readings()
    vars(upload).pop("table", None)
    with transaction.atomic():
        if not Draft.objects.filter(pk=upload.draft.pk).delete()[0]:
            raise PlanningError(_("This upload has already been saved."))
        if semester.pk:
            semester.refresh_from_db(from_queryset=Semester.objects.select_for_update())
        if review_token != upload.review_token or (upload.mapping.from_rates and upload.mapping.rates != upload.rates):
            raise PlanningError(
                _("The semester or this upload changed since you opened the review. Please check it again.")
            )
        if not semester.pk:
            _create(semester, upload.draft.new_semester, reading.currency, user)
        _write(upload, user)
        # Deriving loads the whole semester again, and memory may not hold it twice.
        del reading
        for name in ("reading", "replacement", "planned_rows", "changes"):
            vars(upload).pop(name, None)
        _derive(upload)
        _save_mapping(upload, signature)
    return semester


def _create(semester: Semester, taken: Mapping[str, Any], currency: str, user: User) -> None:
    semester.currency = semester.currency or currency
    try:
        create_semester(semester=semester, taken=taken, user=user)
    except IntegrityError:
        semester.pk = None
        raise PlanningError(
            _("There is already a semester called “%(name)s”. Choose another name.") % {"name": semester.name}
        ) from None


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def save_upload(*, upload: Upload, user: User | None) -> str:
    """Call with the semester locked. Returns what changed, in words. `manage.py import` has no user."""
    outcome = _write(upload, user)
    _derive(upload)
    return outcome


def _write(upload: Upload, user: User | None) -> str:
    if reason := upload.too_large:
        raise PlanningError(reason)
    semester, changes = upload.semester, upload.changes
    counts = {"added": len(changes.added), "changed": len(changes.changed), "removed": len(changes.removed)}
    outcome = _("%(added)d added, %(changed)d changed, %(removed)d removed") % counts
    if upload.has_more_than_courses:
        outcome = _("Small classes: %(classes)s. All sections: %(sections)s.") % {
            "classes": outcome,
            "sections": upload.replacement.counts,
        }
    # A first upload is one event, not thousands.
    if semester.course_count:
        history.record(changes.entries(semester.scheme), user=user, semester=semester)
    write_sections(semester, upload.replacement.changes)
    if user:
        store_rates(semester=semester, rates=upload.rates, user=user)
    event = history.Entry(upload.draft.file_name, _("Uploaded") if user else _("Imported"), after=outcome)
    history.record([event], user=user, semester=semester)
    # Removing the example must never take someone's own courses with it.
    semester.is_example = False
    semester.save(update_fields=["is_example"])
    return outcome


def _derive(upload: Upload) -> None:
    semester = upload.semester
    try:
        semester.teacher_entries = {}  # Every section has just been filled in anew.
        after_edit(semester)
    except IncompleteSectionError as error:
        raise incomplete_by_hand(error) from None
    last = {
        "file_name": upload.draft.file_name,
        "digest": digest_of(bytes(upload.draft.content)),
        "mapping": replace(upload.mapping, rates={}, teachers=()).to_json(),
        "precedent": upload.precedent.to_json(),
    }
    LastUpload.objects.update_or_create(semester=semester, defaults=last)


def _save_mapping(upload: Upload, signature: str) -> None:
    if upload.draft.mapping:
        # Answers and rates belong to this file and this semester; the next one is asked afresh.
        mapping = replace(upload.mapping, options=ReadOptions(), rates={}, teachers=()).to_json()
        SavedMapping.objects.update_or_create(
            signature=signature, defaults={"file_name": upload.draft.file_name, "mapping": mapping}
        )
