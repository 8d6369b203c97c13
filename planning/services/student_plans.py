"""Storing what a finished run's money would buy if sessions were counted by students."""

import logging

from django.db import transaction

from planning.domain.plans import Front
from planning.domain.problem import Problem
from planning.models import Run, StudentPlans
from planning.solver.by_students import solve_by_students

logger = logging.getLogger(__name__)


def store_student_plans(finished: Run, problem: Problem, front: Front) -> None:
    """The result is on show by now and stands without these, so a failure here does not fail its run."""
    try:
        table = solve_by_students(problem, front)
        with transaction.atomic():
            if Run.objects.select_for_update().filter(pk=finished.pk).first():
                StudentPlans.objects.create(run=finished, table=table)
    except Exception:
        logger.exception("Run %d could not be counted by students", finished.pk)
