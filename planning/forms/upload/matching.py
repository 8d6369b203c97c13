"""The form on which a file's columns and values are matched."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.common.fields import Field
from planning.domain.common.money import format_number
from planning.domain.model.rates import RATED
from planning.domain.model.scheme import Scheme, shown_name
from planning.forms.common.fields import as_validation_error
from planning.forms.upload.listing import (
    Recognised,
    listing_fields,
    listing_fields_of,
    recognised,
    with_listing_answers,
)
from planning.importing.columns.categories import unexplained
from planning.importing.sections.cell_values import NUMBER_CHECKS, recognise_choice
from planning.importing.vocabulary.mapping import CHOICE_FIELDS, NUMBER_FIELDS, ColumnMapping, FeeBasis, WageBasis
from planning.tables.field_numbers import parse_typed
from planning.tables.problems import shorten
from planning.tables.table import Table

MOST_VALUES = 80
_RATES = "rates"
_REFRESHES = {"data-refresh": ""}
_MAIN = (
    Field.STUDENTS,
    Field.UNITS,
    Field.DEGREE,
    Field.CATEGORY,
    Field.SESSIONS,
    Field.FEE,
    Field.FEE_BASIS,
    Field.WAGE,
)
_OPTIONAL = (Field.OVERHEAD, Field.TEACHER, Field.ID, Field.BAND)
_RARE = (Field.ID, Field.BAND)
_VALUES_AT_A_GLANCE = 6


@dataclass(frozen=True)
class MatchRow:
    field: Field
    hint: str
    doubtful: bool
    samples: list[str]
    column: forms.BoundField
    source: forms.BoundField | None
    default: forms.BoundField | None
    values: list[forms.BoundField]
    more_values: int
    understood: str = ""  # The values that have a meaning, in one line.
    asks: bool = False  # Some value has no meaning yet, so they are shown unfolded.
    basis: forms.BoundField | None = None  # What the fee or the wage is for.


def _value_name(field: Field, header: str, text: str) -> str:
    """Named by content, so that answers about one column never land on another."""
    return f"value-{field}-{hashlib.sha256(repr((header, text)).encode()).hexdigest()[:12]}"


def _hints() -> dict[Field, str]:
    return {
        Field.STUDENTS: _("Those enrolled, not the room's capacity."),
        Field.UNITS: _("Also called credits."),
        Field.SESSIONS: _("The fewest that a course may get."),
        Field.FEE: _("What one student pays."),
        Field.WAGE: _("What the teacher is paid."),
        Field.OVERHEAD: _("A share of income, such as 20%."),
        Field.TEACHER: _("For the teachers' list, and pay by teacher in reports."),
        Field.ID: _("Such as 2.1.3: size band, degree, category."),
        Field.BAND: _("Only checked against the students."),
    }


class MatchForm(forms.Form):
    def __init__(
        self, data: Any, *, table: Table, mapping: ColumnMapping, scheme: Scheme, doubts: set[Field], currency: str = ""
    ) -> None:
        super().__init__(data)
        self.table, self.mapping, self.scheme, self.doubts = table, mapping, scheme, doubts
        self.currency = currency
        self._value_texts: dict[Field, dict[str, str]] = {}
        self._more_values: dict[Field, int] = {}
        self._columns = [(header, shorten(header)) for header in table.headers]
        self.fields["name_columns"] = forms.MultipleChoiceField(
            choices=self._columns,
            required=False,
            initial=mapping.name_columns,
            widget=forms.CheckboxSelectMultiple(_REFRESHES),
        )
        for field in (*_MAIN, *_OPTIONAL):
            self._add_field(field)
        self.fields["wage_basis"] = forms.ChoiceField(
            label=_("The wage is for"),
            initial=mapping.wage_basis,
            widget=forms.Select({"aria-label": _("The wage is for")}),
            choices=[
                (WageBasis.UNIT_SESSION, _("per unit and session")),
                (WageBasis.SESSION, _("per session of the course")),
                (WageBasis.UNIT_TERM, _("per unit for a full term")),
            ],
        )
        self._filter_count = self._add_filters()
        self.fields |= listing_fields(table.headers, mapping)

    def _add_column(self, name: str, label: str, initial: str, empty_label: str) -> str:
        """Adds a choice of column, and returns the one that is chosen now."""
        self.fields[name] = forms.ChoiceField(
            label=label,
            choices=[("", empty_label), *self._columns],
            required=False,
            initial=initial,
            widget=forms.Select({**_REFRESHES, "aria-label": label}),
        )
        chosen = self.data.get(name, "") if self.is_bound else initial
        return chosen if chosen in self.table.headers else ""

    def _meanings(self, field: Field) -> dict[str, str]:
        if field is Field.FEE_BASIS:
            return {FeeBasis.UNIT: _("One unit"), FeeBasis.COURSE: _("The whole course")}
        return {
            name: shown_name(name)
            for name in (self.scheme.degrees if field is Field.DEGREE else self.scheme.categories)
        }

    def _add_field(self, field: Field) -> None:
        label = _("Column for %(field)s") % {"field": field.label}
        header = self._add_column(f"column-{field}", label, self.mapping.columns.get(field, ""), _("Not in the file"))
        default: dict[str, Any] = {"required": False, "initial": self.mapping.defaults.get(field, "")}
        attributes = {"aria-label": _("One value for %(field)s") % {"field": field.label}}
        if field in CHOICE_FIELDS:
            meanings = self._meanings(field)
            asked = field in unexplained(self.table, self.mapping, self.scheme)
            unset = _("Choose one…") if asked else _("Report a problem") if header else _("Choose one for all…")
            choices = [("", unset), *meanings.items()]
            if field is Field.FEE_BASIS and not header:
                choices = [(FeeBasis.UNIT, _("per unit")), (FeeBasis.COURSE, _("per course"))]
                default["initial"] = default["initial"] or FeeBasis.UNIT
            self.fields[f"default-{field}"] = forms.ChoiceField(
                choices=choices, widget=forms.Select(attributes), **default
            )
            if header:
                self._add_values(field, header, meanings)
        elif field in NUMBER_FIELDS and field is not Field.STUDENTS:
            empty = _("For empty cells") if header else _("Type a value")
            attributes["placeholder"] = _("Semester's default") if field is Field.OVERHEAD else empty
            self.fields[f"default-{field}"] = forms.CharField(widget=forms.TextInput(attributes), **default)
        if field in RATED:
            self.fields[f"source-{field}"] = forms.ChoiceField(
                choices=[("", _("One value")), (_RATES, _("Rate table"))],
                required=False,
                initial=_RATES if field in self.mapping.from_rates else "",
                widget=forms.Select({**_REFRESHES, "aria-label": _("Source of %(field)s") % {"field": field.label}}),
            )

    def _counted_values(self, header: str) -> Iterator[tuple[str, str]]:
        for text, count in self.table.value_counts(header).most_common(MOST_VALUES):
            yield text, f"{shorten(text) or _('(empty)')} ({format_number(count)}×)"

    def _add_values(self, field: Field, header: str, meanings: dict[str, str]) -> None:
        self._value_texts[field] = {}
        self._more_values[field] = max(0, len(self.table.value_counts(header)) - MOST_VALUES)
        for text, label in self._counted_values(header):
            known = recognise_choice(field, text, header, self.scheme)
            meaning = list(meanings.values())[known - 1] if isinstance(known, int) else meanings.get(known or "")
            automatic = _("%(meaning)s (recognised)") % {"meaning": meaning} if meaning else _("As the rest")
            name = _value_name(field, header, text)
            self._value_texts[field][name] = text
            self.fields[name] = forms.ChoiceField(
                label=label,
                choices=[("", automatic), *meanings.items()],
                required=False,
                initial=self.mapping.values.get(field, {}).get(text, ""),
            )

    def _add_filters(self) -> int:
        """One filter for each column that leaves rows out, and a spare one."""
        filters = [*self.mapping.leave_out.items(), ("", [])]
        for index, (initial, texts) in enumerate(filters):
            header = self._add_column(f"filter-{index}", _("Leave rows out by column"), initial, _("Choose a column…"))
            values = dict(self._counted_values(header)) if header else {}
            if header == initial:
                values |= {text: f"{shorten(text)} (0×)" for text in texts if text not in values}
            self.fields[self._filter_values_name(index, header)] = forms.MultipleChoiceField(
                # The prefix keeps an empty cell's text apart from no choice at all.
                choices=[(f"={text}", label) for text, label in values.items()],
                required=False,
                initial=[f"={text}" for text in texts],
                widget=forms.CheckboxSelectMultiple,
            )
        return len(filters)

    def _filter_values_name(self, index: int, header: str) -> str:
        return _value_name(Field.STATUS, header if header in self.table.headers else "", str(index))

    def clean(self) -> None:
        for field, check in NUMBER_CHECKS.items():
            if (text := self.cleaned_data.get(f"default-{field}")) and not self.cleaned_data.get(f"source-{field}"):
                try:
                    with as_validation_error():
                        check(parse_typed(text, field, self.currency))
                except forms.ValidationError as error:
                    self.add_error(f"default-{field}", error)

    def to_mapping(self) -> ColumnMapping:
        data = self.cleaned_data
        fields = (*_MAIN, *_OPTIONAL)
        columns = {field: data[f"column-{field}"] for field in fields if data[f"column-{field}"]}
        from_rates = [field for field in fields if data.get(f"source-{field}")]
        defaults = {
            field: data[f"default-{field}"]
            for field in fields
            if data.get(f"default-{field}") and field not in from_rates
        }
        # The basis shown while there was no column for it must not hide that column's unknown values.
        if Field.FEE_BASIS in columns and Field.FEE_BASIS not in self.mapping.columns:
            defaults.pop(Field.FEE_BASIS, None)
        leave_out: dict[str, list[str]] = {}
        for index in range(self._filter_count):
            if header := data[f"filter-{index}"]:
                leave_out.setdefault(header, []).extend(
                    text[1:] for text in data[self._filter_values_name(index, header)]
                )
        mapping = replace(
            self.mapping,
            name_columns=data["name_columns"],
            columns=columns,
            values={
                field: {text: data[name] for name, text in texts.items() if data[name]}
                for field, texts in self._value_texts.items()
            },
            defaults=defaults,
            from_rates=from_rates,
            wage_basis=WageBasis(data["wage_basis"]),
            leave_out=leave_out,
        )
        return with_listing_answers(mapping, self.mapping, data)

    def require(self, missing: list[Field]) -> None:
        for field in missing:
            advice = (
                _("Choose a column.") if field is Field.STUDENTS else _("Choose a column, or give a value for all.")
            )
            self.add_error(f"column-{field}", advice)

    def ask_meanings(self, unknown: dict[Field, list[str]]) -> None:
        message = _("Say what these stand for, or choose one for the rest: %(values)s.")
        for field, texts in unknown.items():
            values = ", ".join([*map(shorten, texts[:8]), *["…"] * (len(texts) > 8)])
            self.add_error(f"default-{field}", message % {"values": values})

    @staticmethod
    def _understood(meant: dict[str, str]) -> str:
        by_meaning = defaultdict(list)
        for text, meaning in meant.items():
            by_meaning[meaning].append(shorten(text, 20))
        pairs = (f"{meaning}: {', '.join(found[:6])}" for meaning, found in by_meaning.items() if meaning)
        return "; ".join(pairs) or _("No value is recognised.")

    def _meant(self, field: Field, header: str) -> dict[str, str]:
        """What each of the column's values stands for, as it is shown, or ""."""
        meanings, meant = self._meanings(field), {}
        for name, text in self._value_texts.get(field, {}).items():
            known = recognise_choice(field, text, header, self.scheme)
            key = self[name].value() or (list(meanings)[known - 1] if isinstance(known, int) else known)
            meant[text] = meanings.get(key or "", "")
        return meant

    def _asks(self, field: Field, meant: dict[str, str]) -> bool:
        """A few values without a meaning are shown at once. Many are shown once the user has passed them over."""
        if all(meant.values()) or self[f"default-{field}"].value():
            return False
        return len(meant) <= _VALUES_AT_A_GLANCE or self.has_error(f"default-{field}")

    def _basis(self, field: Field, header: str) -> forms.BoundField | None:
        if field is Field.FEE and not self._has_column(Field.FEE_BASIS):
            return self[f"default-{Field.FEE_BASIS}"]
        return self["wage_basis"] if field is Field.WAGE and (header or not self["source-wage"].value()) else None

    def _has_column(self, field: Field) -> bool:
        return bool(self[f"column-{field}"].value())

    def _row(self, field: Field) -> MatchRow:
        column = self[f"column-{field}"]
        source, default = (
            self[name] if name in self.fields else None for name in (f"source-{field}", f"default-{field}")
        )
        samples = self.table.samples(column.value(), 3) if column.value() in self.table.headers else []
        meant = self._meant(field, column.value())
        return MatchRow(
            field=field,
            hint=_hints().get(field, ""),
            doubtful=field in self.doubts,
            samples=[shorten(sample, 24) for sample in samples],
            column=column,
            source=source,
            default=None if source is not None and source.value() else default,
            values=[self[name] for name in self._value_texts.get(field, ())],
            more_values=self._more_values.get(field, 0),
            understood=self._understood(meant),
            asks=self._asks(field, meant),
            basis=self._basis(field, column.value()),
        )

    def main_rows(self) -> list[MatchRow]:
        return [self._row(field) for field in _MAIN if field is not Field.FEE_BASIS or self._has_column(field)]

    def optional_rows(self) -> list[MatchRow]:
        rows = [self._row(field) for field in _OPTIONAL if field not in _RARE or field in self.mapping.columns]
        # Without a column, what the fee is for is chosen beside the fee.
        basis = [] if self._has_column(Field.FEE_BASIS) else [replace(self._row(Field.FEE_BASIS), default=None)]
        return [*rows, *basis]

    def folded_needs_attention(self) -> bool:
        shown = tuple(f"{part}-{field}" for field in _MAIN for part in ("column", "default", "source"))
        return not self.doubts.isdisjoint(_OPTIONAL) or any(name not in shown for name in self.errors)

    def left_out(self) -> list[Recognised]:
        chosen = self.mapping.leave_out.items()
        return [Recognised(header, shorten(", ".join(texts))) for header, texts in chosen if texts]

    def folded_rows(self) -> list[MatchRow]:
        return [self._row(field) for field in _RARE if field not in self.mapping.columns]

    def recognised(self) -> list[Recognised]:
        mapping = self.mapping
        found = [Recognised(Field.NAME.label, " + ".join(mapping.name_columns))]
        found += (Recognised(field.label, mapping.columns.get(field, "")) for field in _OPTIONAL)
        return [*(one for one in found if one.headers), *recognised(mapping)]

    def joined_columns(self) -> list[forms.BoundField]:
        return [self["section_columns"], self["code_columns"]]

    def listing_columns(self) -> list[forms.BoundField]:
        names = [*(f"column-{field}" for field in listing_fields_of(self.mapping)), "join", "by_values"]
        return [self[name] for name in names if name in self.fields]

    def listed_degrees(self) -> int:
        return sum(bool(teacher.degree) for teacher in self.mapping.teachers)

    def sample_name(self) -> str:
        chosen = [header for header in self["name_columns"].value() or () if header in self.table.headers]
        return shorten(" ".join(sample for header in chosen for sample in self.table.samples(header, 1)))

    def filters(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        columns = [self[f"filter-{index}"] for index in range(self._filter_count)]
        return [
            (column, self[self._filter_values_name(index, column.value() or "")])
            for index, column in enumerate(columns)
        ]
