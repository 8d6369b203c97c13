"""What every page of the review has."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from planning.models.institute import review_is_on
from planning.services.review_list.listing import ReviewList
from planning.services.site import outbox
from planning.views.common.access import Request, View
from planning.views.common.helpers import whole_number


def while_review_is_on(view: View) -> View:
    page: Callable[..., HttpResponse] = view

    @wraps(view)
    def guarded(request: Request, semester_id: int, **parameters: Any) -> HttpResponse:
        if review_is_on():
            return page(request, semester_id, **parameters)
        messages.info(request, _("The review list is switched off. An administrator can switch it on."))
        return redirect("semester", semester_id)

    return cast(View, guarded)


def posted_as_seen(request: Request, name: str) -> dict[int, str]:
    """By id, what the user saw. Each posted value is an id, a space, and that."""
    parts = (value.partition(" ") for value in request.POST.getlist(name))
    return {pk: seen for number, _space, seen in parts if (pk := whole_number(number)) is not None}


def frame_context(request: Request, listed: ReviewList) -> dict[str, Any]:
    return {
        "semester": listed.semester,
        "currency": listed.semester.currency,
        "listed": listed,
        "open_count": len(listed.open_requests(request.user.scope)),
        "mail_is_waiting": outbox.trouble() is not None,
    }
