from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number, plain
from planning.domain.model.rates import RATED, Rates
from planning.forms.common.fields import expect_currency
from planning.forms.editing.rates import RatesForm
from planning.forms.editing.values_for_all import ValuesForAllForm
from planning.models import LastUpload, Semester
from planning.services.editing.copy_previous import rates_for, same_currency
from planning.services.editing.rates import save_rates
from planning.services.editing.values_for_all import matching_of, save_values_for_all
from planning.views.common.access import Request, planners_change
from planning.views.common.helpers import editing, get_or_post, posted, whole_number


def edit_rates(
    request: Request, semester: Semester, rates: Rates, kinds: tuple[str, ...], save: Callable[[Rates], None]
) -> dict[str, Any] | None:
    """Saves a valid rate table and returns None, or else returns what the page needs. Copying only fills the form."""
    sources = Semester.objects.exclude(pk=semester.pk).exclude(rate_table={}).reverse()
    data: Any = None if "for_all" in request.POST else posted(request)
    copying = "copy" in request.POST
    if copying and (source := sources.filter(pk=whole_number(request.POST.get("source")) or 0).first()):
        copied = rates_for(source, semester)
        data = request.POST.dict() | {key: plain(rate) for key, rate in copied.items()}
        message = _("Rates filled in from “%(name)s”: %(count)d. Check them, then save.")
        if not same_currency(source, semester):
            message += " " + _("That semester has another currency, so its fees and wages were left out.")
        messages.info(request, message % {"name": source, "count": len(copied)})
    form = RatesForm(data, scheme=semester.scheme, rates=rates, kinds=kinds)
    expect_currency(form, semester.currency)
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
        for_all = _values_for_all_form(request, semester)
        saved = for_all is not None and for_all.is_valid() and _save_values_for_all(request, semester, for_all)
    if context is None or saved:
        return redirect("rates", semester_id)
    return render(request, "editing/rates.html", {"semester": semester, "for_all": for_all, **context})


def _values_for_all_form(request: Request, semester: Semester) -> ValuesForAllForm | None:
    if last := LastUpload.objects.filter(semester=semester).first():
        data = request.POST if "for_all" in request.POST else None
        form = ValuesForAllForm(
            data, mapping=matching_of(last).mapping, scheme=semester.scheme, with_pay=request.user.may_see_pay
        )
        expect_currency(form, semester.currency)
        return form
    return None


def _save_values_for_all(request: Request, semester: Semester, form: ValuesForAllForm) -> bool:
    try:
        count = save_values_for_all(semester=semester, values=form.changes(), user=request.user)
    except PlanningError as error:
        form.add_error(None, _("Nothing was saved. %(reason)s") % {"reason": error})
        return False
    message = ngettext(
        "The values for all were saved. %(count)s section was updated.",
        "The values for all were saved. %(count)s sections were updated.",
        count,
    )
    messages.success(request, message % {"count": format_number(count)})
    return True
