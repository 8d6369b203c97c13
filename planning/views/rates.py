from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.domain.errors import PlanningError
from planning.domain.money import plain
from planning.domain.rates import RATED, Rates, carry_over
from planning.forms.rates import RatesForm
from planning.models import Semester
from planning.services.rates import save_rates
from planning.views.access import Request, planners_change
from planning.views.shared import editing, get_or_post, posted, whole_number


def edit_rates(
    request: Request, semester: Semester, rates: Rates, kinds: tuple[str, ...], save: Callable[[Rates], None]
) -> dict[str, Any] | None:
    """Saves a valid rate table and returns None, or else returns what the page needs. Copying only fills the form."""
    sources = Semester.objects.exclude(pk=semester.pk).exclude(rate_table={}).reverse()
    data: Any = posted(request)
    copying = "copy" in request.POST
    if copying and (source := sources.filter(pk=whole_number(request.POST.get("source")) or 0).first()):
        copied = carry_over(source.rates, source.scheme, semester.scheme)
        data = request.POST.dict() | {key: plain(rate) for key, rate in copied.items()}
        message = _("Rates filled in from “%(name)s”: %(count)d. Check them, then save.")
        if source.currency != semester.currency:
            message += " " + _("That semester has another currency.")
        messages.info(request, message % {"name": source, "count": len(copied)})
    form = RatesForm(data, scheme=semester.scheme, rates=rates, kinds=kinds)
    if form.is_valid() and not copying:
        try:
            save(form.rates())
        except PlanningError as error:
            form.add_error(None, str(error))
        else:
            return None
    return {"form": form, "sources": sources, "currency": semester.currency}


@planners_change
@get_or_post
def rates_page(request: Request, semester_id: int) -> HttpResponse:
    def save(rates: Rates) -> None:
        count = save_rates(semester=semester, rates=rates, user=request.user)
        message = ngettext(
            "The rates were saved. %(count)d course was updated.",
            "The rates were saved. %(count)d courses were updated.",
            count,
        )
        messages.success(request, message % {"count": count})

    # Beside a class's degree, the table's wage is its teacher's pay.
    kinds = tuple(kind for kind in RATED if kind != "wage" or request.user.may_see_pay)
    with editing(request, semester_id) as semester:
        context = edit_rates(request, semester, semester.rates, kinds, save)
    if context is None:
        return redirect("rates", semester_id)
    return render(request, "semesters/rates.html", {"semester": semester, **context})
