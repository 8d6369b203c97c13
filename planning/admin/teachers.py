from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest

from planning.admin.base import LockingAdmin, user_of
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import AmountField, NameField
from planning.forms.staff import UnitsField
from planning.models import TeacherRecord
from planning.models.teachers import TEACHER_VALUES
from planning.services.staff.teachers import TeacherChanges, save_teachers


class TeacherForm(GuardedForm, forms.ModelForm[TeacherRecord]):
    class Meta:
        model = TeacherRecord
        fields = ["name", *TEACHER_VALUES]
        field_classes = {"name": NameField, "degree": NameField, "wage": AmountField, "least_units": UnitsField}


@admin.register(TeacherRecord)
class TeacherAdmin(LockingAdmin[TeacherRecord]):
    form = TeacherForm
    list_display = ["name", *TEACHER_VALUES]
    list_filter = ["degree"]
    search_fields = ["name"]

    def _save(self, request: HttpRequest, changes: TeacherChanges) -> None:
        for reason in save_teachers(changes=changes, user=user_of(request)).refused:
            messages.warning(request, reason)

    def save_model(self, request: HttpRequest, obj: TeacherRecord, form: Any, change: bool) -> None:
        changes, obj.assumed = TeacherChanges(), False
        changes.note([old.to_teacher() for old in TeacherRecord.objects.filter(pk=obj.pk)], [obj.to_teacher()])
        self._save(request, changes)
        obj.pk = obj.pk or TeacherRecord.objects.latest("pk").pk

    def delete_model(self, request: HttpRequest, obj: TeacherRecord) -> None:
        self.delete_queryset(request, [obj])

    def delete_queryset(self, request: HttpRequest, queryset: Iterable[TeacherRecord]) -> None:
        self._save(request, TeacherChanges(removed=[record.to_teacher() for record in queryset]))
