"""The census: closing and reopening the count, the payroll, and the account of the term."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.forms import Form
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.common.dates import day_in_name
from planning.domain.common.errors import PlanningError
from planning.domain.handouts.pay_rule import PayRule
from planning.domain.handouts.term_account import account_rows
from planning.exporting.payroll_files import payroll_csv, payroll_workbook
from planning.forms.after_adoption import CensusForm, ReopenForm
from planning.models import Semester
from planning.services.after_adoption import census
from planning.services.after_adoption.census import Count
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.merges.broken import broken_merges
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import census_of
from planning.services.site.institute import institute_name
from planning.views.after_adoption.handouts import asked_edition
from planning.views.common.access import Request, approvers_only
from planning.views.common.department_filter import DepartmentFilter, department_filter
from planning.views.common.helpers import CSV, XLSX, download, get_semester, page_of

_TEACHERS = 25
_NOTE = "census_note_%d"  # In the session: what was typed before a look at another rule's payroll.


def _count(request: Request, semester: Semester) -> Count | None:
    edition = asked_edition(request, semester) or census_of(semester)
    if edition and not edition.is_census:
        raise Http404
    adoption = edition.adoption if edition else adoption_in_force(semester)
    if adoption is None:
        return None
    adoption.run.semester = semester
    asked = request.POST.get("rule") or request.GET.get("rule")
    return Count(adoption, edition, next((rule for rule in PayRule if rule == asked), PayRule.NONE))


def _of_the_count(view: Callable[[Request, Count], HttpResponse]) -> Callable[[Request, int], HttpResponse]:
    @require_safe
    @wraps(view)
    def routed(request: Request, semester_id: int) -> HttpResponse:
        count = _count(request, get_semester(semester_id))
        return view(request, count) if count else redirect("adoptions", semester_id)

    return routed


def _chosen(request: Request, count: Count) -> DepartmentFilter:
    return department_filter(request, count.departments)


def _stamp(count: Count) -> str:
    day = day_in_name(count.day)
    if count.census is None:
        return f"{_('provisional')} {day}"
    named = _("edition %(number)s") % {"number": count.census.number}
    return f"{named} {day}" if count.is_final else f"{named} {day} {_('reopened')}"


def _query(count: Count) -> str:
    return urlencode({"edition": count.census.number} if count.census else {"rule": count.rule})


def _page(request: Request, count: Count) -> HttpResponse:
    chosen, user, semester = _chosen(request, count), request.user, count.semester
    payroll, changed_only = count.payroll(chosen.scope, user.scope), request.GET.get("show") != "all"
    teachers = payroll.by_teacher()
    changed = [own for own in teachers if any(row.causes for row in own.rows)] if count.is_comparable else []
    changed_only = changed_only and bool(changed)
    context: dict[str, Any] = {
        "semester": semester,
        "count": count,
        "currency": count.currency,
        "department_filter": chosen,
        "query": _query(count),
        "payroll": payroll,
        "salaries": count.salaries(chosen.scope),
        "teachers": page_of(request, changed if changed_only else teachers, _TEACHERS),
        "teacher_count": len(teachers),
        "changed_count": len(changed),
        "changed_only": changed_only,
        "earlier": [one for one in count.editions if one.is_census and one != count.census],
    }
    if count.census is None:
        # The rule holds for the whole institute, so whoever chooses it is shown all that it costs.
        context["costs"] = count.rule_costs(user.scope)
        context["broken_merges"] = broken_merges(semester, chosen.scope, count.editions[0])
        note = request.POST.get("note", request.session.get(_NOTE % semester.pk, ""))
        context["form"] = CensusForm(initial={"seen": count.seen, "note": note})
    elif count.is_final:
        context["form"] = ReopenForm(initial={"number": count.census.number, "reason": request.POST.get("reason", "")})
    return render(request, "after_adoption/census/page.html", context)


@_of_the_count
def census_page(request: Request, count: Count) -> HttpResponse:
    return _page(request, count)


def _decide(request: Request, semester_id: int, form: Form, service: Callable[..., object], done: str) -> HttpResponse:
    semester = get_semester(semester_id)
    try:
        if not form.is_valid():
            raise PlanningError(" ".join(str(error) for errors in form.errors.values() for error in errors))
        service(semester=semester, user=request.user, **form.cleaned_data)
    except PlanningError as error:
        messages.error(request, str(error))
        count = _count(request, semester)
        return _page(request, count) if count else redirect("adoptions", semester_id)
    request.session.pop(_NOTE % semester_id, None)
    messages.success(request, done)
    return redirect("census", semester_id)


@approvers_only
@require_POST
def close_count(request: Request, semester_id: int) -> HttpResponse:
    if "preview" in request.POST:
        request.session[_NOTE % semester_id] = request.POST.get("note", "")
        query = urlencode({**request.GET.dict(), "rule": request.POST["preview"]})
        return redirect(f"{reverse('census', args=[semester_id])}?{query}")
    done = _("The count is closed. Sessions and pay are final.")
    return _decide(request, semester_id, CensusForm(request.POST), census.close_count, done)


@approvers_only
@require_POST
def reopen_count(request: Request, semester_id: int) -> HttpResponse:
    done = _("The count is open again. Close it once more for a new payroll.")
    return _decide(request, semester_id, ReopenForm(request.POST), census.reopen_count, done)


def _file_name(count: Count, chosen: DepartmentFilter) -> str:
    return f"{_('Payroll')} {_stamp(count)} {count.semester.name} {chosen.label}"


@_of_the_count
def download_payroll(request: Request, count: Count) -> HttpResponse:
    chosen = _chosen(request, count)
    content = payroll_csv(count.payroll(chosen.scope, request.user.scope), compared=count.is_comparable)
    return download(content, CSV, _file_name(count, chosen), "csv")


@_of_the_count
def download_payroll_workbook(request: Request, count: Count) -> HttpResponse:
    chosen = _chosen(request, count)
    salaries = count.salaries(chosen.scope)
    about = [
        " · ".join(filter(None, (_("Payroll"), count.semester.name, chosen.label, _stamp(count), institute_name()))),
        *count.source,
        _("The rule: %(rule)s.") % {"rule": count.rule.label},
        _("Pay is units × sessions × wage, once for each class, however many sections it has."),
        _("It covers the small classes, and those that were small at adoption and have filled since."),
        *([_("Salaries are paid whatever happens to a class, and are no part of the final pay.")] if salaries else []),
    ]
    payroll = count.payroll(chosen.scope, request.user.scope)
    content = payroll_workbook(payroll, salaries, count.currency, about, compared=count.is_comparable)
    return download(content, XLSX, _file_name(count, chosen), "xlsx")


@_of_the_count
def term_account(request: Request, count: Count) -> HttpResponse:
    context = {
        "semester": count.semester,
        "count": count,
        "currency": count.currency,
        "institute": institute_name(),
        "stamp": _stamp(count),
        "query": _query(count),
        "rows": account_rows(count.adopted.content, count.content),
        "follow_up": FollowUp(count.adoption, count.semester, content=count.content),
        "payroll": count.payroll(),
    }
    return render(request, "after_adoption/census/account.html", context)
