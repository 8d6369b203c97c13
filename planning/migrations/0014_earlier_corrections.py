"""Turns what people did by hand before there were corrections into corrections."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db import migrations

from planning.domain.common.folding import fold, words

# History entries under a section's name that tell of no change to its values.
_NO_EDITS = (
    "Joined", "Split", "Own sessions", "Reason for its own sessions", "Reason to keep",
    "Accepted", "No longer accepted", "Rejected", "No longer rejected", "Applied", "Undone",
)  # fmt: skip
# A change to the rate table or the teachers' list was told like an edit, for each section with one of these flags.
_FILLED_BY = {
    "Teacher's degree": ("degree_from_teachers",),
    "Approved sessions": ("sessions_from_rates",),
    "Fee": ("fee_from_rates",),
    "Wage": ("wage_from_rates", "wage_from_teachers"),
}


def convert(apps: Any, schema_editor: Any) -> None:
    Correction = apps.get_model("planning", "CorrectionRecord")
    for semester in apps.get_model("planning", "Semester").objects.all():
        sections = apps.get_model("planning", "CourseRecord")._base_manager.filter(semester=semester)
        changes = apps.get_model("planning", "Change").objects.filter(semester=semester)
        found = list(_from_history(sections, changes))
        added = {one["section_id"] for one in found if one["kind"] == "added"}
        found += (one for one in _from_sections(sections) if one["section_id"] not in added)
        for last in apps.get_model("planning", "LastUpload").objects.filter(semester=semester):
            found += _from_last_upload(last, changes.filter(field="Uploaded").order_by("pk").last())
        Correction.objects.bulk_create((Correction(semester=semester, **{"at": None, **one}) for one in found), 500)


def _from_sections(sections: Any) -> Iterator[dict[str, Any]]:
    for section in sections.exclude(joined="", apart=False, keep="", own_sessions=None).order_by("pk"):
        for field, blank in (
            ("joined", {"joined": "", "apart": False}),
            ("exception", {"own_sessions": None, "own_reason": ""}),
            ("keep", {"keep": ""}),
        ):
            value = {name: getattr(section, name) for name in blank}
            if value != blank:
                yield {"section_id": section.pk, "kind": "value", "field": field, "listed": blank, "value": value}


def _from_history(sections: Any, changes: Any) -> Iterator[dict[str, Any]]:
    """Each upload replaced every value, so only later entries count. They name a section by its name alone."""
    upload = changes.filter(field__in=["Uploaded", "Imported"]).order_by("pk").last()
    names = set(sections.values_list("name", flat=True))
    added: dict[str, list[dict[str, Any]]] = {}
    edited: dict[str, list[Any]] = {}
    removed = {}
    for change in changes.filter(pk__gt=upload.pk if upload else 0).order_by("pk"):
        name = "" if change.subject == "Unnamed course" else change.subject
        who = {"by": change.user_name, "at": change.at}
        if change.field == "Added":
            added.setdefault(name, []).append(who)
        elif change.field == "Removed" and added.get(name):
            added[name].pop()
        elif change.field == "Removed":
            removed[name] = {**who, "department": change.department}
        elif change.field not in _NO_EDITS:
            edited.setdefault(name, []).append(change)
    rows = list(sections.order_by("pk").values_list("pk", "name", "part_of"))
    # An edit of a class was told under the name of the section that is paid for.
    classes = {
        section.part_of or section.pk: {"by": change.user_name, "at": change.at}
        for section in (sections.order_by("pk").iterator() if edited else ())
        for change in edited.get(section.name, ())
        if not any(getattr(section, flag) for flag in _FILLED_BY.get(change.field, ()))
    }
    for pk, name, lead in reversed(rows):
        if added.get(name):
            yield {"section_id": pk, "kind": "added", **added[name].pop()}
        elif (lead or pk) in classes:
            yield {"section_id": pk, "kind": "edited", **classes[lead or pk]}
    for name, who in removed.items():
        # Where a namesake is left, nothing tells which was deleted. The next review lists it as added.
        if name and name not in names:
            yield {"section_id": None, "kind": "deleted", "identity": {"name": name}, "title": name, **who}


def _from_last_upload(last: Any, upload: Any) -> Iterator[dict[str, Any]]:
    """Mended and left-out rows were kept by their cells in the matched columns, all but that of the students."""
    mapping, edits = last.mapping, last.precedent.pop("edits", [])
    columns, ids = mapping.get("columns", {}), mapping.get("section_columns", [])
    names = mapping.get("name_columns", [])
    matched = {*names, *columns.values(), *mapping.get("leave_out", {}), *ids, *mapping.get("code_columns", [])}
    headers = sorted(matched - {columns.get("students")}, key=lambda header: fold(header) or header)
    spelled = {fold(header) or header: header for header in last.precedent["headers"]}
    who = {"by": upload.user_name, "at": upload.at} if upload else {}
    type(last).objects.filter(pk=last.pk).update(precedent=last.precedent)
    for edit in edits:
        cells = dict(zip(headers, edit["cells"]))

        def joined(wanted: Iterable[Any]) -> str:
            return " ".join(filter(None, map(cells.get, wanted)))

        identity = {
            "section_id": joined(ids),
            "name": joined(names),
            "teacher": joined([columns.get("teacher")]),
            "meetings": " ".join(words(joined(map(columns.get, ("days", "time", "room"))))),
            "told_by": [],
        }
        common = {"section_id": None, "identity": identity, "title": identity["name"], **who}
        for key, (was, text) in edit["mended"].items():
            yield {**common, "kind": "cell", "field": spelled[key], "listed": {"text": was}, "value": {"text": text}}
        if edit["left_out"]:
            yield {**common, "kind": "row"}


class Migration(migrations.Migration):
    dependencies = [("planning", "0013_corrections")]

    operations = [migrations.RunPython(convert, migrations.RunPython.noop)]
