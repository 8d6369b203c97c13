from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.decorators import method_decorator
from django.utils.translation import gettext, gettext_lazy

from planning.domain.common.errors import PlanningError
from planning.forms.site.accounts import FirstAdministratorForm
from planning.services.site import accounts, sign_on
from planning.services.site.password_links import can_send_mail
from planning.views.common.helpers import get_or_post, posted


@login_not_required
@get_or_post
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not accounts.is_setup_token(token):
        messages.info(request, gettext("That set-up link has been used already, or is not valid."))
        return redirect("login")
    form = FirstAdministratorForm(posted(request))
    if form.is_valid():
        user = form.save(commit=False)
        try:
            accounts.create_first_administrator(user=user)
        except PlanningError as error:
            messages.error(request, str(error))
            return redirect("login")
        login(request, user, backend="django.contrib.auth.backends.ModelBackend")
        return redirect("dashboard")
    return render(request, "site/accounts/setup.html", {"form": form})


@method_decorator(get_or_post, name="dispatch")
class Login(auth_views.LoginView):
    template_name = "site/accounts/login.html"
    redirect_authenticated_user = True
    extra_context = {"can_send_mail": can_send_mail}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        nobody_yet = accounts.setup_token() is not None
        provider = {"sign_on": sign_on.is_on(), "provider": settings.OIDC_NAME}
        return super().get_context_data(**kwargs, **provider, nobody_yet=nobody_yet)


class ChangePassword(SuccessMessageMixin[Any], auth_views.PasswordChangeView):
    template_name = "site/accounts/password.html"
    extra_context = {"can_send_mail": can_send_mail, "sign_on": sign_on.is_on}
    success_url = reverse_lazy("dashboard")
    success_message = gettext_lazy("Your password was changed.")
    http_method_names = ["get", "head", "post"]
