"""The nightly import: a later file is read with the last upload's answers, and saved whole or not at all."""

from dataclasses import dataclass, field

from django.db import transaction

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.importing.columns.categories import unexplained
from planning.importing.last_upload import AcceptedUpload, quoted
from planning.models import Draft, LastUpload, Semester
from planning.services.editing.values_for_all import matching_of
from planning.services.forecast.counts import repeat_counts
from planning.services.history import Entry
from planning.services.locks import locked
from planning.services.merges.broken import broken_merges
from planning.services.plans.editions import census_of
from planning.services.upload import drafts
from planning.services.upload.reading import Upload, forget_readings
from planning.services.upload.saving import corrections_change
from planning.tables.problems import AmbiguityError, list_rows

_MOST_PROBLEMS = 10


class NeedsPersonError(PlanningError):
    def __init__(self, reasons: list[str]) -> None:
        lines = [_("Nothing was changed, because this file needs a person:"), *(f"- {reason}" for reason in reasons)]
        super().__init__("\n".join([*lines, _("If the file is right, upload it on the semester's Courses page.")]))


@dataclass(frozen=True)
class Refresh:
    outcome: str = ""  # Empty if the file changes nothing.
    entries: list[Entry] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def refresh_semester(*, semester: Semester, file_name: str, content: bytes, dry_run: bool = False) -> Refresh:
    """Raises NeedsPersonError. A dry run saves too, and rolls back, so it fails wherever the real one would."""
    draft = Draft(semester=semester, file_name=file_name, content=content)
    try:
        # The file is read before the transaction, which then holds its lock only for the writing.
        upload = _read(draft)
        seen = upload and upload.state_when_read
        with locked(semester.pk) as current:
            draft.semester = current
            if upload and Upload(draft).semester_state() != seen:
                # Someone edited meanwhile. Under the lock, nobody can do so again.
                upload = _read(draft)
            if upload:
                upload.semester = current
            refresh = _save(upload) if upload else Refresh()
            if not refresh.outcome:
                repeat_counts(current)
            transaction.set_rollback(dry_run)
        return refresh
    finally:
        forget_readings(draft)


def _read(draft: Draft) -> Upload | None:
    """As the last upload was read. None if it is the same file."""
    upload = Upload(draft)
    upload.state_when_read  # noqa: B018 - taken before anything else of the semester is loaded
    if (last := upload.last) and last.digest == drafts.digest_of(bytes(draft.content)):
        return None
    try:
        if last:
            upload.options = matching_of(last).mapping.options
            _check_columns(upload, last)
        reasons = _doubts(upload, last)
    except AmbiguityError as question:
        reasons = [_("It raises a question: %(question)s") % {"question": question}]
    except PlanningError as error:
        reasons = [str(error)]
    if reasons:
        raise NeedsPersonError(reasons)
    if last:
        upload.precedent = AcceptedUpload(**last.precedent).followed_by(upload.precedent)
    return upload


def _check_columns(upload: Upload, last: LastUpload) -> None:
    """Columns that are not read may come and go."""
    if matching_of(last).worth_a_look(upload.table, upload.suggestion.mapping):
        AcceptedUpload(**last.precedent).check_headers(upload.table)


def _doubts(upload: Upload, last: LastUpload | None) -> list[str]:
    if upload.needs_matching:
        unknown = unexplained(upload.table, upload.mapping, upload.semester.scheme)
        if unknown and (last or upload.remembered):
            message = _("Column “%(column)s” has values that have no meaning yet: %(values)s.")
            columns = upload.mapping.columns
            return [message % {"column": columns[kind], "values": quoted(texts)} for kind, texts in unknown.items()]
        if last or upload.remembered:
            return [
                _("Nothing gives: %(fields)s.") % {"fields": ", ".join(kind.label for kind in upload.mapping.missing())}
            ]
        return [_("No column mapping is saved for its headers.")]
    reading = upload.reading
    if reading.problems:
        reasons = [str(problem) for problem in reading.problems[:_MOST_PROBLEMS]]
        if len(reading.problems) > _MOST_PROBLEMS:
            reasons.append(_("Problems in all: %(count)s.") % {"count": format_number(len(reading.problems))})
        return reasons
    if unclear := upload.corrections.unclear:
        message = _("“%(name)s” has corrections, but the file does not tell which section it is (%(rows)s).")
        return [
            message % {"name": one.corrections[0].title, "rows": list_rows(list(one.candidates))} for one in unclear
        ]
    if not upload.planned_rows:
        return [_("It has no small classes.")]
    if last is None:
        return []
    content, scheme = bytes(upload.draft.content), upload.semester.scheme
    return list(AcceptedUpload(**last.precedent).departures(content, upload.table, upload.mapping, reading, scheme))


def _flags(upload: Upload) -> list[str]:
    message = _(
        "“%(name)s”, %(what)s: the registrar now has %(registrars)s. The correction to %(ours)s was kept; "
        "settle it on the Corrections page."
    )
    outcome = upload.corrections
    return [
        *outcome.notices,
        *(message % {"name": one.title, **upload.describe(one)._asdict()} for one in outcome.disputed),
    ]


def _save(upload: Upload) -> Refresh:
    changes = upload.replacement.changes
    flags = _flags(upload)
    if not (changes.added or changes.changed or changes.removed or corrections_change(upload)):
        return Refresh(warnings=flags)
    if losses := upload.losses:
        raise NeedsPersonError(losses)
    entries, warnings = list(upload.changes.entries(upload.semester.scheme)), upload.warnings
    try:
        outcome = drafts.save_upload(upload=upload, user=None)
    except PlanningError as error:
        raise NeedsPersonError([str(error)]) from None
    if census_of(upload.semester):
        flags.append(_("The count is closed, so this changes no class's sessions or pay."))
    return Refresh(outcome, entries, [*warnings, *flags, *broken_merges(upload.semester)])
