"""The part of the match page that says where a listing has its section IDs, codes, terms and meetings."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.fields import Field
from planning.importing.headers import LISTING_FIELDS
from planning.importing.mapping import ColumnMapping, Joining
from planning.tables.problems import shorten

_JOINED = {"section_columns": Field.SECTION, "code_columns": Field.CODE}


@dataclass(frozen=True)
class Recognised:
    label: str
    headers: str


def listing_fields(headers: list[str], mapping: ColumnMapping) -> dict[str, forms.Field]:
    columns = [(header, shorten(header)) for header in headers]
    hints = {
        Field.SECTION: _("Rows with the same ID are one section. The ticked columns are joined."),
        Field.CODE: _("Only classes with the same code can merge. Add campus or gender to keep those apart."),
    }
    fields: dict[str, forms.Field] = {
        name: forms.MultipleChoiceField(
            label=field.label,
            help_text=hints[field],
            choices=columns,
            required=False,
            initial=getattr(mapping, name),
            widget=forms.CheckboxSelectMultiple,
        )
        for name, field in _JOINED.items()
    }
    for field in LISTING_FIELDS:
        fields[f"column-{field}"] = forms.ChoiceField(
            label=field.label,
            choices=[("", _("Not in the file")), *columns],
            required=False,
            initial=mapping.columns.get(field, ""),
        )
    fields["join"] = forms.ChoiceField(
        label=_("Sections are one class"),
        required=False,
        initial=mapping.join,
        choices=[
            (Joining.DECLARED, _("where the file says so")),
            (Joining.MEETINGS, _("also where they share teacher, time and room")),
            (Joining.NONE, _("never")),
        ],
    )
    return fields


def with_listing_answers(mapping: ColumnMapping, before: ColumnMapping, data: dict[str, Any]) -> ColumnMapping:
    """A form that was sent without this part leaves it as it was."""
    if not data["join"]:
        kept = {field: header for field, header in before.columns.items() if field in LISTING_FIELDS}
        return replace(mapping, columns=mapping.columns | kept)
    columns = {field: header for field in LISTING_FIELDS if (header := data[f"column-{field}"])}
    # Ticks come in the file's order, which need not be the order that was recognised.
    section, code = (
        getattr(before, name) if set(data[name]) == set(getattr(before, name)) else data[name] for name in _JOINED
    )
    return replace(
        mapping,
        columns=mapping.columns | columns,
        section_columns=section,
        code_columns=code,
        join=Joining(data["join"]),
    )


def recognised(mapping: ColumnMapping) -> list[Recognised]:
    meeting = (Field.DAYS, Field.TIME, Field.END, Field.BUILDING, Field.ROOM, Field.DATES, Field.LAST_DAY)
    found = {field.label: " + ".join(getattr(mapping, name)) for name, field in _JOINED.items()}
    found |= {field.label: mapping.columns.get(field, "") for field in LISTING_FIELDS if field not in meeting}
    found[_("Meetings")] = ", ".join(filter(None, map(mapping.columns.get, meeting)))
    return [Recognised(label, headers) for label, headers in found.items() if headers]
