"""The part of the match page that says where a listing has its section IDs, codes, terms and meetings."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.common.fields import Field
from planning.importing.vocabulary.headers import FOUND_FIELDS, LISTING_FIELDS, POLICY_FIELDS
from planning.importing.vocabulary.mapping import ColumnMapping, Joining
from planning.tables.problems import shorten

_JOINED = {"section_columns": Field.SECTION, "code_columns": Field.CODE}


@dataclass(frozen=True)
class Recognised:
    label: str
    headers: str


def listing_fields_of(mapping: ColumnMapping) -> list[Field]:
    """A field that is found by its values is offered only once it has been."""
    return [*LISTING_FIELDS, *(field for field in FOUND_FIELDS if field in mapping.columns)]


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
    has_spare = not set(headers) <= set(mapping.headers)
    for field in listing_fields_of(mapping):
        if field in POLICY_FIELDS and not (has_spare or field in mapping.columns):
            continue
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
    if not mapping.by_values:
        label = _("Also look for terms, repeated rows and shared classes in the values")
        fields["by_values"] = forms.BooleanField(label=label, required=False)
    return fields


def with_listing_answers(mapping: ColumnMapping, before: ColumnMapping, data: dict[str, Any]) -> ColumnMapping:
    """A form that was sent without this part leaves it as it was."""
    if not data["join"]:
        kept = {field: header for field, header in before.columns.items() if field in listing_fields_of(before)}
        return replace(mapping, columns=mapping.columns | kept)
    columns = {field: header for field in listing_fields_of(before) if (header := data.get(f"column-{field}"))}
    # Ticks come in the file's order, which need not be the order that was recognised.
    section, code = (
        getattr(before, name) if set(data[name]) == set(getattr(before, name)) else data[name] for name in _JOINED
    )
    # What the user has just taken out must not be found again by its values.
    cleared = [field for field in listing_fields_of(before) if field in before.columns and field not in columns]
    cleared += [Field.SECTION] * bool(before.section_columns and not section)
    same_partners = columns.get(Field.TOGETHER) == before.columns.get(Field.TOGETHER)
    return replace(
        mapping,
        declined=list(dict.fromkeys([*mapping.declined, *(field.value for field in cleared)])),
        by_values=mapping.by_values or data["by_values"],
        partner_columns=mapping.partner_columns if same_partners else [],
        columns=mapping.columns | columns,
        section_columns=section,
        code_columns=code,
        join=Joining(data["join"]),
    )


def recognised(mapping: ColumnMapping) -> list[Recognised]:
    meeting = (Field.DAYS, Field.TIME, Field.END, Field.BUILDING, Field.ROOM, Field.DATES, Field.LAST_DAY)
    found = {field.label: " + ".join(getattr(mapping, name)) for name, field in _JOINED.items()}
    found |= {
        field.label: mapping.columns.get(field, "") for field in listing_fields_of(mapping) if field not in meeting
    }
    found[_("Meetings")] = ", ".join(filter(None, map(mapping.columns.get, meeting)))
    return [Recognised(label, headers) for label, headers in found.items() if headers]
