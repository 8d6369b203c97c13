"""The synthetic example."""

from collections.abc import Iterator
from importlib.resources import files
from itertools import count

from django.db import transaction

from planning.domain.classes.forming import planned_courses
from planning.domain.classes.sections import PlannedRow, Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Counting, Inputs
from planning.domain.model.scheme import Scheme
from planning.example.listing import listing_of
from planning.example.merging import merging_semester
from planning.example.synthetic import COURSE_COUNTS, synthetic_semester
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.listing import read_listing
from planning.importing.lists.bounds import read_bounds
from planning.models import Adoption, Semester, User
from planning.services.editing.bounds import save_bounds
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.sections import ClassChanges, apply_changes
from planning.services.editing.semesters import delete_semester, store_settings
from planning.services.forecast.example import add_example_history, remove_example_history
from planning.services.permissions import Right, require
from planning.services.what_ifs.studies import COMPARED, run_rule_sets
from planning.tables.table import ReadOptions


def fitted_semester() -> Inputs:
    """Its fees and wages were fitted until its plans equal Table 5 of the paper."""
    options, folder = ReadOptions(), files("planning.example")
    table = read_table((folder / "semester.csv").read_bytes(), options)
    courses = read_listing(table, suggest_mapping(table, options).mapping, Scheme()).courses
    bounds, _notices = read_bounds(read_table((folder / "bounds.csv").read_bytes(), options), Scheme(), (), options)
    return Inputs(courses, bounds=bounds, currency="IRR")


@transaction.atomic
def store_semester(
    *, name: str, inputs: Inputs, user: User, is_example: bool = False, sections: list[Section] | None = None
) -> Semester:
    """`sections`, if given, are stored in place of the inputs' courses."""
    weights = {group.id: weight for group, weight in inputs.weighting.by_group.items()}
    semester = Semester(
        name=name,
        is_example=is_example,
        currency=inputs.currency,
        classification=inputs.scheme.to_json(),
        full_term_sessions=inputs.full_term_sessions,
        default_overhead=inputs.default_overhead,
        fixed_cost=inputs.fixed_cost,
        size_rule=inputs.rules.size,
        degree_rule=inputs.rules.degree,
        degree_gap=inputs.rules.degree_gap,
        counting=inputs.weighting.counting,
        **{"compared_weights" if inputs.weighting.counting is Counting.AHP else "weights": weights},
    )
    store_settings(semester=semester, user=user)
    if sections is None:
        added = [PlannedRow(course, frozenset()) for course in inputs.courses]
        apply_changes(semester=semester, changes=ClassChanges(added), user=user)
    else:
        write_sections(semester, SectionChanges(added=sections))
    save_bounds(semester=semester, bounds=inputs.bounds, user=user)
    return semester


@transaction.atomic
def add_example(*, user: User) -> Semester:
    """Returns the first of its semesters. Their runs with and without the rules are queued."""
    require(user, Right.PLAN)
    if existing := Semester.objects.filter(is_example=True).first():
        return existing
    taken = set(Semester.objects.values_list("name", flat=True))
    names = _unused_names(_("Synthetic %(number)d"), taken)
    semesters = [
        store_semester(name=next(names), inputs=inputs, user=user, is_example=True, sections=listing_of(inputs))
        for inputs in (fitted_semester(), *map(synthetic_semester, range(len(COURSE_COUNTS))))
    ]
    for semester in semesters:
        run_rule_sets(semester=semester, rule_sets=COMPARED, user=user)
    merging = _add_merging_semester(next(_unused_names(_("Sections to merge %(number)d"), taken)), user)
    add_example_history([*semesters, merging], user)
    return semesters[0]


def _unused_names(pattern: str, taken: set[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := pattern % {"number": number}) not in taken)


def _add_merging_semester(name: str, user: User) -> Semester:
    """Its currency keeps it out of the comparison across the paper's semesters."""
    sections = merging_semester()
    inputs = Inputs(planned_courses(sections, Scheme()), currency="Toman")
    return store_semester(name=name, inputs=inputs, user=user, is_example=True, sections=sections)


@transaction.atomic
def remove_example(*, user: User) -> None:
    """Only an administrator may delete an adoption, here as anywhere."""
    require(user, Right.PLAN)
    semesters = list(Semester.objects.select_for_update().filter(is_example=True))
    adoption = Adoption.objects.filter(run__semester__in=semesters).first()
    if adoption and not user.is_superuser:
        raise PlanningError(
            _("“%(name)s” has an adopted plan, so only an administrator can remove the example.")
            % {"name": adoption.run.semester}
        )
    for semester in semesters:
        delete_semester(semester=semester, user=user, with_adoptions=user.is_superuser)
    remove_example_history()
