"""A semester's sections, whether or not their classes are planned."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.departments import Scope, in_order
from planning.domain.classes.forming import Standing
from planning.domain.classes.sections import Meeting, Section, is_salaried
from planning.domain.common.limits import MAX_NAME_LENGTH, MAX_SESSIONS
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Contract
from planning.models.fields import ExactDecimalField
from planning.models.stored import (
    CONTRACT_AND_MINIMUM,
    COURSE_VALUES,
    SECTION_COLUMNS,
    StoredSections,
    course_from_values,
    section_from_row,
)

AT_MOST_SESSIONS = MaxValueValidator(MAX_SESSIONS)
# Whatever else is in such a section's class is tied too.
TIED = ~models.Q(together="", joined="")
_UNUSUAL = TIED | models.Q(own_sessions__isnull=False)
_COURSE_COLUMNS = (*COURSE_VALUES, "section_id", "department", *CONTRACT_AND_MINIMUM)
_FEW_ROWS = 1000


def streamed(rows: "models.QuerySet[SectionRecord, tuple[Any, ...]]") -> Iterable[tuple[Any, ...]]:
    """Many rows are not held all at once. Few are, since PostgreSQL's cursor takes four round trips."""
    first = list(rows[: _FEW_ROWS + 1])
    return first if len(first) <= _FEW_ROWS else rows.iterator()


class SectionQuerySet(models.QuerySet["SectionRecord"]):
    def stored(self) -> StoredSections:
        return StoredSections.from_rows(streamed(self.order_by("pk").values_list("pk", *SECTION_COLUMNS)))

    def by_class(self) -> dict[int, dict[int, Section]]:
        """The sections by id, under the id of their class's lead."""
        classes: dict[int, dict[int, Section]] = {}
        for row in streamed(self.order_by("pk").values_list("pk", "part_of", *SECTION_COLUMNS)):
            classes.setdefault(row[1] or row[0], {})[row[0]] = section_from_row(row[2:])
        return classes

    def in_planned_classes(self) -> Self:
        return self.filter(standing=Standing.PLANNED)

    def arranged_by_hand(self) -> Self:
        """Only for released programs. It cannot move to compat, since managers copy it when they are made."""
        return self.exclude(joined="", apart=False)

    def excepted(self) -> Self:
        return self.exclude(own_sessions=None)

    def of_class(self, lead_id: int) -> Self:
        return self.filter(models.Q(pk=lead_id) | models.Q(part_of=lead_id))

    def within(self, scope: Scope) -> Self:
        """The sections of the classes that belong to these departments, whichever department lists each section."""
        if scope.departments is None:
            return self
        leads = SectionRecord.all_sections.filter(pk=models.OuterRef("part_of"), department__in=scope.departments)
        return self.filter(models.Q(part_of=None, department__in=scope.departments) | models.Exists(leads))

    def departments(self) -> list[str]:
        """Those that these classes belong to."""
        return in_order(self.filter(part_of=None).order_by().values_list("department", flat=True).distinct())

    def planned_courses(self, scheme: Scheme) -> dict[int, PlannedClass]:
        """Of one semester, each under the id of the section that is paid for."""
        planned = self.in_planned_classes()
        any_unusual = planned.filter(_UNUSUAL).exists()
        if any_unusual and planned.filter(TIED).exists():
            stored = planned.stored()
            return {stored.ids[taught.lead]: taught.course for taught in stored.classes(scheme) if taught.course}
        # Each section is a class, and forming them would take several times as long.
        rows = planned.order_by("pk").values_list("pk", *_COURSE_COLUMNS)
        courses = {row[0]: course_from_values(scheme, row[1:]) for row in streamed(rows)}
        if any_unusual:
            for pk, sessions, reason in planned.excepted().values_list("pk", "own_sessions", "own_reason"):
                courses[pk] = replace(courses[pk], own_sessions=sessions, own_reason=reason)
        return courses


class PlannedManager(models.Manager["SectionRecord"]):
    def get_queryset(self) -> models.QuerySet["SectionRecord"]:
        return super().get_queryset().filter(standing=Standing.PLANNED, part_of=None)


class CourseRecord(models.Model):
    """One section. Only those that earn in a planned class are sure to have a degree, a category and amounts."""

    semester = models.ForeignKey(
        "planning.Semester",
        models.CASCADE,
        related_name="sections",
        related_query_name="courses",
        verbose_name=_("semester"),
    )
    name = models.CharField(_("course"), max_length=MAX_NAME_LENGTH, blank=True)
    teacher = models.CharField(_("teacher"), max_length=MAX_NAME_LENGTH, blank=True)
    units = ExactDecimalField(_("units"), null=True, blank=True)
    students = models.PositiveIntegerField(_("students"))
    degree = models.PositiveSmallIntegerField(_("teacher's degree"), null=True, blank=True)
    category = models.PositiveSmallIntegerField(_("category"), null=True, blank=True)
    sessions = models.PositiveSmallIntegerField(
        _("approved sessions"),
        null=True,
        blank=True,
        validators=[AT_MOST_SESSIONS],
        help_text=_("The fewest that this course may get."),
    )
    fee = ExactDecimalField(_("fee"), null=True, blank=True, help_text=_("What one student pays for one unit."))
    wage = ExactDecimalField(
        _("wage"), null=True, blank=True, help_text=_("What the teacher is paid for one unit in one session.")
    )
    overhead = ExactDecimalField(
        _("overhead"), null=True, blank=True, help_text=_("A share of income, such as 20%. Empty takes the default.")
    )
    fee_from_rates = models.BooleanField(_("take the fee from the rate table"), default=False)
    wage_from_rates = models.BooleanField(_("take the wage from the rate table"), default=False)
    sessions_from_rates = models.BooleanField(_("take the sessions from the rate table"), default=False)
    degree_from_teachers = models.BooleanField(_("take the degree from the teachers' list"), default=False)
    wage_from_teachers = models.BooleanField(_("take the wage from the teachers' list"), default=False)
    section_id = models.TextField(
        _("section ID"), blank=True, default="", help_text=_("Such as a CRN. It finds the section in the next upload.")
    )
    code = models.TextField(_("code"), blank=True, default="", help_text=_("The same for all sections of one course."))
    capacity = models.PositiveBigIntegerField(
        _("capacity"), null=True, blank=True, help_text=_("The most students that it can take.")
    )
    department = models.TextField(_("department"), blank=True, default="")
    kind = models.TextField(_("kind"), blank=True, default="", help_text=_("Such as lecture, laboratory or seminar."))
    keep = models.TextField(_("reason to keep"), blank=True, default="")
    meetings = models.JSONField(_("meetings"), null=True, editable=False)
    together = models.TextField(_("listed together"), default="", editable=False)
    joined = models.TextField(_("joined by hand"), default="", editable=False)
    apart = models.BooleanField(_("split off by hand"), default=False, editable=False)
    unlisted = models.TextField(default="", editable=False)
    own_sessions = models.PositiveSmallIntegerField(_("own sessions"), null=True, editable=False)
    own_reason = models.TextField(_("reason for its own sessions"), default="", editable=False)
    for_all = models.TextField(default="", editable=False)
    level = models.TextField(
        _("level"), blank=True, default="", help_text=_("Such as Graduate. A level may have its own minimum size.")
    )
    contract = models.CharField(
        _("contract"),
        max_length=12,
        blank=True,
        default="",
        choices=[(Contract.PER_SESSION.value, _("Per session")), (Contract.SALARIED.value, _("Salaried"))],
    )
    teacher_salaried = models.BooleanField(default=False, editable=False)
    restriction = models.TextField(_("restriction"), blank=True, default="", help_text=_("Who may enrol."))
    # Derived after every edit, so that the planned classes are found without forming all of them.
    standing = models.CharField(_("standing"), max_length=20, default=Standing.PLANNED.value, editable=False)
    part_of = models.BigIntegerField(null=True, editable=False)  # The id of its class's lead, unless that is itself.
    class_size = models.PositiveIntegerField(null=True, editable=False)  # Only in a class of several sections.
    minimum = models.PositiveIntegerField(null=True, editable=False)  # The minimum size of its class's level.

    all_sections = SectionQuerySet.as_manager()
    objects = PlannedManager()  # As in 1.0.0: one record for each planned class.

    class Meta:
        ordering = ["pk"]
        verbose_name = _("course")
        verbose_name_plural = _("courses")

    def __str__(self) -> str:
        return self.name or gettext("Unnamed course")

    @property
    def lead_id(self) -> int:
        return self.part_of or self.pk

    @property
    def salaried(self) -> bool:
        return is_salaried(self.contract, self.teacher_salaried)

    @property
    def meeting_lines(self) -> list[str]:
        meetings = (Meeting(*parts) for parts in self.meetings or ())
        lines = (" · ".join(filter(None, (meeting.when, meeting.room))) for meeting in meetings)
        return list(dict.fromkeys(filter(None, lines)))

    def to_section(self) -> Section:
        return section_from_row(tuple(getattr(self, name) for name in SECTION_COLUMNS))

    def to_course(self, scheme: Scheme) -> PlannedClass:
        """The planned class that this section is, or is part of."""
        if self.class_size is not None:
            return self.semester.records.planned_courses(scheme)[self.lead_id]
        course = course_from_values(scheme, tuple(getattr(self, name) for name in _COURSE_COLUMNS))
        return replace(course, own_sessions=self.own_sessions, own_reason=self.own_reason)


# Django makes the table's name, the admin's addresses and a backup's file from the class's name, so that one stays.
SectionRecord = CourseRecord
