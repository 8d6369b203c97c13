"""Storing and fetching what a finished run's money would buy if sessions were counted by students."""

import logging
import time
from datetime import timedelta

from django.db import transaction
from django.db.models import DurationField, Expression, ExpressionWrapper, QuerySet
from django.db.models.functions import Now

from cvpweb.kept_queries import KeptQuery
from planning.domain.plans import Front
from planning.domain.problem import Problem
from planning.models import Run, StudentPlans
from planning.solver.by_students import solve_by_students

_EXPECTED_WITHIN = timedelta(seconds=0.4)
_table_of = KeptQuery(lambda run: StudentPlans.objects.filter(run=run).values_list("table", flat=True))

logger = logging.getLogger(__name__)


@KeptQuery
def _ended_within(run: int, span: Expression) -> QuerySet[Run, tuple[int]]:
    since = Now() - ExpressionWrapper(span, DurationField())
    return Run.objects.filter(pk=run, finished_at__range=(since, Now())).values_list("pk")


def store_student_plans(finished: Run, problem: Problem, front: Front) -> None:
    """The result is on show by now and stands without these, so a failure here does not fail its run."""
    try:
        table = solve_by_students(problem, front)
        with transaction.atomic():
            if Run.objects.select_for_update().filter(pk=finished.pk).exists():
                StudentPlans.objects.create(run=finished, table=table)
    except Exception:
        logger.exception("Run %d could not be counted by students", finished.pk)


def stored_student_plans(run: Run, *, wait: bool) -> bytes | None:
    """With `wait`, the worker of a run that has just ended gets a moment, so that nothing is solved twice."""
    while (table := _table_of.first(run.pk)) is None:
        if not (wait and _ended_within(run.pk, _EXPECTED_WITHIN)):
            return None
        time.sleep(0.02)
    return bytes(table)
