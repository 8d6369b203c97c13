"""Setting one's own forgotten password, by a link in the mail."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.decorators import method_decorator
from django.utils.translation import gettext as _

from planning.forms.site.accounts import AddressForm, ForgottenPasswordForm, NewPasswordForm
from planning.services.site import accounts, password_links
from planning.views.common.access import Request
from planning.views.common.helpers import get_or_post, posted


@login_not_required
@get_or_post
def ask_for_link(request: HttpRequest) -> HttpResponse:
    form, can_send = ForgottenPasswordForm(posted(request)), password_links.can_send_mail()
    if can_send and form.is_valid():
        password_links.send_links(people=form.people())
        return redirect(f"{request.path}?sent")
    context = {"form": form, "can_send_mail": can_send, "sent": "sent" in request.GET}
    return render(request, "site/accounts/forgotten.html", context)


@method_decorator(get_or_post, name="dispatch")
class SetPassword(auth_views.PasswordResetConfirmView):
    template_name = "site/accounts/new_password.html"
    form_class = NewPasswordForm

    def get_user(self, uidb64: str) -> Any:
        """An account that was closed after its link was sent stays closed."""
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        accounts.reset_password(user=form.user, password=form.cleaned_data["new_password1"])
        del self.request.session[auth_views.INTERNAL_RESET_SESSION_TOKEN]
        messages.success(self.request, _("Your password was changed. Log in with the new one."))
        return redirect("login")


@get_or_post
def change_address(request: Request) -> HttpResponse:
    form = AddressForm(posted(request), user=request.user)
    if form.is_valid():
        password_links.set_address(user=request.user, address=form.cleaned_data["email"])
        messages.success(request, _("Your email address was saved."))
        return redirect("password_change")
    return render(request, "site/accounts/address.html", {"form": form})
