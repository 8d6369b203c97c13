"""The guided import: an upload is a draft until it is confirmed, and then it is saved whole."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone

from planning.domain.classes.forming import IncompleteSectionError
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import plain
from planning.domain.common.translation import gettext as _
from planning.domain.model.rates import Rates
from planning.importing.corrections.outcome import Answers
from planning.importing.listing import RowEdits
from planning.importing.remembered import without_money
from planning.importing.vocabulary.mapping import ColumnMapping, options_from
from planning.models import Draft, LastUpload, SavedMapping, Semester, TakenValues, User
from planning.services import history
from planning.services.editing.copy_previous import begin_semester
from planning.services.editing.rates import store_rates
from planning.services.editing.semesters import SETTINGS, after_edit
from planning.services.editing.values_for_all import matching_of
from planning.services.forecast.counts import keep_counts
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require
from planning.services.upload.reading import Upload, forget_readings, table_of
from planning.services.upload.replacing import incomplete_by_hand
from planning.services.upload.saving import write_listing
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
    require(user, Right.PLAN, Right.SEE_PAY)
    draft = Draft(owner=user, file_name=file_name, content=content)
    if semester.pk:
        draft.semester = semester
    else:
        values = {name: getattr(semester, name) for name in (*SETTINGS, "classification")}
        draft.new_semester = json.loads(json.dumps({**values, **(taken or {})}, default=str))
    options = _remembered_options(draft)
    draft.options = {name: value for name, value in asdict(options).items() if value}
    _check_is_table(draft, options)
    Draft.objects.filter(created_at__lt=timezone.now() - DRAFT_LIFETIME).delete()
    draft.save(force_insert=True)
    return draft


def draft_of(user: User, draft_id: UUID) -> Draft | None:
    """Only its owner may see or change a draft."""
    require(user, Right.PLAN, Right.SEE_PAY)
    return Draft.objects.select_related("semester").filter(pk=draft_id, owner=user).first()


def _check_is_table(draft: Draft, options: ReadOptions) -> None:
    """A question about the file is no fault: the next page asks it."""
    with suppress(AmbiguityError):
        table_of(draft, options)


def _remembered_options(draft: Draft) -> ReadOptions:
    """The semester's last answers, if this is the same kind of file."""
    last = LastUpload.objects.filter(semester=draft.semester).first() if draft.semester else None
    if last is None or (options := matching_of(last).mapping.options) == ReadOptions():
        return ReadOptions()
    with suppress(UnicodeDecodeError):
        bytes(draft.content).decode()
        options = replace(options, encoding="")  # An older encoding would garble UTF-8 without a word.
    try:
        fits = matching_of(last).mostly_fits(table_of(draft, options))
    except AmbiguityError:
        fits = True
    except PlanningError:
        fits = False
    return options if fits else ReadOptions()


def _require_owner(draft: Draft, user: User | None) -> None:
    require(user, Right.PLAN, Right.SEE_PAY)
    if user and draft.owner_id != user.pk:
        raise PermissionDenied(_("Only the person who began this upload can change it."))


def _update(draft: Draft, user: User | None, **values: Any) -> None:
    _require_owner(draft, user)
    for name, value in values.items():
        setattr(draft, name, value)
    Draft.objects.filter(pk=draft.pk).update(**values)


def answer(*, upload: Upload, answers: Mapping[str, Any], user: User | None = None) -> None:
    draft, options = upload.draft, options_from({**asdict(upload.options), **answers})
    changed = {name for name, value in asdict(options).items() if value != getattr(upload.options, name)}
    outdated: dict[str, Any] = {}
    if changed.intersection(_TABLE_OPTIONS):
        options = replace(options, keep_rows="")
        _check_is_table(draft, options)
        outdated = {"mapping": None, "mended": {}, "left_out": [], "answers": {}}
    elif changed.intersection(_ROW_OPTIONS):
        with suppress(AmbiguityError):
            headers = table_of(draft, options).headers
            if draft.mapping and not set(ColumnMapping.from_json(draft.mapping).headers) <= set(headers):
                outdated = {"mapping": None, "mended": {}}
    _update(draft, user, options=asdict(options), **outdated)


def set_name(*, draft: Draft, name: str, user: User | None = None) -> None:
    if not draft.semester:
        _update(draft, user, new_semester=draft.new_semester | {"name": name})


def set_mapping(*, draft: Draft, mapping: ColumnMapping, user: User | None = None) -> None:
    _update(draft, user, mapping=replace(mapping, rates={}, teachers=()).to_json())


def set_rates(*, upload: Upload, rates: Rates, user: User | None = None) -> None:
    stored = upload.semester.rates
    _update(upload.draft, user, rates={key: plain(rate) for key, rate in rates.items() if stored.get(key) != rate})


def set_row_edits(*, draft: Draft, edits: RowEdits, user: User | None = None) -> None:
    mended = {str(int(row)): dict(texts) for row, texts in edits.mended.items()}
    _update(draft, user, mended=mended, left_out=sorted(edits.left_out))


def answer_about_corrections(*, draft: Draft, answers: Answers, user: User) -> None:
    _update(draft, user, answers=draft.answers | dict(answers))


def discard(*, draft: Draft, user: User | None = None) -> None:
    _require_owner(draft, user)
    Draft.objects.filter(pk=draft.pk).delete()
    forget_readings(draft)


def confirm(*, upload: Upload, review_token: str, user: User) -> Semester:
    require(user, Right.PLAN, Right.SEE_PAY)
    # The file is read before the transaction, which then holds its lock only for the writing.
    reading, semester = upload.reading, upload.semester
    if reading.problems:
        raise PlanningError(_("Mend the rows that have problems, or leave them out, before saving."))
    if upload.corrections.disputed or upload.corrections.unclear:
        raise PlanningError(_("Answer the questions about your corrections before saving."))
    if not upload.planned_rows:
        raise PlanningError(_("The file has no intensive courses, so there is nothing to save."))
    # These two need the table, which is let go before saving.
    signature, _precedent = upload.signature, upload.precedent
    forget_readings(upload.draft)
    upload.release("table")
    if not semester.pk:
        upload.changes, upload.replacement  # noqa: B018 - they take no query while the semester is unsaved
    with transaction.atomic():
        if not Draft.objects.filter(pk=upload.draft.pk).delete()[0]:
            raise PlanningError(_("This upload has already been saved."))
        if semester.pk:
            begin_edit(semester, user)
        if review_token != upload.review_token or upload.state_when_read != upload.semester_state():
            raise PlanningError(
                _("The semester or this upload changed since you opened the review. Please check it again.")
            )
        if not semester.pk:
            _create(semester, upload.draft.new_semester, reading.currency, user)
        _write(upload, user)
        # Deriving loads the whole semester again, and memory may not hold it twice.
        del reading
        upload.release("_corrected", "reading", "replacement", "planned_rows", "changes", "stored")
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


@transaction.atomic
def save_upload(*, upload: Upload, user: User | None) -> str:
    """Returns what changed, in words. `manage.py import` has no user."""
    begin_edit(upload.semester, user, Right.PLAN, Right.SEE_PAY)
    outcome = _write(upload, user)
    _derive(upload)
    return outcome


def _write(upload: Upload, user: User | None) -> str:
    if reason := upload.too_large:
        raise PlanningError(reason)
    semester, changes = upload.semester, upload.changes
    counts = {"added": len(changes.added), "changed": changes.changed_count, "removed": len(changes.removed)}
    outcome = _("%(added)d added, %(changed)d changed, %(removed)d removed") % counts
    if upload.has_more_than_courses:
        outcome = _("Small classes: %(classes)s. All sections: %(sections)s.") % {
            "classes": outcome,
            "sections": upload.replacement.counts,
        }
    # A first upload is one event, not thousands.
    if semester.course_count:
        history.record(changes.entries(semester.scheme), user=user, semester=semester)
    write_listing(upload, user)
    if user:
        store_rates(semester=semester, rates=upload.rates, user=user)
    event = history.Entry(upload.draft.file_name, _("Uploaded") if user else _("Imported"), after=outcome)
    history.record([event], user=user, semester=semester)
    # Removing the example must never take someone's own courses with it.
    if semester.is_example:
        semester.is_example = False
        semester.save(update_fields=["is_example"])
    keep_counts(semester, list(upload.reading.sections.values()))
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
        "mapping": replace(upload.settled_mapping, rates={}, teachers=()).to_json(),
        "precedent": upload.precedent.to_json(),
    }
    LastUpload(semester=semester, **last).save()
    TakenValues.objects.filter(semester=semester).delete()


def _save_mapping(upload: Upload, signature: str) -> None:
    if upload.draft.mapping:
        saved = {"mapping": without_money(upload.settled_mapping).to_json(), "headers": upload.precedent.headers}
        SavedMapping.objects.update_or_create(
            signature=signature, defaults={"file_name": upload.draft.file_name, **saved}
        )
