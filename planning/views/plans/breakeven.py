"""Cost-volume-profit of a plan, for the semester, a department, one group or one course."""

from dataclasses import replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts.breakeven import break_even_chart, waterfall_chart
from planning.domain.advice.sentences import overhead_reading
from planning.domain.classes.departments import WHOLE, department_label
from planning.domain.common.money import format_number
from planning.domain.finance.breakeven import account_from, accounts_from, beside_alternatives, group_of
from planning.domain.finance.plan_share import PlanShare
from planning.domain.finance.workings import workings
from planning.domain.merging.wording import line_remark
from planning.domain.model.ledger import Line, LineKind, by_section, inputs_with_only
from planning.domain.model.scheme import Group, in_table_order
from planning.exporting.ledger_files import class_lines
from planning.services.permissions import NO_PAY
from planning.views.common.access import Request
from planning.views.common.department_filter import department_query
from planning.views.common.helpers import get_plan, page_of, result_context, whole_number
from planning.views.common.plan_shares import plan_share

_ROWS_ON_A_PAGE = 30


def _scope(request: Request, share: PlanShare, numbered: dict[int, Line]) -> tuple[str, dict[int, Line]] | None:
    """The name and the numbered lines of the group or course that was asked for."""
    if not share.with_pay and ("course" in request.GET or "group" in request.GET):
        raise PermissionDenied(NO_PAY)
    if "course" in request.GET:
        number = whole_number(request.GET["course"])
        if number is None or number not in numbered:
            raise Http404
        return numbered[number].name or _("Unnamed course"), {number: numbered[number]}
    if "group" in request.GET:
        own = {number: line for number, line in numbered.items() if _key(group_of(line)) == request.GET["group"]}
        if not own:
            raise Http404
        return _label(group_of(next(iter(own.values()))), share), own
    return None


def _key(group: Group | LineKind) -> str:
    return group.id if isinstance(group, Group) else group.value


def _label(group: Group | LineKind, share: PlanShare) -> str:
    return share.inputs.scheme.label(group) if isinstance(group, Group) else group.label


def _numbered(share: PlanShare) -> dict[int, Line]:
    """A class keeps its number whichever department is chosen."""
    whole = share if share.scope.is_whole else replace(share, scope=WHOLE)
    numbers = (number for number, line in enumerate(class_lines(whole.lines), 1) if line.department in share.scope)
    return dict(zip(numbers, class_lines(share.lines), strict=True))


def _department_rows(request: Request, share: PlanShare) -> dict[str, Any]:
    page = page_of(request, list(share.by_department().items()), _ROWS_ON_A_PAGE)
    rows = [
        {
            "name": department_label(name),
            "query": department_query(name),
            "sessions": format_number(each.account.course_sessions),
            "account": each.account,
            "withheld": not each.shows_wages,
        }
        for name, each in page
    ]
    return {"page": page, "rows": rows}


def _group_rows(request: Request, share: PlanShare) -> dict[str, Any]:
    accounts = accounts_from(share.lines, group_of, share.inputs.default_overhead)
    groups = in_table_order(key for key in accounts if isinstance(key, Group))
    page = page_of(request, [*groups, *(kind for kind in LineKind if kind in accounts)], _ROWS_ON_A_PAGE)
    rows = [
        {
            "name": _label(key, share),
            "group": key if isinstance(key, Group) else None,
            "query": f"group={_key(key)}",
            "sessions": share.plan.by_group.get(key, ""),
            "account": accounts[key],
        }
        for key in page
    ]
    return {"page": page, "rows": rows}


def _course_rows(request: Request, share: PlanShare, numbered: dict[int, Line]) -> dict[str, Any]:
    page, default_share = page_of(request, list(numbered.items()), _ROWS_ON_A_PAGE), share.inputs.default_overhead

    def row(number: int, line: Line) -> dict[str, Any]:
        parts = by_section(line, default_share)
        return {
            "name": line.name or _("Unnamed course"),
            "group": line.course.group if line.course and line.is_small else None,
            "query": f"course={number}",
            "sessions": line.sessions,
            "account": account_from([line], default_share),
            "line": line,
            "course": line.course,
            "remark": line_remark(line),
            "only": parts[0] if len(parts) == 1 else None,
            "parts": parts if len(parts) > 1 else [],
        }

    return {"page": page, "rows": [row(number, line) for number, line in page]}


@require_safe
def break_even(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    share, chosen = plan_share(request, result, plan)
    inputs = share.inputs
    numbered = _numbered(share)
    scope = _scope(request, share, numbered)
    name, numbered = scope or ("", numbered)
    context = {**result_context(result, plan), "department_filter": chosen}
    if not (numbered and share.shows_wages):
        return render(request, "plans/breakeven/withheld.html", context | {"has_courses": bool(numbered)})
    alternatives = beside_alternatives(plan, inputs_with_only(list(numbered.values()), inputs) if scope else inputs)
    _approved, account, _full_term = alternatives.values()
    offered = {
        "group": (_("By group"), share.with_pay and not scope),
        "department": (_("By department"), chosen.has_choice and chosen.chosen is None and not scope),
        "course": (_("By course"), share.with_pay and len(numbered) > 1),
        "source": (_("Source rows"), share.with_pay),
    }
    views = {key: label for key, (label, is_offered) in offered.items() if is_offered}
    shown = request.GET["by"] if request.GET.get("by") in views else next(iter(views), "")
    if shown == "department":
        context |= _department_rows(request, share)
    elif shown:
        context |= _group_rows(request, share) if shown == "group" else _course_rows(request, share, numbered)
    context |= {
        "scope": name,
        "scope_course": next(iter(numbered.values())).course if "course" in request.GET else None,
        "account": account,
        "workings": workings(account, inputs.currency, with_pay=share.with_pay),
        "alternatives": alternatives,
        "overhead_reading": overhead_reading(),
        "break_even_figure": break_even_chart(account, inputs.currency) if account.students else None,
        "waterfall_figure": waterfall_chart(account, inputs.currency),
        "views": views,
        "shown": shown,
    }
    return render(request, "plans/breakeven/page.html", context)
