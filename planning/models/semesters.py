from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.sections import Section
from planning.domain.common.cached import cached_property
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.decisions import DecisionKind
from planning.domain.merging.situation import Situation
from planning.domain.merging.snapshot import thaw_terms
from planning.domain.model.inputs import FULL_TERM_SESSIONS, Bounds, Counting, Inputs, Rules, Weighting
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.rates import minimum_sessions
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.snapshot import thaw_teacher
from planning.domain.model.teachers import TeacherList
from planning.domain.pipeline import SemesterData, inputs_of
from planning.domain.what_ifs.scenarios import ScenarioChanges
from planning.models.fields import ExactDecimalField
from planning.models.sections import AT_MOST_SESSIONS, SectionQuerySet, SectionRecord
from planning.models.stored import StoredSections


def default_scheme() -> dict[str, Any]:
    return Scheme().to_json()


class Classification(models.Model):
    """A pattern for new semesters. Each semester takes its own copy, so a change here never reaches an earlier one."""

    name = models.CharField(_("name"), max_length=100, unique=True)
    definition = models.JSONField(_("definition"), default=default_scheme)
    changed_at = models.DateTimeField(_("changed"), auto_now=True)

    class Meta:
        ordering = ["-changed_at"]
        verbose_name = _("classification")
        verbose_name_plural = _("classifications")

    def __str__(self) -> str:
        return self.name

    @property
    def scheme(self) -> Scheme:
        return Scheme.from_json(self.definition)


class Semester(models.Model):
    name = models.CharField(_("semester name"), max_length=100, unique=True)
    starts_on = models.DateField(
        _("first day"), null=True, blank=True, help_text=_("Optional. It puts the semesters in order.")
    )
    currency = models.CharField(
        _("currency"), max_length=12, blank=True, help_text=_("Such as USD, EUR, IRR or Toman.")
    )
    full_term_sessions = models.PositiveSmallIntegerField(
        _("sessions of a full term"),
        default=FULL_TERM_SESSIONS,
        validators=[MinValueValidator(1), AT_MOST_SESSIONS],
        help_text=_("No group gets more, unless its bounds say so."),
    )
    default_overhead = ExactDecimalField(
        _("default overhead"),
        default=Decimal(0),
        help_text=_("The share of income spent on overhead, such as 20%, for courses without their own."),
    )
    fixed_cost = ExactDecimalField(
        _("fixed cost"), default=Decimal(0), help_text=_("One amount for the semester, whichever courses run.")
    )
    size_rule = models.BooleanField(
        _("size rule"), default=True, help_text=_("A smaller class gets no more sessions than a larger one.")
    )
    degree_rule = models.BooleanField(
        _("degree rule"), default=True, help_text=_("A higher degree gets no more sessions than a lower one.")
    )
    degree_gap = models.PositiveSmallIntegerField(
        _("fairness rule"),
        null=True,
        blank=True,
        validators=[AT_MOST_SESSIONS],
        help_text=_("The largest gap in sessions between degrees, for the same size and category. Empty is no limit."),
    )
    classification = models.JSONField(_("classification"), default=default_scheme, editable=False)
    counting = models.CharField(
        _("sessions are counted by"), max_length=10, default=Counting.GROUPS.value, editable=False
    )
    weights = models.JSONField(_("weights"), default=dict, editable=False)
    judgements = models.JSONField(_("pairwise comparisons"), default=dict, editable=False)
    compared_weights = models.JSONField(_("weights from the comparisons"), default=dict, editable=False)
    rate_table = models.JSONField(_("rates"), default=dict, editable=False)
    merge_settings = models.JSONField(default=dict, editable=False)
    is_example = models.BooleanField(default=False, editable=False)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    # Derived after every edit, so that lists of semesters need not load their courses.
    fingerprint = models.CharField(max_length=64, editable=False)
    # The entry, or null, that each teacher of its planned classes had on the list when they were filled in.
    teacher_entries = models.JSONField(default=dict, editable=False)
    course_count = models.PositiveIntegerField(_("courses"), default=0, editable=False)
    mergeable_count = models.PositiveIntegerField(default=0, editable=False)  # Small classes that fit into another.
    merged_count = models.PositiveIntegerField(default=0, editable=False)
    flagged_merge_count = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        ordering = [models.F("starts_on").asc(nulls_last=True), "pk"]
        verbose_name = _("semester")
        verbose_name_plural = _("semesters")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("semester", args=[self.pk])

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme.from_json(self.classification).with_former_names(self.classification.get("former_names", ()))

    @property
    def is_reclassified(self) -> bool:
        return "changed_at" in self.classification

    def set_scheme(self, scheme: Scheme) -> None:
        """`changed_at` is when its bands, degrees or categories were last changed on its own page."""
        notes = {
            "former_names": list(map(list, scheme.former_names)),
            "changed_at": self.classification.get("changed_at"),
        }
        self.classification = scheme.to_json() | {key: value for key, value in notes.items() if value}
        vars(self).pop("scheme", None)

    @property
    def rules(self) -> Rules:
        return Rules(self.size_rule, self.degree_rule, self.degree_gap)

    @property
    def weighting(self) -> Weighting:
        counting = Counting(self.counting)
        stored = {Counting.TYPED: self.weights, Counting.AHP: self.compared_weights}.get(counting, {})
        return Weighting(counting, {Group.parse(group): weight for group, weight in stored.items()})

    @property
    def rates(self) -> dict[str, Decimal]:
        return {key: Decimal(rate) for key, rate in self.rate_table.items()}

    @property
    def merge_terms(self) -> MergeAssumptions:
        return thaw_terms(self.merge_settings)

    @property
    def merged_at(self) -> dict[Group, int]:
        """The plan at which the gain of the applied actions is measured."""
        return {Group.parse(group): sessions for group, sessions in self.merge_settings.get("judged_by", {}).items()}

    @property
    def shows_merging(self) -> bool:
        return bool(self.mergeable_count or self.merge_settings)

    @property
    def courses(self) -> "models.Manager[SectionRecord]":
        """One record for each planned class: the section that is paid for. `sections` has every record."""
        return self.sections(manager="objects")

    @property
    def records(self) -> SectionQuerySet:
        """Every section. An unsaved semester has none."""
        records = SectionQuerySet(SectionRecord)
        return records.filter(semester=self) if self.pk else records.none()

    def stored_sections(self) -> StoredSections:
        return self.records.stored() if self.pk else StoredSections([], [])

    def load_sections(self) -> list[Section]:
        return self.stored_sections().sections

    def planned_courses(self) -> dict[int, PlannedClass]:
        """As the registrar lists them, each under the id of the section that is paid for."""
        return self.records.planned_courses(self.scheme)

    def load_data(self) -> SemesterData:
        """All that the pipeline needs."""
        return self.data_with(self.stored_sections())

    def data_with(self, stored: StoredSections) -> SemesterData:
        decisions = [one.to_decision() for one in self.merge_decisions.all()] if self.pk else []
        return replace(self._without_sections(), sections=stored.sections, ids=stored.ids, decisions=decisions)

    def load_inputs(self, scenario: ScenarioChanges | None = None) -> Inputs:
        if scenario or self.has_applied_merges():
            return inputs_of(self.load_data(), scenario)
        return self.inputs_after(None)

    def has_applied_merges(self) -> bool:
        return "judged_by" in self.merge_settings and self.merge_decisions.filter(verdict=DecisionKind.APPLIED).exists()

    def inputs_after(self, situation: Situation | None) -> Inputs:
        if situation:
            return situation.after(situation.applied, self.merged_at)
        # Without merges, the full-size sections change nothing, so they are not loaded.
        return self.inputs_with(tuple(self.planned_courses().values()))

    def load_situation(self, teachers: TeacherList | None = None) -> Situation:
        """Without the teachers' list, nobody has least units."""
        return self.load_data().situation(teachers)

    def inputs_with(self, courses: tuple[PlannedClass, ...]) -> Inputs:
        return self._without_sections().with_courses(courses)

    def _without_sections(self) -> SemesterData:
        settings = Inputs(
            courses=(),
            scheme=self.scheme,
            bounds={Group.parse(bound.group): bound.ends for bound in self.bounds.all()} if self.pk else {},
            rules=self.rules,
            weighting=self.weighting,
            full_term_sessions=self.full_term_sessions,
            default_overhead=self.default_overhead,
            fixed_cost=self.fixed_cost,
            currency=self.currency,
            minimums=minimum_sessions(self.rates, self.scheme),
        )
        entries = {name: thaw_teacher(entry) for name, entry in self.teacher_entries.items() if entry}
        return SemesterData((), settings, entries=entries, terms=self.merge_terms, reference=self.merged_at)


class Bound(models.Model):
    """Every group with courses has a row, so that the admin can list it. An empty end takes its default."""

    semester = models.ForeignKey(Semester, models.CASCADE, related_name="bounds", verbose_name=_("semester"))
    group = models.CharField(_("group ID"), max_length=11)
    lower = models.PositiveSmallIntegerField(
        _("minimum sessions"), null=True, blank=True, validators=[AT_MOST_SESSIONS]
    )
    upper = models.PositiveSmallIntegerField(
        _("maximum sessions"), null=True, blank=True, validators=[AT_MOST_SESSIONS]
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["semester", "group"], name="one_bound_per_group")]
        verbose_name = _("bounds of a group")
        verbose_name_plural = _("bounds")

    def __str__(self) -> str:
        return self.semester.scheme.label(Group.parse(self.group)) + f" ({self.group})"

    @property
    def ends(self) -> Bounds:
        return Bounds(self.lower, self.upper)
