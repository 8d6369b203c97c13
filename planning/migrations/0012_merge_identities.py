"""Decisions about merging name their sections by identity, and results with merges stay current."""

from typing import Any

from django.db import migrations, models

from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Meeting, Section
from planning.domain.model import snapshot

_TELLING = ("name", "students", "units", "category", "teacher", "section_id", "code", "department")


def _identity(stored: list[Any], positions: dict[int, int], finder: SectionFinder) -> dict[str, Any]:
    """A restore uses ids again, so an id counts only if its section is still the one that was named."""
    pk, section_id, name = stored
    position = positions.get(pk)
    if position is not None:
        section = finder.sections[position]
        if section.section_id == section_id if section_id else section.name == name:
            return finder.identity(position).to_json()
    # The section is gone. Without an ID, another of its name must not take its place.
    return Identity(section_id, name, told_by=None if section_id else (), twin="" if section_id else "gone").to_json()


def name_sections(apps: Any, schema_editor: Any) -> None:
    records = apps.get_model("planning", "CourseRecord")._base_manager
    for semester in apps.get_model("planning", "Semester").objects.exclude(merge_decisions=None):
        rows = list(records.filter(semester=semester).order_by("pk").values("pk", "meetings", *_TELLING))
        sections = [
            Section(
                **{name: row[name] for name in _TELLING},
                meetings=tuple(Meeting(*parts) for parts in row["meetings"] or ()),
            )
            for row in rows
        ]
        finder, positions = SectionFinder(sections), {row["pk"]: at for at, row in enumerate(rows)}
        for decision in semester.merge_decisions.all():
            decision.mover = _identity(decision.mover, positions, finder)
            decision.host = decision.host and _identity(decision.host, positions, finder)
            decision.judged_by = semester.merge_settings.get("judged_by") if decision.verdict == "applied" else None
            decision.save()


def renew_fingerprints(apps: Any, schema_editor: Any) -> None:
    """Inputs with merges are stored in a new format, and so have another fingerprint. The stored ones stay."""
    stored = apps.get_model("planning", "RunInputs").objects.filter(run__kind="plans", frozen__has_key="merges")
    for inputs in stored.select_related("run").iterator(chunk_size=10):
        semester, old = inputs.run.semester_id, inputs.run.semester_fingerprint
        new = snapshot.fingerprint(snapshot.freeze(snapshot.thaw(inputs.frozen)))
        apps.get_model("planning", "Semester").objects.filter(pk=semester, fingerprint=old).update(fingerprint=new)
        for name, path in (("Run", "semester"), ("Reconsideration", "adoption__run__semester")):
            rows = apps.get_model("planning", name).objects.filter(**{path: semester}, semester_fingerprint=old)
            rows.update(semester_fingerprint=new)


class Migration(migrations.Migration):
    dependencies = [("planning", "0011_people")]

    operations = [
        migrations.AddField(model_name="mergedecision", name="judged_by", field=models.JSONField(null=True)),
        migrations.RunPython(name_sections, migrations.RunPython.noop),
        migrations.RunPython(renew_fingerprints, migrations.RunPython.noop),
    ]
