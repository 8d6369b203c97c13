"""An account's roles and limits, in the admin."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AdminUserCreationForm, UserChangeForm
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.departments import in_order
from planning.models import CourseRecord, User


def known_departments(person: User | None) -> list[str]:
    """With the person's own, which may be in no semester any more: dropping those would lift the limit."""
    listed = CourseRecord.all_sections.exclude(department="").order_by().values_list("department", flat=True)
    return in_order([*listed.distinct(), *(person.departments if person else ())])


class _Limits(forms.ModelForm[User]):
    departments = forms.MultipleChoiceField(
        label=_("Limited to departments"),
        required=False,
        widget=forms.CheckboxSelectMultiple(attrs={"class": "departments"}),
        help_text=_(
            "Tick none for the whole institute. A limited account sees only these departments' classes and teachers. "
            "As a planner it may edit those classes, and nothing else."
        ),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["departments"]
        assert isinstance(field, forms.MultipleChoiceField)
        field.choices = [(name, name) for name in known_departments(self.instance)]

    def clean(self) -> dict[str, Any] | None:
        chosen = self.cleaned_data
        if chosen.get("departments"):
            if chosen.get("is_superuser", self.instance.is_superuser):
                self.add_error("departments", gettext("An administrator cannot be limited to departments."))
            elif chosen.get("is_approver"):
                message = gettext("A plan is adopted for the whole institute, so an approver cannot be limited.")
                self.add_error("departments", message)
        return super().clean()


class PersonForm(_Limits, UserChangeForm[User]):
    pass


class NewPersonForm(_Limits, AdminUserCreationForm[User]):
    pass
