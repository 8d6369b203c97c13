"""Reading and writing a semester's corrections. Call the writers inside a transaction, under the semester's lock."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from django.db.models import Count, Max
from django.utils import timezone

from planning.domain.classes.correctable import (
    FOLLOWS,
    RATES,
    Value,
    differing,
    same_value,
    section_to_json,
    settled,
    value_of,
)
from planning.domain.classes.corrections import REPAIRS, Correction, CorrectionKind, StoredListing, as_listed
from planning.domain.classes.sections import Section
from planning.domain.model.teachers import TeacherList
from planning.models import CorrectionRecord, Semester, User
from planning.models.stored import StoredSections
from planning.services.editing.listed_teachers import teacher_list

_BATCH = 500

Placed = tuple[int | None, Correction]  # With the id of the section's record, if one holds it.


def in_batches(ids: Iterable[int]) -> Iterator[list[int]]:
    """SQLite limits the values in one query."""
    remaining = iter(ids)
    while batch := list(islice(remaining, _BATCH)):
        yield batch


def stored_corrections(semester: Semester) -> list[Placed]:
    return [(one.section_id, one.to_correction()) for one in semester.corrections.all()] if semester.pk else []


def corrections_of(semester: Semester, ids: Iterable[int]) -> dict[int, list[Correction]]:
    held = defaultdict(list)
    for batch in in_batches(ids):
        for record in semester.corrections.filter(section__in=batch):
            held[record.section_id or 0].append(record.to_correction())
    return held


def corrections_version(semester: Semester) -> list[int | None]:
    """Changes whenever a correction does."""
    return list(semester.corrections.aggregate(Count("pk"), Max("pk")).values()) if semester.pk else []


def stored_listing(stored: StoredSections, corrections: Sequence[Placed]) -> StoredListing:
    positions, held = {pk: position for position, pk in enumerate(stored.ids)}, defaultdict(list)
    for pk, correction in corrections:
        if pk in positions:
            held[positions[pk]].append(correction)
    return StoredListing(stored.sections, held, [one for pk, one in corrections if pk is None])


def write_corrections(semester: Semester, *, old: Iterable[Correction] = (), new: Iterable[Placed] = ()) -> None:
    for batch in in_batches(one.key for one in old if one.key):
        CorrectionRecord.objects.filter(pk__in=batch).delete()
    CorrectionRecord.objects.bulk_create((CorrectionRecord.of(one, semester.pk, pk) for pk, one in new), _BATCH)


def signed(correction: Correction, user: User | None, source: str = "") -> Correction:
    return replace(correction, by=str(user or ""), at=timezone.now(), source=source)


def note_added(semester: Semester, ids: Iterable[int], user: User) -> None:
    added = signed(Correction(CorrectionKind.ADDED), user)
    write_corrections(semester, new=((pk, added) for pk in ids))


def note_changed(
    semester: Semester, before: Mapping[int, Section], after: Mapping[int, Section], user: User, source: str = ""
) -> dict[int, list[tuple[str, Value]]]:
    """Returns the values that were typed back to the listing's, which may follow something that the typed do not."""
    held, teachers = corrections_of(semester, after), teacher_list()
    typed = signed(Correction(CorrectionKind.VALUE), user, source)
    old: list[Correction] = []
    new: list[Placed] = []
    restored = defaultdict(list)
    for pk, section in after.items():
        own = {one.field or one.kind.value: one for one in held.get(pk, ()) if one.kind not in REPAIRS}
        names = differing(before[pk], section)
        if added := own.get(CorrectionKind.ADDED):
            # The whole section is the correction. It is stored anew, so that an open review notices the change.
            old += [added] if names else []
            new += [(pk, added)] if names else []
            continue
        for name in names:
            earlier, value = own.get(name), value_of(section, name)
            listed = earlier.registrars and settled(earlier.registrars) if earlier else value_of(before[pk], name)
            old += [earlier] if earlier else []
            if earlier and listed and _is_listed(value, listed, name, section, teachers):
                restored[pk].append((name, listed))
            else:
                new.append((pk, replace(typed, field=name, listed=listed, value=value)))
    write_corrections(semester, old=old, new=new)
    return restored


def _is_listed(value: Value, listed: Value, name: str, section: Section, teachers: TeacherList) -> bool:
    if value == listed or FOLLOWS in value or RATES in listed.get(FOLLOWS, ()) or value.keys() - listed.keys():
        return value == listed
    teacher = teachers.find(section.teacher) if FOLLOWS in listed else None
    return listed.keys() - value.keys() == {FOLLOWS} and same_value(value, listed) and not getattr(teacher, name, None)


def note_deleted(semester: Semester, ids: Collection[int], user: User) -> None:
    """Call before the sections are deleted. Their corrections stay, for when they are put back."""
    stored, corrections = semester.stored_sections(), stored_corrections(semester)
    listing, held = stored_listing(stored, corrections), corrections_of(semester, ids)
    wanted, new = set(ids), list[Placed]()
    for position, pk in enumerate(stored.ids):
        own = held.get(pk, [])
        if pk in wanted and not any(one.kind is CorrectionKind.ADDED for one in own):
            section, identity = as_listed(stored.sections[position], own), listing.identity(position)
            deleted = signed(Correction(CorrectionKind.DELETED, listed=section_to_json(section)), user)
            new += (
                (
                    None,
                    replace(one, identity=one.identity or identity, title=section.title, department=section.department),
                )
                for one in (*own, deleted)
                if one.kind is not CorrectionKind.EDITED
            )
    write_corrections(semester, old=(one for own in held.values() for one in own), new=new)
