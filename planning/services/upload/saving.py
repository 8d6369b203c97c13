"""Writing an upload's sections, and what became of the corrections."""

from collections.abc import Iterator
from dataclasses import replace

from planning.domain.classes.corrections import REMOVALS, REPAIRS, Correction
from planning.models import User
from planning.services.editing.bulk_sql import write_sections
from planning.services.editing.correction_store import Placed, signed, write_corrections
from planning.services.upload.reading import Upload


def _corrections_after(upload: Upload) -> Iterator[tuple[int | None, Correction]]:
    """Each as it is stored, with the position of its section among `replacement.sections`."""
    outcome, reading = upload.corrections, upload.reading
    yield from ((None, one) for one in outcome.asleep)
    if not (outcome.by_row or outcome.added):
        return
    places = {origin: position for position, origin in enumerate(upload.replacement.origins)}
    origins = {row: origin for origin, row in enumerate(reading.sections)}
    for row, own in outcome.by_row.items():
        origin = origins.get(row, origins.get(reading.further_rows.get(row, row)))
        for one in own:
            if origin is None or one.kind in REMOVALS:
                yield None, one
            else:
                identity = one.identity if one.kind in REPAIRS else None
                yield places[origin], replace(one, identity=identity, title="", department="")
    for origin, one in enumerate(outcome.added, start=len(origins)):
        yield places[origin], replace(one, identity=None, value=None, title="", department="")


def _record_ids(upload: Upload) -> list[int]:
    """Of the first of `replacement.sections`, which keep their records."""
    removed = set(upload.replacement.changes.removed)
    return [pk for pk in upload.stored.ids if pk not in removed]


def _differences(upload: Upload) -> tuple[list[Correction], list[tuple[int | None, Correction]]]:
    """The stored corrections that go, and those that come. One that stays as it is, is in neither."""
    ids, stored = _record_ids(upload), {one.key: (pk, one) for pk, one in upload.stored_corrections}
    coming = []
    for position, one in _corrections_after(upload):
        is_new_record = position is not None and position >= len(ids)
        if not is_new_record and stored.get(one.key) == (None if position is None else ids[position], one):
            del stored[one.key]
        else:
            coming.append((position, one))
    return [one for _pk, one in stored.values()], coming


def corrections_change(upload: Upload) -> bool:
    return any(_differences(upload))


def write_listing(upload: Upload, user: User | None) -> None:
    """Call under the semester's lock, and follow with `after_edit`."""
    semester, (going, coming) = upload.semester, _differences(upload)
    write_sections(semester, upload.replacement.changes)
    ids = list(semester.records.values_list("pk", flat=True)) if coming else []
    placed: Iterator[Placed] = (
        (None if position is None else ids[position], one if one.key else signed(one, user)) for position, one in coming
    )
    write_corrections(semester, old=going, new=placed)
