from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from planning.forms.institute import InstituteForm
from planning.services.institute import institute_name, name_institute
from planning.views.access import Request, administrators_only
from planning.views.shared import get_or_post, posted


@administrators_only
@get_or_post
def institute_page(request: Request) -> HttpResponse:
    form = InstituteForm(posted(request), initial={"name": institute_name()})
    if form.is_valid():
        name_institute(name=form.cleaned_data["name"], user=request.user)
        messages.success(request, _("The institute's name was saved."))
        back = request.GET.get("next", "")
        return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "institute")
    return render(request, "institute.html", {"form": form})
