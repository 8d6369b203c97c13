"""What many views need."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from planning.domain.model.plans import Plan
from planning.models import Run, Semester
from planning.services.locks import locked
from planning.services.plans.runs import Result
from planning.services.queue.broker import broker_status

CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
PAGE_SIZE = 50

get_or_post = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def editing(request: HttpRequest, semester_id: int) -> Iterator[Semester]:
    """The semester, locked for a POST, so that a form is checked against the values that it will replace."""
    semester = get_semester(semester_id)
    if request.method != "POST":
        yield semester
        return
    with locked(semester_id) as current:
        yield current


def page_of(request: HttpRequest, items: Any, size: int = PAGE_SIZE, parameter: str = "page") -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get(parameter))


def whole_number(text: str | None) -> int | None:
    return int(text) if text and text.isdecimal() and len(text) < 18 else None


def download(content: bytes, content_type: str, name: str, extension: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{slugify(name, allow_unicode=True)[:120]}.{extension}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def get_semester(semester_id: int) -> Semester:
    return get_object_or_404(Semester, pk=semester_id)


def get_run(run_id: int) -> Run:
    return get_object_or_404(Run.objects.select_related("semester", "started_by"), pk=run_id)


def get_result(run_id: int) -> Result:
    run = get_run(run_id)
    if not run.is_done:
        raise Http404
    return Result(run)


def get_plan(run_id: int, sessions: int | str) -> tuple[Result, Plan]:
    """`sessions` is the plan's `ref`."""
    result = get_result(run_id)
    plan = result.plan(sessions)
    if plan is None:
        raise Http404
    return result, plan


def result_context(result: Result, plan: Plan | None = None) -> dict[str, Any]:
    inputs = result.inputs
    return {
        "semester": result.run.semester,
        "run": result.run,
        "inputs": inputs,
        "problem": result.problem,
        "front": result.front,
        "plan": plan,
        "currency": inputs.currency,
        "unit": inputs.weighting.unit(),
    }


@dataclass(frozen=True)
class Waiting:
    """How far some runs have got, and what holds them up, if anything does."""

    percent: int
    trouble: str
    started: bool
    run_ids: str


def waiting_for(runs: list[Run]) -> Waiting | None:
    active = [run for run in runs if run.is_active]
    if not active:
        return None
    started = any(run.state == Run.State.RUNNING for run in active)
    status = broker_status()
    trouble = ""
    if status and not status.reachable and not started:
        trouble = _("The queue (Redis) is not answering. Nothing is lost: the run starts by itself once Redis is back.")
    elif status and status.reachable and not status.workers:
        trouble = _("No worker is running. Nothing is lost: the run goes on by itself once a worker is started.")
    done = sum(run.progress if run.is_active else 1 for run in runs)
    return Waiting(round(100 * done / len(runs)), trouble, started, ",".join(str(run.pk) for run in runs))
