"""An account's roles and limits, in the admin."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AdminPasswordChangeForm, AdminUserCreationForm, UserChangeForm
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.departments import in_order
from planning.models import SectionRecord, User
from planning.models.institute import review_is_on
from planning.services.site import sign_on


def known_departments(person: User | None) -> list[str]:
    """With the person's own, which may be in no semester any more: dropping those would lift the limit."""
    listed = SectionRecord.all_sections.exclude(department="").order_by().values_list("department", flat=True)
    return in_order([*listed.distinct(), *(person.departments if person else ())])


class _AccountForm(forms.ModelForm[User]):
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
        if review_is_on():
            field.help_text = gettext(
                "Tick none for the whole institute. A limited account sees only these departments' classes and "
                "teachers. As a planner it answers their review list. As an approver it is a dean, who decides their "
                "requests but adopts no plan."
            )
        if sign_on.is_on():
            self.fields["email"].help_text = gettext("Single sign-on finds the account by this address.")

    def clean_email(self) -> str:
        address: str = self.cleaned_data["email"]
        others = User.objects.filter(email__iexact=address, is_active=True).exclude(pk=self.instance.pk)
        if address and sign_on.is_on() and "email" in self.changed_data and (other := others.first()):
            raise forms.ValidationError(gettext("The account of %(name)s has this address.") % {"name": other.username})
        return address

    def clean(self) -> dict[str, Any] | None:
        chosen = self.cleaned_data
        if chosen.get("departments"):
            if chosen.get("is_superuser", self.instance.is_superuser):
                self.add_error("departments", gettext("An administrator cannot be limited to departments."))
            elif chosen.get("is_approver") and not self._may_be_dean():
                message = gettext("A plan is adopted for the whole institute, so an approver cannot be limited.")
                self.add_error("departments", message)
        return super().clean()

    def _may_be_dean(self) -> bool:
        """One stays a dean while the review is off, though with nothing to decide."""
        return review_is_on() or (self.instance.is_approver and self.instance.is_limited)


class PersonForm(_AccountForm, UserChangeForm[User]):
    unlink = forms.BooleanField(
        label=_("Unlink from single sign-on"),
        required=False,
        help_text=_("The next login with this address links the account anew. Changing the address unlinks it too."),
    )


class NewPersonForm(_AccountForm, AdminUserCreationForm[User]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if sign_on.is_on():
            choice = self.fields["usable_password"]
            choice.initial, choice.help_text = "false", gettext("With single sign-on, a person needs no password here.")

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("usable_password") == "false" and self.cleaned_data.get("email") == "":
            self.add_error("email", gettext("Without a password, the person needs an address to log in."))
        return super().clean()


class PersonPasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    # Django's own text is fixed in English when its module is loaded.
    @property
    def usable_password_help_text(self) -> str:  # type: ignore[override]
        if sign_on.is_on():
            return gettext("With single sign-on, a person needs no password here.")
        return gettext("If this is disabled, the password is removed and the person cannot log in.")

    def save(self, commit: bool = False) -> Any:
        """Only sets the password. The admin stores it through the service, which checks and records it."""
        return super().save(commit=commit)
