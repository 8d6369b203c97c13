from typing import Any, cast

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm, PasswordResetForm, SetPasswordForm
from django.utils.translation import gettext_lazy as _

from planning.models import User
from planning.services.site.password_links import can_send_mail

_PASSWORD_ADVICE = _("At least 8 characters, and not a common one.")


class FirstAdministratorForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["username", "email"]
        help_texts = {
            "username": _("Letters and digits, without spaces."),
            "email": _("For a link, should you forget your password."),
        }

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = _PASSWORD_ADVICE
        self.fields["password2"].help_text = ""
        if not can_send_mail():
            del self.fields["email"]


class ForgottenPasswordForm(PasswordResetForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["email"].label = _("Your account's email address")

    def people(self) -> list[User]:
        return cast(list[User], list(self.get_users(self.cleaned_data["email"])))


class NewPasswordForm(SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = _PASSWORD_ADVICE
        self.fields["new_password2"].help_text = ""


class AddressForm(forms.Form):
    """It asks for the password, since whoever sets the address can take the account over."""

    email = forms.EmailField(label=_("Email address"), max_length=254, required=False)
    password = forms.CharField(
        label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )

    def __init__(self, data: Any, *, user: User) -> None:
        super().__init__(data, initial={"email": user.email})
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password."))
