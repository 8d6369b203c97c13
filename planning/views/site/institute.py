from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from planning.forms.site.institute import InstituteForm
from planning.models.institute import review_is_on
from planning.services.site.institute import institute_name, name_institute, switch_review
from planning.views.common.access import Request, administrators_only
from planning.views.common.helpers import get_or_post, posted
from planning.views.site.next_page import next_page


@administrators_only
@get_or_post
def institute_page(request: Request) -> HttpResponse:
    form = InstituteForm(posted(request), initial={"name": institute_name(), "review_on": review_is_on()})
    if form.is_valid():
        name_institute(name=form.cleaned_data["name"], user=request.user)
        if "review_on" in form.fields and "review_on" in form.changed_data:
            switch_review(on=(on := form.cleaned_data["review_on"]), user=request.user)
            messages.success(
                request,
                _("The review list is on. It is now a step of every semester.") if on else _("The review list is off."),
            )
        else:
            messages.success(request, _("The institute's name was saved."))
        return redirect(next_page(request) or "institute")
    return render(request, "site/institute.html", {"form": form})
