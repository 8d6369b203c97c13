"""The page that a total opens to: the ledger's lines that it is the sum of."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from planning.domain.classes.departments import is_one_teachers_pay
from planning.domain.finance.breakeven import group_of
from planning.domain.merging.wording import line_remark
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, LineKind, totals_of, units_freed_in
from planning.exporting.csv_files import write_csv
from planning.exporting.ledger_files import ledger_table
from planning.views.common.access import Request
from planning.views.common.helpers import CSV, download, page_of


def _narrowed(request: Request, lines: Sequence[Line], inputs: Inputs) -> tuple[str, Sequence[Line]]:
    """The name and the lines of the group or teacher that was asked for."""
    if (teacher := request.GET.get("teacher")) is not None:
        name, lines = teacher, [line for line in lines if line.teacher == teacher and line.kind is not LineKind.FIXED]
    elif group_id := request.GET.get("group"):
        group = next((one for one in inputs.scheme.groups() if one.id == group_id), None)
        name, lines = inputs.scheme.label(group) if group else "", [line for line in lines if group_of(line) == group]
    else:
        return "", lines
    if not lines:
        raise Http404
    return name, lines


def ledger_page(
    request: Request, lines: Sequence[Line], inputs: Inputs, file_name: str, context: dict[str, Any]
) -> HttpResponse:
    """`lines` are already within the reader's departments. With `before_plan`, they have no sessions or wages yet."""
    before_plan, every = bool(context.get("before_plan")), lines
    with_pay = request.user.may_see_pay and not before_plan
    narrowed_to, lines = _narrowed(request, lines, inputs)
    counts = Counter(line.kind for line in lines)
    kind = next((one for one in counts if one == request.GET.get("kind")), None)
    lines = [line for line in lines if kind in (None, line.kind)]
    if request.GET.get("format") == "csv":
        columns, rows = ledger_table(lines, with_pay=with_pay, with_sessions=not before_plan)
        return download(write_csv([[column.title for column in columns], *rows]), CSV, file_name, "csv")
    page, totals = page_of(request, lines), totals_of(lines)
    # The difference of two totals could be one teacher's pay, so only the whole one is given.
    is_anonymous = len(lines) == len(every) and not is_one_teachers_pay(line for line in lines if line.is_paid)
    own = {
        "currency": inputs.currency,
        "narrowed_to": narrowed_to,
        "kinds": [(one, counts[one]) for one in LineKind if counts[one]],
        "kind": kind,
        "page": page,
        "rows": [(line, line_remark(line)) for line in page],
        "totals": totals,
        "students": sum(line.students for line in lines),
        "sessions": sum(line.sessions for line in lines),
        "freed_units": units_freed_in(lines),
        "with_pay": with_pay,
        "shows_total_wages": with_pay or (is_anonymous and not before_plan and not context.get("totals_are_pay")),
        "has_departments": len({line.department for line in lines if line.kind is not LineKind.FIXED}) > 1,
    }
    return render(request, "plans/ledger.html", context | own)
