"""The guided import: an upload is a draft until it is confirmed, and then it is saved whole."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from planning.domain.classes.forming import IncompleteSectionError
from planning.domain.errors import PlanningError
from planning.domain.money import plain
from planning.domain.rates import Rates
from planning.domain.text import gettext as _
from planning.importing.courses import RowEdits
from planning.importing.mapping import ColumnMapping, options_from
from planning.models import Draft, LastUpload, SavedMapping, Semester, User
from planning.services import history
from planning.services.rates import store_rates
from planning.services.replacing import incomplete_by_hand
from planning.services.section_rows import write_sections
from planning.services.semesters import SETTINGS, after_edit
from planning.services.taking_over import begin_semester
from planning.services.uploads import Upload, forget_readings, table_of
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions

DRAFT_LIFETIME = timedelta(days=7)
# A new answer to one of these changes the table itself, so matches and mended cells no longer apply.
_TABLE_OPTIONS = ("sheet", "encoding", "header_row", "hidden_columns")
# These move rows in and out of the table, and as a rule leave its columns alone.
_ROW_OPTIONS = ("hidden_rows", "rows_above", "keep_rows")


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
        table_of(draft, options)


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
            headers = table_of(upload.draft, options).headers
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
    forget_readings()


def confirm(*, upload: Upload, review_token: str, user: User) -> Semester:
    # The file is read before the transaction, which then holds its lock only for the writing.
    reading, semester = upload.reading, upload.semester
    if reading.problems:
        raise PlanningError(_("Mend the rows that have problems, or leave them out, before saving."))
    if not reading.planned:
        raise PlanningError(_("The file has no intensive courses, so there is nothing to save."))
    # These two need the table, which is let go before saving.
    signature, _precedent = upload.signature, upload.precedent
    forget_readings()
    vars(upload).pop("table", None)
    if not semester.pk:
        upload.changes, upload.replacement  # noqa: B018 - they take no query while the semester is unsaved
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
        begin_semester(semester=semester, taken=taken, user=user)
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
    if semester.is_example:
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
    LastUpload(semester=semester, **last).save()


def _save_mapping(upload: Upload, signature: str) -> None:
    if upload.draft.mapping:
        # Answers and rates belong to this file and this semester; the next one is asked afresh.
        mapping = replace(upload.mapping, options=ReadOptions(), rates={}, teachers=()).to_json()
        SavedMapping.objects.update_or_create(
            signature=signature, defaults={"file_name": upload.draft.file_name, "mapping": mapping}
        )
