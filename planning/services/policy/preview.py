"""What differs between a semester before and after a change of its classification."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, Self

from planning.domain.classes.forming import Standing
from planning.domain.classes.reclassification import Reclassification
from planning.domain.classes.wording import standing_labels
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined, ngettext
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group, in_table_order
from planning.domain.what_ifs.scenarios import BY_SCOPE, ScenarioChanges
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.models import LastUpload, Semester
from planning.services.editing.bounds import check_bounds
from planning.services.policy.carrying import unread_columns


class RuleCount(NamedTuple):
    rule: MinimumSize | None  # None for the classes that no rule fits.
    classes: int
    small: int


def count_by_rule(semester: Semester) -> list[RuleCount]:
    """Of the classes that have students. Empty if there are no minimum sizes."""
    scheme = semester.scheme
    if not scheme.minimum_sizes:
        return []
    leads = semester.records.filter(part_of=None).exclude(standing=Standing.EMPTY)
    every, small = Counter[MinimumSize | None](), Counter[MinimumSize | None]()
    for (level, code, standing), count in Counter(leads.values_list("level", "code", "standing")).items():
        rule = scheme.rule_for(level, code)
        every[rule] += count
        small[rule] += count * (standing == Standing.PLANNED)
    return [RuleCount(rule, every[rule], small[rule]) for rule in (*scheme.minimum_sizes, None)]


@dataclass(frozen=True)
class State:
    courses: dict[int, PlannedClass]  # As the registrar lists them, by the id of the section that is paid for.
    inputs: Inputs
    classes: dict[int, tuple[int, str, int | None]]  # For every section: its class's lead, standing and minimum.
    scenarios: dict[str, ScenarioChanges]
    mapping: ColumnMapping | None
    merges: int
    by_rule: list[RuleCount]

    @classmethod
    def of(cls, semester: Semester) -> Self:
        courses, last = semester.planned_courses(), LastUpload.objects.filter(semester=semester).first()
        rows = semester.records.values_list("pk", "part_of", "standing", "minimum")
        return cls(
            courses,
            semester.load_inputs(),
            {pk: (part_of or pk, standing, minimum) for pk, part_of, standing, minimum in rows},
            {scenario.name: scenario.changes for scenario in semester.scenarios.filter(promoted_at=None)},
            ColumnMapping.from_json(last.mapping) if last else None,
            semester.merged_count,
            count_by_rule(semester),
        )

    def course(self, pk: int) -> PlannedClass | None:
        return self.courses.get(self.classes[pk][0])

    def place(self, pk: int) -> str:
        """The group of this section's class, or why it has none."""
        course = self.course(pk)
        return self.inputs.scheme.label(course.group) if course else standing_labels()[Standing(self.classes[pk][1])]

    @property
    def figures(self) -> "SemesterFigures":
        courses = tuple(self.courses.values())
        income = build_problem(Inputs(courses, self.inputs.scheme)).income
        return SemesterFigures(len(courses), sum(course.students for course in courses), income)


class SemesterFigures(NamedTuple):
    classes: int
    students: int
    income: Decimal


class MovedClass(NamedTuple):
    course: PlannedClass
    minimum: int
    before: str
    after: str


@dataclass(frozen=True)
class ClassificationPreview:
    before: SemesterFigures
    after: SemesterFigures
    entering: list[MovedClass]
    leaving: list[MovedClass]
    regrouped: list[MovedClass]
    by_rule: list[RuleCount]
    notes: list[str]
    warnings: list[str]


def compare_states(before: State, after: State, change: Reclassification) -> ClassificationPreview:
    entering, leaving, regrouped, repriced = [], [], [], 0
    leads = {after.classes[pk][0] for pk in before.courses} | after.courses.keys()
    for pk in sorted(leads):
        old, new = before.course(pk), after.course(pk)
        if not (course := new or old):
            continue
        moved = MovedClass(course, change.new.full_size(after.classes[pk][2]), before.place(pk), after.place(pk))
        if old is None:
            entering.append(moved)
        elif new is None:
            leaving.append(moved)
        else:
            regrouped += [moved] * (not _stays(old.group, new.group, change))
            repriced += (old.fee, old.wage, old.sessions) != (new.fee, new.wage, new.sessions)
    notes, warnings = list(_notes(change, repriced)), list(_warnings(before, after, change))
    return ClassificationPreview(
        before.figures, after.figures, entering, leaving, regrouped, after.by_rule, notes, warnings
    )


def _stays(old: Group, new: Group, change: Reclassification) -> bool:
    """Another name, or another end of its band, does not move a class."""
    return change.source_of(new) == old


def _notes(change: Reclassification, repriced: int) -> Iterator[str]:
    for new, old in change.sources["band"].items():
        band, source = change.new.bands[new - 1], change.old.bands[old - 1]
        if band != source:
            message = _("The band of %(new)s takes the rates, bounds and weights of that of %(old)s.")
            yield message % {"new": band.label, "old": source.label}
    if repriced:
        message = ngettext(
            "%(count)s class gets another fee, wage or approved sessions.",
            "%(count)s classes get another fee, wage or approved sessions.",
            repriced,
        )
        yield message % {"count": format_number(repriced)}


def _warnings(before: State, after: State, change: Reclassification) -> Iterator[str]:
    for count in after.by_rule:
        if count.rule and not count.classes:
            message = _("No class has the level “%(level)s”, or an earlier minimum already fits all that do.")
            yield message % {"level": count.rule.level}
    if in_no_band := _in_no_band(after) - _in_no_band(before):
        message = _("Classes that fall between the size bands, and so are not planned: %(count)s.")
        yield message % {"count": format_number(len(in_no_band))}
    sources = {change.source_of(group) for group in change.new.groups()}
    if lost := [group for group, ends in before.inputs.bounds.items() if ends != Bounds() and group not in sources]:
        labels = joined("; ", map(change.old.label, in_table_order(lost)))
        yield _("These groups are gone, and their bounds with them: %(groups)s.") % {"groups": labels}
    for name, scenario in before.scenarios.items():
        scopes = {scope: scope for kind in BY_SCOPE for scope in getattr(scenario, kind)}
        if scopes.keys() - change.by_scope(scopes).values() or scenario.bounds.keys() - sources:
            yield _("The scenario “%(name)s” loses its changes to what is gone.") % {"name": name}
    if lifted := max(0, before.merges - after.merges):
        message = _("Applied merges that no longer fit, and that the plans leave out: %(count)s.")
        yield message % {"count": format_number(lifted)}
    for field in unread_columns(before.mapping, change) if before.mapping else ():
        message = _("The numbers in column “%(column)s” of your file mean something else now, so it is no longer read.")
        yield message % {"column": before.mapping.columns[field] if before.mapping else ""}
    try:
        check_bounds(after.inputs, {})
    except PlanningError as error:
        yield _("The bounds need a change before you can run. %(reason)s") % {"reason": error}


def _in_no_band(state: State) -> set[int]:
    return {lead for lead, standing, _minimum in state.classes.values() if standing == Standing.NO_BAND}
