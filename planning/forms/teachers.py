"""Filling in the teachers' list, a page of people at a time."""

from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.classes.roster import Person
from planning.domain.classes.teachers import Teacher, TeacherList
from planning.domain.fields import Field
from planning.domain.scheme import Scheme
from planning.domain.values import check_units
from planning.forms.fields import AmountField, NameField
from planning.forms.guard import GuardedForm
from planning.models.teachers import TEACHER_VALUES
from planning.services.teachers import TeacherChanges, summary


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:12]


def row_id(person: Person) -> str:
    """From the name, so that what was typed finds its teacher though the list or the listing changed meanwhile."""
    return _digest(person.key)


class UnitsField(AmountField):
    reads_as = Field.LEAST_UNITS

    def __init__(self, **options: Any) -> None:
        super().__init__(check=check_units, **options)


class TeachersForm(GuardedForm, forms.Form):
    """A name that fits no entry may copy one of `others`, and one that fits several keeps the chosen one."""

    def __init__(
        self, data: Any, *, people: Sequence[Person], scheme: Scheme, teachers: TeacherList, others: bool
    ) -> None:
        super().__init__(data)
        self.people, self.scheme, self.teachers = people, scheme, teachers
        for person in people:
            fields = self._choice(person) if len(person.entries) > 1 else self._values(person)
            if others and not person.entries:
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
        return {
            "degree": forms.ChoiceField(label=_("Degree"), choices=degrees, initial=entry.degree, required=False),
            "wage": AmountField(label=_("Wage"), initial=entry.wage, required=False),
            "least_units": UnitsField(label=_("Least units"), initial=entry.least_units, required=False),
        }

    def _choice(self, person: Person) -> dict[str, forms.Field]:
        entries = [(_digest(repr(entry)), f"{entry.name} — {summary(entry)}") for entry in person.entries]
        choices = [("", _("Choose the entry to keep…")), *entries]
        return {"keep": forms.ChoiceField(label=_("Entry"), choices=choices, required=False)}

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"person": person, "id": (row := row_id(person))}
            | {name: self[key] for name in (*TEACHER_VALUES, "keep", "like") if (key := f"{name}-{row}") in self.fields}
            for person in self.people
        ]

    def clean(self) -> None:
        super().clean()
        for name, text in list(self.cleaned_data.items()):
            if name.startswith("like-") and text and not self.teachers.find(text):
                self.add_error(name, _("No single entry of the list has this name."))

    def _entries(self, person: Person) -> tuple[Teacher, ...]:
        data, row = self.cleaned_data, row_id(person)
        # A row that was shown in another form than it has now sent none of these fields.
        if not any(f"{name}-{row}" in self.data for name in TEACHER_VALUES) or len(person.entries) > 1:
            kept = [entry for entry in person.entries if _digest(repr(entry)) == data.get(f"keep-{row}")]
            return tuple(kept[:1]) or person.entries
        typed = {name: data[f"{name}-{row}"] for name in TEACHER_VALUES}
        entry = replace(person.entry or Teacher(person.name), **typed)
        if like := self.teachers.find(data.get(f"like-{row}", "")):
            entry = replace(entry, **{name: getattr(like, name) for name in typed if typed[name] in ("", None)})
        return (entry,) if entry != Teacher(entry.name) or entry == person.entry else ()

    def changes(self, rest: Sequence[Person] = (), degree: str = "") -> TeacherChanges:
        """What was typed, and `degree` for each of `rest` who then has none."""
        changes = TeacherChanges()
        new = {person: self._entries(person) for person in self.people}
        for person in rest:
            entry, *more = new.get(person, person.entries) or (Teacher(person.name),)
            if not (more or entry.degree):
                new[person] = (replace(entry, degree=degree),)
        for person, entries in new.items():
            changes.note(person.entries, entries)
        return changes
