"""Changing a value that a semester's upload gave to all sections."""

from collections.abc import Mapping
from dataclasses import replace

from django.db import transaction

from planning.domain.classes.correctable import section_from_json, section_to_json, value_of
from planning.domain.classes.corrections import REMOVALS, CorrectionKind, as_corrected, as_listed
from planning.domain.classes.sections import Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.translation import gettext as _
from planning.importing.corrections.values_for_all import ValuesForAll, changeable
from planning.importing.remembered import EarlierMatching
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.models import LastUpload, Semester, User
from planning.services import history
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.correction_store import Placed, stored_corrections, write_corrections
from planning.services.editing.filling import refill
from planning.services.editing.semesters import after_edit
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require


def matching_of(last: LastUpload) -> EarlierMatching:
    return EarlierMatching(last.file_name, ColumnMapping.from_json(last.mapping), last.precedent["headers"])


def values_for_all(semester: Semester) -> dict[Field, str]:
    """As they were typed."""
    last = LastUpload.objects.filter(semester=semester).first()
    return changeable(matching_of(last).mapping) if last else {}


@transaction.atomic
def save_values_for_all(*, semester: Semester, values: Mapping[Field, str], user: User) -> int:
    """Returns how many sections changed. A corrected value stays, and later uploads take the new values."""
    begin_edit(semester, user, Right.PLAN)
    before = values_for_all(semester)
    if not values.keys() <= before.keys():
        raise PlanningError(_("The semester was uploaded again meanwhile. Please check the values."))
    values = {field: text for field, text in values.items() if text != before[field]}
    if Field.WAGE in values:
        require(user, Right.SEE_PAY)
    if not values:
        return 0
    mapping = matching_of(LastUpload.objects.get(semester=semester)).mapping
    count = _change_listing(semester, ValuesForAll(mapping, values, semester.scheme, semester.full_term_sessions))
    # `update` leaves the time of the upload alone.
    LastUpload.objects.filter(semester=semester).update(
        mapping=replace(mapping, defaults=mapping.defaults | dict(values)).to_json()
    )
    entries = (
        history.Entry(_("Values for all"), field.label, before[field], text, free_of_pay=field is not Field.WAGE)
        for field, text in values.items()
    )
    history.record(entries, user=user, semester=semester)
    refill(semester=semester, user=user)
    after_edit(semester)
    return count


def _change_listing(semester: Semester, change: ValuesForAll) -> int:
    """The listing changes under its corrections, so that going back to it gives the new value."""
    stored, corrections = semester.stored_sections().by_id(), stored_corrections(semester)
    held: dict[int | None, list[Placed]] = {}
    for placed in corrections:
        held.setdefault(placed[0], []).append(placed)
    changed: dict[int, Section] = {}
    renewed: list[Placed] = []
    for pk, section in stored.items():
        own = [one for _pk, one in held.get(pk, ())]
        listed = as_listed(section, own)
        if any(one.kind is CorrectionKind.ADDED for one in own) or (new := change.applied_to(listed)) is listed:
            continue
        if (corrected := as_corrected(new, own)) != as_corrected(listed, own):
            changed[pk] = corrected
        for one in own:
            if one.kind is CorrectionKind.VALUE and value_of(new, one.field) != value_of(listed, one.field):
                renewed.append((pk, replace(one, listed=value_of(new, one.field), latest=None)))
    for _pk, one in held.get(None, ()):
        if one.kind in REMOVALS and one.listed:
            snapshot = section_to_json(change.applied_to(section_from_json(one.listed)))
            renewed.append((None, replace(one, listed=one.listed | snapshot)))
    write_sections(semester, SectionChanges(changed=changed))
    write_corrections(semester, old=(one for _pk, one in renewed), new=renewed)
    return len(changed)
