"""Overruling the reader: a row that it set aside as a title, a total, a note or hidden is read as a course."""

from planning.importing.vocabulary.non_data_rows import own_cells
from planning.importing.vocabulary.reading import JUDGED
from planning.models import User
from planning.services.upload.drafts import answer
from planning.services.upload.reading import Upload
from planning.tables.cells import cell_text
from planning.tables.row_numbers import row_reference, without_row


def keep_row(*, upload: Upload, number: int, user: User | None = None) -> None:
    """Raises PlanningError, and changes nothing, if the file cannot be read that way."""
    table = upload.table
    for row, why in upload.reading.left_out.items():
        if row == number and why.reason in JUDGED:
            texts = (
                [table.outside[row].text] if row in table.outside else map(cell_text, own_cells(table, row).values())
            )
            lines = [*upload.options.keep_rows.splitlines(), row_reference(row, next(iter(texts), ""))]
            answer(upload=upload, answers={"keep_rows": "\n".join(lines)}, user=user)


def release_row(*, upload: Upload, number: int, user: User | None = None) -> None:
    for row in upload.table.kept:
        if row == number:
            answer(upload=upload, answers={"keep_rows": without_row(upload.options.keep_rows, row)}, user=user)
