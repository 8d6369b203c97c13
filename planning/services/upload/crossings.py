"""The classes that an upload makes small, or no longer small, although both listings have them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planning.domain.classes.forming import IncompleteSectionError, Standing, TaughtClass, form_classes
from planning.domain.classes.pairing import pair_up
from planning.domain.classes.wording import students_text
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.models import SectionRecord
from planning.models.stored import StoredSections
from planning.services import history
from planning.services.editing.sections import ClassChanges
from planning.services.upload.replacing import Replacement


def _by_position(classes: Sequence[TaughtClass]) -> dict[int, TaughtClass]:
    return {position: taught for taught in classes for position in taught.positions}


def _entries(label: str, before: TaughtClass, after: TaughtClass) -> Iterator[history.Entry]:
    old, new = before.lead_section, after.lead_section
    subject = (old if before.course else new).name or _("Unnamed course")
    department = old.department if old.department == new.department else ""
    old_size, new_size = students_text(before.size), students_text(after.size)
    yield history.Entry(subject, label, old_size, new_size, department, free_of_pay=True)
    if (old.name, old.section_id) == (new.name, new.section_id):
        was, now = ({"teacher": one.teacher, "department": one.department} for one in (old, new))
        yield from history.of_department(department, history.differences(SectionRecord, subject, was, now))


def _why_not_small(after: TaughtClass) -> str:
    reasons = {
        Standing.FULL_SIZE: _("Filled"),
        Standing.EMPTY: _("Emptied"),
        Standing.PLANNED: _("Now part of another class"),
    }
    return reasons.get(after.standing, _("No longer planned"))


def _why_small(before: TaughtClass) -> str:
    return _("No longer full-size") if before.standing is Standing.FULL_SIZE else _("Now planned")


def with_crossings(changes: ClassChanges, stored: StoredSections, new: Replacement, scheme: Scheme) -> ClassChanges:
    """Takes them off the lists of those that are added and removed."""
    if not (changes.added or changes.removed):
        return changes
    try:
        classes = form_classes(new.sections, scheme)
    except IncompleteSectionError:
        return changes  # Saving is refused, with the reason.
    before, after = _by_position(stored.classes(scheme)), _by_position(classes)
    gone = set(new.changes.removed)
    # The sections that stay come first in the new listing, and keep their order.
    kept = [position for position, pk in enumerate(stored.ids) if pk not in gone]
    places = {stored.ids[old]: (old, position) for position, old in enumerate(kept)}
    crossings, removed = [], []
    for one in changes.removed:
        if one.pk in places:
            old, position = places[one.pk]
            crossings.append(list(_entries(_why_not_small(after[position]), before[old], after[position])))
        else:
            removed.append(one)
    planned = [(taught.course, taught) for taught in classes if taught.course]
    found = pair_up([course for course, _taught in planned], [row.course for row in changes.added], lambda one: one)
    added = []
    for at, row in enumerate(changes.added):
        if at in found and (taught := planned[found[at]][1]).lead < len(kept):
            was = before[kept[taught.lead]]
            crossings.append(list(_entries(_why_small(was), was, taught)))
        else:
            added.append(row)
    return replace(changes, added=added, removed=removed, crossings=crossings)
