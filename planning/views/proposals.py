"""What only the user can decide in the review: joins, individual study, duplicates, answers and kept rows."""

from dataclasses import replace
from typing import Any

from django.http import QueryDict

from planning.domain.fields import Field
from planning.importing import story
from planning.importing.listing_columns import unread_listing
from planning.importing.mapping import Joining
from planning.importing.matching import with_listing
from planning.services import imports
from planning.services.kept_rows import keep_row, release_row
from planning.services.uploads import Upload
from planning.views.shared import whole_number

_SHOWN_JOINS = 3
_ASKED_AGAIN = ("term", "seats", "counts", "hidden_rows", "hidden_columns", "rows_above", "overhead_in")


def proposals(upload: Upload) -> dict[str, Any]:
    reading, mapping = upload.reading, upload.mapping
    sections, study = reading.sections, reading.individual_study
    whole = (rows for rows in reading.suggested if all(number in sections for number in rows))
    smallest = sorted(whole, key=lambda rows: (len(rows), sum(sections[number].students or 1000 for number in rows)))
    return {
        "joined": mapping.join is Joining.MEETINGS,
        "suggested": reading.suggested and story.describe_suggested(reading),
        "examples": [[sections[number] for number in rows] for rows in smallest[:_SHOWN_JOINS]],
        "study": study and story.describe_individual_study(study),
        "unread": bool(reading.warnings and unread_listing(upload.table, mapping)),
        "skipping": reading.problems and story.cost_of_skipping(reading),
        "by_teacher": Field.TEACHER in mapping.columns
        and any(Field.DEGREE in sections[number].from_teachers for number in reading.planned)
        | bool(reading.problems and mapping.from_teachers),
    }


def accept(upload: Upload, posted: QueryDict) -> None:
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
    elif "ask" in posted and posted["ask"] in _ASKED_AGAIN:
        imports.answer(upload=upload, answers={str(posted["ask"]): ""})
    elif number := whole_number(posted.get("keep")):
        keep_row(upload=upload, number=number)
    elif number := whole_number(posted.get("release")):
        release_row(upload=upload, number=number)
    if mapping is not upload.mapping:
        imports.set_mapping(draft=upload.draft, mapping=mapping)
