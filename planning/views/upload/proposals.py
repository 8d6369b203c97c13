"""What only the user can decide in the review: findings, joins, individual study, duplicates, answers and kept rows."""

from dataclasses import replace
from typing import Any

from django.http import QueryDict

from planning.domain.common.fields import Field
from planning.importing.columns.matching import with_listing
from planning.importing.review import row_summary
from planning.importing.vocabulary.findings import FindingQuestion
from planning.importing.vocabulary.listing_columns import unread_listing
from planning.importing.vocabulary.mapping import ColumnMapping, Joining
from planning.models import User
from planning.services.upload import drafts
from planning.services.upload.kept_rows import keep_row, release_row
from planning.services.upload.reading import Upload
from planning.views.common.helpers import whole_number

_SHOWN_JOINS = 3
_ASKED_AGAIN = ("term", "seats", "counts", "hidden_rows", "hidden_columns", "rows_above", "overhead_in")


def proposals(upload: Upload) -> dict[str, Any]:
    reading, mapping = upload.reading, upload.mapping
    sections, study = reading.sections, reading.individual_study
    whole = (rows for rows in reading.suggested if all(number in sections for number in rows))
    smallest = sorted(whole, key=lambda rows: (len(rows), sum(sections[number].students or 1000 for number in rows)))
    return {
        "declined": bool(mapping.declined),
        "joined": mapping.join is Joining.MEETINGS,
        "suggested": reading.suggested and row_summary.describe_suggested(reading),
        "examples": [[sections[number] for number in rows] for rows in smallest[:_SHOWN_JOINS]],
        "study": study and row_summary.describe_individual_study(study),
        "unread": bool(reading.warnings and unread_listing(upload.table, reading.mapping)),
        "skipping": reading.problems and row_summary.cost_of_skipping(reading),
        "by_teacher": Field.TEACHER in mapping.columns
        and any(Field.DEGREE in sections[number].from_teachers for number in reading.planned)
        | bool(reading.problems and mapping.from_teachers),
    }


def answered(upload: Upload, key: str) -> ColumnMapping:
    """The mapping with this answer to a finding. An answer from an outdated page changes nothing."""
    try:
        findings = upload.reading.findings
    except FindingQuestion as question:
        findings = [question.finding]
    answers = (answer for finding in findings for answer in finding.answers if answer.key == key)
    return next((answer.applied_to(upload.mapping) for answer in answers), upload.mapping)


def accept(upload: Upload, posted: QueryDict, user: User | None = None) -> None:
    mapping = upload.mapping
    if "repeats" in posted:
        mapping = replace(mapping, leave_out_repeats=posted["repeats"] == "out")
    elif "join" in posted:
        mapping = replace(mapping, join=Joining.MEETINGS if posted["join"] == "meetings" else Joining.DECLARED)
    elif "listing" in posted:
        mapping = with_listing(mapping, upload.suggestion.mapping)
    elif "individual" in posted and (study := upload.reading.individual_study):
        ticked = [text for text in study.values if text in posted.getlist("individual-value")]
        values = [*mapping.leave_out.get(study.column, ()), *ticked]
        mapping = replace(mapping, leave_out=mapping.leave_out | {study.column: values})
    elif "finding" in posted:
        mapping = answered(upload, str(posted["finding"]))
    elif posted.get("ask") == "findings":
        mapping = replace(mapping, declined=[])
    elif "ask" in posted and posted["ask"] in _ASKED_AGAIN:
        drafts.answer(upload=upload, answers={str(posted["ask"]): ""}, user=user)
    elif number := whole_number(posted.get("keep")):
        keep_row(upload=upload, number=number, user=user)
    elif number := whole_number(posted.get("release")):
        release_row(upload=upload, number=number, user=user)
    if mapping is not upload.mapping:
        drafts.set_mapping(draft=upload.draft, mapping=mapping, user=user)
