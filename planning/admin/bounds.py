from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from planning.admin.base import LockingAdmin, NoAdding, NoDeleting, user_of
from planning.domain.model.inputs import Bounds
from planning.domain.model.scheme import Group
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import as_validation_error
from planning.models import Bound, Semester
from planning.services.editing.bounds import check_bounds, save_bounds


class BoundRowForm(GuardedForm, forms.ModelForm[Bound]):
    class Meta:
        model = Bound
        fields = ["lower", "upper"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.widget.attrs.update({"placeholder": _("default"), "aria-label": field.label})


def _check_together(rows: Iterable[BoundRowForm]) -> None:
    """Two edits may contradict each other, or be valid only together."""
    changed: dict[Semester, dict[Group, Bounds]] = defaultdict(dict)
    for row in rows:
        ends = Bounds(row.cleaned_data["lower"], row.cleaned_data["upper"])
        changed[row.instance.semester][Group.parse(row.instance.group)] = ends
    for semester, bounds in changed.items():
        with as_validation_error():
            check_bounds(semester.load_inputs(), bounds)


class BoundForm(BoundRowForm):
    def clean(self) -> None:
        super().clean()
        if not self.errors:
            _check_together([self])


class BoundsFormSet(forms.BaseModelFormSet[Bound, BoundRowForm]):
    def clean(self) -> None:
        super().clean()
        if not any(row.errors for row in self.forms):
            _check_together(row for row in self.forms if row.has_changed())


@admin.register(Bound)
class BoundAdmin(NoAdding, NoDeleting, LockingAdmin[Bound]):
    form = BoundForm
    list_display = ["__str__", "semester", "lower", "upper"]
    list_editable = ["lower", "upper"]
    list_filter = ["semester"]
    list_select_related = ["semester"]
    ordering = ["semester", "group"]
    readonly_fields = ["semester", "group"]

    def get_changelist_form(self, request: HttpRequest, **kwargs: Any) -> Any:
        return BoundRowForm

    def get_changelist_formset(self, request: HttpRequest, **kwargs: Any) -> Any:
        return super().get_changelist_formset(request, formset=BoundsFormSet, **kwargs)

    def save_model(self, request: HttpRequest, obj: Bound, form: Any, change: bool) -> None:
        save_bounds(semester=obj.semester, bounds={Group.parse(obj.group): obj.ends}, user=user_of(request))
