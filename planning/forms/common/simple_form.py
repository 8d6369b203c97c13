"""A few boxes in place of a grid whose values repeat.

Only the grid's own fields are posted. `forms.js` copies what is typed in a box to the fields that it stands for.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from django import forms


def _text(field: forms.BoundField) -> str:
    return "" if field.value() is None else str(field.value())


@dataclass(frozen=True)
class SharedBox:
    label: str
    fields: Sequence[forms.BoundField]
    placeholder: str = ""

    @property
    def has_one_value(self) -> bool:
        return len(set(map(_text, self.fields))) == 1

    @property
    def errors(self) -> list[str]:
        return list(dict.fromkeys(str(error) for field in self.fields for error in field.errors))

    def input(self) -> str:
        first = self.fields[0]
        attributes: dict[str, str | bool] = {
            "aria-label": self.label,
            "aria-invalid": "true" if self.errors else False,
            "placeholder": self.placeholder,
            "data-fills": " ".join(field.html_name for field in self.fields),
        }
        widget: forms.Widget = first.field.widget
        return widget.render("", first.value(), attributes, first.form.renderer)


@dataclass(frozen=True)
class SimpleForm:
    rows: list[tuple[str, list[SharedBox]]]
    headings: Sequence[str] = ()

    @property
    def can_stand_in(self) -> bool:
        """It has fewer boxes than the grid, and hides no value of the grid."""
        boxes = [box for _label, row in self.rows for box in row]
        return any(box.fields[1:] for box in boxes) and all(box.has_one_value for box in boxes)
