"""One point for each semester that has a result."""

from collections.abc import Mapping, Sequence

from django.db.models import OuterRef, Subquery
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Coalesce

from planning.analysis.study import TrendPoint
from planning.domain.advice.grid import build_grid
from planning.domain.model.plans import Front
from planning.models import Adoption, Run, Semester
from planning.services.plans.adoptions import adoptions_in_force
from planning.services.plans.recounts import original_of
from planning.services.plans.runs import Result


def trend_of(semesters: Sequence[Semester], studied: Mapping[int, Front]) -> tuple[list[TrendPoint], list[Semester]]:
    """The points, and the semesters whose only results are in other units than theirs today.

    `studied` has, by semester id, the fronts that a study found under the semester's own rules.
    """
    adoptions, results = adoptions_in_force(), _latest_results(semesters)
    points, unlike = [], []
    for semester in semesters:
        adoption = adoptions.get(semester.pk)
        run, units = results.get(semester.pk, (None, ("", "")))
        current = run is not None and run.semester_fingerprint == semester.fingerprint
        if adoption and adoption.run.kind == Run.Kind.RECOUNT:
            _count_as_original(adoption)
        if adoption and _in_its_units(semester, adoption.currency, adoption.counting):
            points.append(
                TrendPoint(semester.name, adoption.run.course_count, adoption.sessions, adoption.profit, True)
            )
        elif semester.pk in studied and not current:
            points.append(_chosen(semester, semester.course_count, studied[semester.pk], current=True))
        elif run and _in_its_units(semester, *units):
            points.append(_chosen(semester, run.course_count, run.front.thaw(), current=current))
        elif run:
            unlike.append(semester)
    return points, unlike


def _count_as_original(adoption: Adoption) -> None:
    """In memory only: a trend needs one count for all semesters."""
    original = Result(original_of(adoption.run))
    adoption.sessions = original.problem.value(adoption.to_plan().by_group).sessions
    adoption.counting = original.inputs.weighting.counting


def _latest_results(semesters: Sequence[Semester]) -> dict[int, tuple[Run, tuple[str, str]]]:
    """By semester id: the run that its Plans page shows, with that run's currency and way of counting."""
    done = Run.objects.filter(semester=OuterRef("pk"), kind=Run.Kind.PLANS, state=Run.State.DONE).values("pk")
    shown = Coalesce(Subquery(done.filter(semester_fingerprint=OuterRef("fingerprint"))[:1]), Subquery(done[:1]))
    ids = Semester.objects.filter(pk__in=[semester.pk for semester in semesters]).annotate(shown=shown).values("shown")
    runs = Run.objects.filter(pk__in=ids).select_related("front")
    currency, counting = (KeyTextTransform(key, "inputs__frozen") for key in ("currency", "counting"))
    return {
        run.semester_id: (run, (run.currency, run.counting))
        for run in runs.annotate(currency=currency, counting=counting)
    }


def _in_its_units(semester: Semester, currency: str, counting: str) -> bool:
    """Naming the currency later does not change the amounts."""
    return currency in ("", semester.currency) and counting == semester.counting


def _chosen(semester: Semester, courses: int, front: Front, *, current: bool) -> TrendPoint:
    choice = build_grid(front).choice
    return TrendPoint(semester.name, courses, choice.sessions, choice.profit, False, current)
