"""Rewriting all that a semester stores by band, degree or category. Runs and adoptions have their own copies."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from planning.domain.classes.corrections import REPAIRS
from planning.domain.classes.identity import Identity
from planning.domain.classes.reclassification import Reclassification
from planning.domain.common.fields import Field
from planning.domain.model import ahp
from planning.domain.model.scheme import NAMED_AXES, Group
from planning.domain.what_ifs.scenarios import BY_SCOPE
from planning.importing.sections.cell_values import recognise_choice
from planning.importing.vocabulary.labels import recognise
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.models import Bound, Draft, LastUpload, Semester
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.correction_store import Placed, stored_corrections, stored_listing, write_corrections

Twins = Mapping[str, str]


def carry_over(semester: Semester, change: Reclassification) -> None:
    """Call under the semester's lock. Save the semester next, and follow with `refill` and `after_edit`."""
    stored, corrections = semester.stored_sections(), stored_corrections(semester)
    twins = change.twins(stored.sections)
    if corrections:
        _corrections(semester, corrections, change, change.twins(stored_listing(stored, corrections).sections) | twins)
    sections = stored.by_id()
    changed = {pk: new for pk, old in sections.items() if (new := change.section(old)) is not old}
    write_sections(semester, SectionChanges(changed=changed))
    semester.rate_table = change.rates(semester.rate_table)
    _bounds(semester, change)
    _weights(semester, change)
    _scenarios(semester, change, twins)
    _merges(semester, change, twins)
    _answers(semester, twins)
    _uploads(semester, change)


def _identity(identity: Identity, twins: Twins) -> Identity:
    return replace(identity, twin=twins.get(identity.twin, identity.twin))


def _corrections(semester: Semester, corrections: list[Placed], change: Reclassification, twins: Twins) -> None:
    renewed = []
    for pk, old in corrections:
        new = replace(old, identity=old.identity and _identity(old.identity, twins))
        if old.kind not in REPAIRS:
            listed, value, latest = (one and change.values(one) for one in (old.listed, old.value, old.latest))
            new = replace(new, listed=listed, value=value, latest=latest)
        if new != old:
            renewed.append((pk, new))
    write_corrections(semester, old=(one for _pk, one in renewed), new=renewed)


def _bounds(semester: Semester, change: Reclassification) -> None:
    typed = {Group.parse(bound.group): bound.ends for bound in semester.bounds.exclude(lower=None, upper=None)}
    semester.bounds.all().delete()
    Bound.objects.bulk_create(
        Bound(semester=semester, group=group.id, lower=ends.lower, upper=ends.upper)
        for group, ends in change.by_group(typed).items()
    )


def _weights(semester: Semester, change: Reclassification) -> None:
    semester.weights = change.by_id(semester.weights)
    judgements = semester.judgements = change.judgements(semester.judgements)
    if semester.compared_weights:
        derived = ahp.group_weights(change.new, {key: Fraction(ratio) for key, ratio in judgements.items()})
        semester.compared_weights = {group.id: weight for group, weight in derived.items()}


def _scenarios(semester: Semester, change: Reclassification, twins: Twins) -> None:
    for scenario in semester.scenarios.all():
        old = scenario.changes
        scoped: dict[str, Any] = {name: change.by_scope(getattr(old, name)) for name in BY_SCOPE}
        singles = {_identity(identity, twins): size for identity, size in old.students_by_class.items()}
        if (new := replace(old, bounds=change.by_group(old.bounds), students_by_class=singles, **scoped)) != old:
            scenario.definition = new.to_json()
            scenario.save(update_fields=["definition"])


def _merges(semester: Semester, change: Reclassification, twins: Twins) -> None:
    plans = {key: change.by_id(plan) for key in ("judged_by", "picked") if (plan := semester.merge_settings.get(key))}
    semester.merge_settings |= plans
    for record in semester.merge_decisions.all():
        decision = record.to_decision()
        record.mover = _identity(decision.mover, twins).to_json()
        record.host = decision.host and _identity(decision.host, twins).to_json()
        record.judged_by = record.judged_by and change.by_id(record.judged_by)
        record.save()


def _answers(semester: Semester, twins: Twins) -> None:
    for answers, field in (
        (semester.agreements, "identity"),
        (semester.requests, "identity"),
        (semester.requests, "host"),
    ):
        for pk, stored in answers.filter(**{f"{field}__has_key": "twin"}).values_list("pk", field):
            answers.filter(pk=pk).update(**{field: _identity(Identity.from_json(stored), twins).to_json()})


def _uploads(semester: Semester, change: Reclassification) -> None:
    """`update` leaves the time of the last upload alone."""
    for last in LastUpload.objects.filter(semester=semester):
        mapping = carried_mapping(ColumnMapping.from_json(last.mapping), change)
        LastUpload.objects.filter(pk=last.pk).update(mapping=mapping.to_json())
    for pk, answers, rates in Draft.objects.filter(semester=semester).values_list("pk", "mapping", "rates"):
        carried = answers and carried_mapping(ColumnMapping.from_json(answers), change).to_json()
        Draft.objects.filter(pk=pk).update(mapping=carried, rates=change.rates(rates))


def carried_mapping(mapping: ColumnMapping, change: Reclassification) -> ColumnMapping:
    """The registrar's next file still has the old numbers, so each keeps its meaning or is no longer read."""
    values, defaults = dict(mapping.values), dict(mapping.defaults)
    for field in map(Field, NAMED_AXES):
        meanings = values.get(field, {})
        if (header := mapping.columns.get(field)) and change.moves(field):
            numbers = map(str, range(1, len(change.old.names_on(field)) + 1))
            meanings = {one: one for one in numbers if recognise_choice(field, one, header, change.old)} | meanings
        if meanings:
            values[field] = {text: name for text, old in meanings.items() if (name := _name(field, old, change))}
        if field in defaults and (name := _name(field, defaults.pop(field), change)):
            defaults[field] = name
    unread = unread_columns(mapping, change)
    columns = {field: header for field, header in mapping.columns.items() if field not in unread}
    return replace(mapping, columns=columns, values=values, defaults=defaults, rates=change.rates(mapping.rates))


def _name(field: Field, text: str, change: Reclassification) -> str:
    """The present name of the degree or category that this text stood for, or nothing."""
    names = change.old.names_on(field)
    old = names.index(text) + 1 if text in names else recognise(text, names)
    new = change.successors[field].get(old or 0)
    return change.new.names_on(field)[new - 1] if new else ""


def unread_columns(mapping: ColumnMapping, change: Reclassification) -> list[Field]:
    """Those of band numbers and group IDs, where their numbers would now be misread."""
    other_bands = change.old.bands != change.new.bands
    needs_ids = any(Field(axis) not in mapping.columns for axis in NAMED_AXES)
    stale = {Field.BAND: other_bands, Field.ID: any(map(change.moves, NAMED_AXES)) or (other_bands and not needs_ids)}
    return [field for field, is_stale in stale.items() if is_stale and field in mapping.columns]
