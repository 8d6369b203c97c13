"""Storing and fetching what a finished run's money would buy if sessions were counted by students, or by classes."""

import logging
import time
from datetime import timedelta

from django.db import transaction
from django.db.models.functions import Now

from planning.domain.model.plans import Front
from planning.domain.model.problem import Problem
from planning.models import Run, StudentPlans
from planning.solver.by_students import solve_by_classes, solve_by_students

_EXPECTED_WITHIN = timedelta(seconds=0.4)
logger = logging.getLogger(__name__)


def store_student_plans(finished: Run, problem: Problem, front: Front) -> None:
    """The result is on show by now and stands without these, so a failure here does not fail its run."""
    try:
        tables = {"table": solve_by_students(problem, front), "taught_table": solve_by_classes(problem, front)}
        with transaction.atomic():
            if Run.objects.select_for_update().filter(pk=finished.pk).exists():
                StudentPlans.objects.create(run=finished, **tables)
    except Exception:
        logger.exception("Run %d could not be counted by students", finished.pk)


def stored_student_plans(run: Run, *, wait: bool, column: str = "table") -> bytes | None:
    """With `wait`, the worker of a run that has just ended gets a moment, so that nothing is solved twice."""
    just_ended = Run.objects.filter(pk=run.pk, finished_at__range=(Now() - _EXPECTED_WITHIN, Now()))
    while (table := StudentPlans.objects.filter(run=run).values_list(column, flat=True).first()) is None:
        if not (wait and just_ended.exists()):
            return None
        time.sleep(0.02)
    return bytes(table)
