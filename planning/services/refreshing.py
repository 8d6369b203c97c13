"""Refreshing a semester from a later file with nobody there to ask: all of it is saved, or nothing."""

from dataclasses import asdict, dataclass, field, replace

from django.db import transaction

from planning.domain.errors import PlanningError
from planning.domain.money import format_number
from planning.domain.text import gettext as _
from planning.importing.categories import unexplained
from planning.importing.mapping import ColumnMapping
from planning.importing.matching import fit_mapping
from planning.importing.precedent import Precedent, quoted
from planning.models import Draft, LastUpload, Semester
from planning.services import imports
from planning.services.broken_merges import broken_merges
from planning.services.history import Entry
from planning.services.semesters import locked
from planning.services.uploads import Upload
from planning.tables.problems import AmbiguityError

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
    last = LastUpload.objects.filter(semester=semester).first()
    if last and last.digest == imports.digest_of(content):
        return Refresh()
    try:
        # The file is read before the transaction, which then holds its lock only for the writing.
        upload = _read_as_before(Draft(semester=semester, file_name=file_name, content=content), last)
        reasons = _doubts(upload, last)
    except AmbiguityError as question:
        reasons = [_("It raises a question: %(question)s") % {"question": question}]
    except PlanningError as error:
        reasons = [str(error)]
    if reasons:
        raise NeedsPersonError(reasons)
    if last:
        upload.precedent = Precedent(**last.precedent).followed_by(upload.precedent)
    with locked(semester.pk) as current:
        if _basis(current, LastUpload.objects.filter(semester=current).first()) != _basis(semester, last):
            raise PlanningError(_("Nothing was changed, because the semester was edited meanwhile. Try again."))
        upload.semester = current
        refresh = _save(upload)
        transaction.set_rollback(dry_run)
    return refresh


def _basis(semester: Semester, last: LastUpload | None) -> tuple[object, ...]:
    return semester.fingerprint, semester.rate_table, last and last.saved_at


def _read_as_before(draft: Draft, last: LastUpload | None) -> Upload:
    """A semester from before uploads were remembered has the mapping that was saved for these headers."""
    if last is None:
        return Upload(draft)
    mapping, precedent = ColumnMapping.from_json(last.mapping), Precedent(**last.precedent)
    draft.options = asdict(mapping.options)
    upload = Upload(draft)
    precedent.check_headers(upload.table)
    mapping = fit_mapping(mapping, upload.table)
    # As in an upload: the earlier file may have had no cancelled rows to leave out.
    proposed = upload.suggestion.mapping.leave_out
    unseen = {header: texts for header, texts in proposed.items() if not precedent.has_seen(header)}
    draft.mapping = replace(mapping, leave_out=unseen | mapping.leave_out).to_json()
    upload.edits = precedent.edits_for(upload.table, mapping)
    return upload


def _doubts(upload: Upload, last: LastUpload | None) -> list[str]:
    if upload.needs_matching:
        unknown = unexplained(upload.table, upload.mapping, upload.semester.scheme)
        if unknown and (last or upload.remembered):
            message = _("Column “%(column)s” has values that have no meaning yet: %(values)s.")
            columns = upload.mapping.columns
            return [message % {"column": columns[kind], "values": quoted(texts)} for kind, texts in unknown.items()]
        if last:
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
    if not reading.planned:
        return [_("It has no small classes.")]
    if last is None:
        return []
    content, scheme = bytes(upload.draft.content), upload.semester.scheme
    return list(Precedent(**last.precedent).departures(content, upload.table, upload.mapping, reading, scheme))


def _save(upload: Upload) -> Refresh:
    changes = upload.replacement.changes
    if not (changes.added or changes.changed or changes.removed):
        return Refresh()
    if losses := upload.losses:
        raise NeedsPersonError(losses)
    entries, warnings = list(upload.changes.entries(upload.semester.scheme)), upload.warnings
    try:
        outcome = imports.save_upload(upload=upload, user=None)
    except PlanningError as error:
        raise NeedsPersonError([str(error)]) from None
    return Refresh(outcome, entries, [*warnings, *broken_merges(upload.semester)])
