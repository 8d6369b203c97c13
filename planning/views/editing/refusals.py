"""Telling the user why a section was not changed."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _

from planning.models import Semester
from planning.models.stored import IncompleteRecordError
from planning.views.common.access import Request


def refuse_incomplete(request: Request, semester: Semester, error: IncompleteRecordError) -> None:
    """Says why nothing was saved, with links to where it can be mended."""
    links = [(reverse("edit_course", args=[semester.pk, error.record_id]), _("Edit that section"))]
    if error.section.from_rates.intersection(error.lacking) and not request.user.is_limited:
        links.append((reverse("rates", args=[semester.pk]), _("Open the rate table")))
    mending = format_html_join(" · ", '<a href="{}">{}</a>', links)
    messages.error(request, format_html("{} {} {}", _("Nothing was changed."), error, mending))


def section_gone(request: Request, semester: Semester) -> HttpResponse:
    messages.error(request, _("That course is no longer here. The history shows who deleted it."))
    return redirect(semester)
