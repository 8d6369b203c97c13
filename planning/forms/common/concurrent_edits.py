"""Two people editing the same record."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _


class GuardedForm(forms.BaseForm):
    """Merges an edit with whatever was saved since the form was shown, and objects only where both changed a field.

    Each field carries the value that its user saw. Build the form from the stored values, under the record's lock.
    """

    def __getitem__(self, name: str) -> forms.BoundField:
        bound = super().__getitem__(name)
        bound.field.show_hidden_initial = not bound.field.widget.is_hidden and not bound.field.disabled
        return bound

    def full_clean(self) -> None:
        conflicts = self._merge() if self.is_bound else {}
        super().full_clean()
        for name, saved in conflicts.items():
            message = _(
                "Someone else changed this to “%(saved)s” while you were editing. Save again to use your value."
            )
            self.add_error(name, ValidationError(message, code="conflict", params={"saved": saved}))

    def _merge(self) -> dict[str, str]:
        self.data = data = self.data.copy()  # type: ignore[attr-defined]
        conflicts = {}
        for bound in self:
            field = bound.field
            if not field.show_hidden_initial:
                continue
            seen, saved = data.get(bound.html_initial_name), _as_posted(field.prepare_value(bound.initial))
            data[bound.html_initial_name] = saved
            if seen is None or _same(field, seen, saved):
                continue
            if _same(field, seen, bound.data):
                data[bound.html_name] = saved
            elif not _same(field, saved, bound.data):
                labels = {str(value): str(label) for value, label in getattr(field, "choices", ())}
                conflicts[bound.name] = labels.get(saved, saved) or _("(empty)")
        return conflicts


def _as_posted(value: Any) -> str:
    return "" if value is None else str(value)


def _same(field: forms.Field, first: Any, second: Any) -> bool:
    try:
        return bool(field.to_python(first) == field.to_python(second))
    except ValidationError:
        return bool(first == second)
