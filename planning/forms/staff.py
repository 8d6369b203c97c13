"""Filling in the teachers' list, a page of people at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.classes.roster import Person
from planning.domain.common.checks import check_units
from planning.domain.common.fields import Field
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Contract, Teacher, TeacherList
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import AmountField, NameField
from planning.models.teachers import TEACHER_VALUES
from planning.services.staff.teachers import TeacherChanges, summary


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:12]


def row_id(person: Person) -> str:
    """From the name, so that what was typed finds its teacher though the list or the listing changed meanwhile."""
    return _digest(person.key)


def _has_values(entry: Teacher) -> bool:
    return any(getattr(entry, name) not in ("", None) for name in TEACHER_VALUES)


class UnitsField(AmountField):
    reads_as = Field.LEAST_UNITS

    def __init__(self, **options: Any) -> None:
        super().__init__(check=check_units, **options)


class TeachersForm(GuardedForm, forms.Form):
    """A name that fits no entry may be linked to one of `others`, and one that fits several keeps the chosen one."""

    def __init__(
        self,
        data: Any,
        *,
        people: Sequence[Person],
        scheme: Scheme,
        teachers: TeacherList,
        others: bool,
        contracts: bool = False,
    ) -> None:
        super().__init__(data)
        self.contracts = contracts
        self.people, self.scheme, self.teachers = people, scheme, teachers
        for person in people:
            fields = self._choice(person) if len(person.entries) > 1 else self._values(person)
            if person.entry and person.entry.other_names:
                fields["unlink"] = forms.BooleanField(label=_("Forget the other names"), required=False)
            if others and person.is_unmatched:
                widget = forms.TextInput({"list": "others", "autocomplete": "off", "placeholder": _("Listed as…")})
                fields["like"] = NameField(label=_("Name on the list"), required=False, widget=widget)
            for name, field in fields.items():
                label = _("%(value)s of %(teacher)s") % {"value": field.label, "teacher": person.name}
                field.widget.attrs["aria-label"] = label
                self.fields[f"{name}-{row_id(person)}"] = field

    def _values(self, person: Person) -> dict[str, forms.Field]:
        entry = person.entry or Teacher(person.name)
        degrees = [("", "—"), *zip(self.scheme.degrees, self.scheme.degree_names, strict=True)]
        if entry.degree and entry.degree not in self.scheme.degrees:
            unknown = _("%(degree)s (not in this classification)") % {"degree": entry.degree}
            degrees.append((entry.degree, entry.degree if entry.degree_in(self.scheme) else unknown))
        fields: dict[str, forms.Field] = {
            "degree": forms.ChoiceField(label=_("Degree"), choices=degrees, initial=entry.degree, required=False),
            "wage": AmountField(label=_("Wage"), initial=entry.wage, required=False),
            "least_units": UnitsField(label=_("Least units"), initial=entry.least_units, required=False),
        }
        # A page that was shown without contracts must not empty them.
        if self.contracts and (not self.is_bound or f"contract-{row_id(person)}" in self.data):
            choices = [("", "—"), *((contract.value, contract.label) for contract in Contract)]
            fields["contract"] = forms.ChoiceField(
                label=_("Contract"), choices=choices, initial=entry.contract, required=False
            )
        return fields

    def _choice(self, person: Person) -> dict[str, forms.Field]:
        entries = [(_digest(repr(entry)), f"{entry.name} — {summary(entry)}") for entry in person.entries]
        choices = [("", _("Choose the entry to keep…")), *entries]
        return {"keep": forms.ChoiceField(label=_("Entry"), choices=choices, required=False)}

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"person": person, "id": (row := row_id(person))}
            | {
                name: self[key]
                for name in (*TEACHER_VALUES, "keep", "like", "unlink")
                if (key := f"{name}-{row}") in self.fields
            }
            for person in self.people
        ]

    def clean(self) -> None:
        super().clean()
        for person in self.people:
            name = f"like-{row_id(person)}"
            if not (text := self.cleaned_data.get(name)):
                continue
            if self.teachers.find(text) in (None, person.entry):
                self.add_error(name, _("No single entry of the list has this name."))
            elif any(f"{value}-{row_id(person)}" in self.changed_data for value in TEACHER_VALUES):
                self.add_error(name, _("Either type this teacher's values, or choose the entry that has them."))

    def _like(self, person: Person) -> Teacher | None:
        return self.teachers.find(self.cleaned_data.get(f"like-{row_id(person)}", ""))

    def _entries(self, person: Person) -> tuple[Teacher, ...]:
        data, row = self.cleaned_data, row_id(person)
        # A row that was shown in another form than it has now sent none of these fields.
        if not any(f"{name}-{row}" in self.data for name in TEACHER_VALUES) or len(person.entries) > 1:
            kept = [entry for entry in person.entries if _digest(repr(entry)) == data.get(f"keep-{row}")]
            return tuple(kept[:1]) or person.entries
        typed = {name: data[key] for name in TEACHER_VALUES if (key := f"{name}-{row}") in self.fields}
        entry = replace(person.entry or Teacher(person.name), **typed)
        if data.get(f"unlink-{row}"):
            entry = replace(entry, other_names=())
        if entry == person.entry:
            return (entry,)
        return (replace(entry, assumed=False),) if _has_values(entry) else ()

    def changes(
        self, rest: Sequence[Person] = (), degree: str = "", contracts: Mapping[Person, str] | None = None
    ) -> TeacherChanges:
        """What was typed, `degree` for each of `rest` who then has none, and `contracts` over what was typed."""
        likes = {person: like for person in self.people if (like := self._like(person))}
        new = {person: () if person in likes else self._entries(person) for person in self.people}
        for person in rest:
            entry, *more = new.get(person, person.entries) or (Teacher(person.name, assumed=True),)
            if not (more or entry.degree or person in likes):
                new[person] = (replace(entry, degree=degree),)
        for person, contract in (contracts or {}).items():
            entry, *more = new.get(person, person.entries) or (Teacher(person.name),)
            if not (more or person in likes):
                new[person] = (replace(entry, contract=contract),)
        for person, like in likes.items():
            owner = next((other for other in new if other.entry == like), Person(like.name, (like,)))
            (entry,) = new.get(owner) or (like,)
            names = tuple(sorted({*entry.other_names, person.name}))
            new[owner] = (replace(entry, degree=entry.degree or degree, other_names=names, assumed=False),)
        changes = TeacherChanges()
        for person, entries in new.items():
            changes.note(person.entries, entries)
        return changes
