from decimal import Decimal
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.analysis.rules_cost import RuleSet
from planning.domain.common.money import format_number, money_to_store, plain
from planning.domain.common.translation import joined
from planning.domain.model import snapshot
from planning.domain.model.inputs import Counting, Inputs, Weighting
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem
from planning.domain.model.scheme import Group
from planning.models.fields import ExactDecimalField, PersonNameField
from planning.models.semesters import Semester
from planning.models.worded import Worded


class Run(Worded):
    """One search for the best plans. Its large parts have tables of their own, so that lists of runs stay quick."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Finished")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    class Kind(models.TextChoices):
        PLANS = "plans"  # Of the semester as it is.
        RECOUNT = "recount"  # The same inputs, with sessions counted another way.
        SCENARIO = "scenario"
        RULES = "rules"
        MERGING = "merging"

    ACTIVE = (State.QUEUED, State.RUNNING)

    semester = models.ForeignKey(Semester, models.CASCADE, related_name="runs", verbose_name=_("semester"))
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.PLANS, editable=False)
    # Which scenario, set of rules or state of merging. Empty for the semester's own plans.
    variant = models.CharField(max_length=100, blank=True)
    title = models.CharField(_("what-if"), max_length=200, blank=True)
    semester_fingerprint = models.CharField(max_length=64)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.QUEUED, db_index=True)
    progress = models.FloatField(_("progress"), default=0)
    attempts = models.PositiveSmallIntegerField(_("attempts"), default=0)
    error = models.TextField(_("error"), blank=True)
    time_limit = models.FloatField(_("time limit in seconds"))
    complete = models.BooleanField(_("complete"), default=False)
    course_count = models.PositiveIntegerField(_("courses"), default=0)
    plan_count = models.PositiveIntegerField(_("plans"), default=0)
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("started by")
    )
    started_by_name = PersonNameField(_("started by"), of="started_by")
    created_at = models.DateTimeField(_("started"), auto_now_add=True)
    sent_at = models.DateTimeField(null=True)
    heard_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(_("finished"), null=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("run")
        verbose_name_plural = _("runs")

    def __str__(self) -> str:
        return gettext("Run %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def failure(self) -> str:
        return self.said("error")

    @property
    def shown_title(self) -> str:
        """A scenario's name is its user's. Our own titles are in the reader's language."""
        if self.kind == self.Kind.RULES:
            return RuleSet(self.variant.partition(":")[2]).label
        return gettext("Before merging") if self.kind == self.Kind.MERGING else self.title

    @property
    def is_what_if(self) -> bool:
        """Its plans cannot be adopted."""
        return self.kind not in (self.Kind.PLANS, self.Kind.RECOUNT)

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def is_done(self) -> bool:
        return self.state == self.State.DONE

    @property
    def is_out_of_date(self) -> bool:
        return self.semester_fingerprint != self.semester.fingerprint


class WrittenOnce(models.Model):
    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise ValueError(f"A stored {type(self).__name__} is never changed")
        super().save(*args, **kwargs)


class RunInputs(WrittenOnce):
    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="inputs")
    frozen = models.JSONField()

    def __str__(self) -> str:
        return str(self.run)

    def thaw(self) -> Inputs:
        return snapshot.thaw(self.frozen)


class RunFront(WrittenOnce):
    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="front")
    groups = models.JSONField()
    session_costs = models.JSONField()  # By group, so that semesters can be compared without their courses.
    sessions = models.JSONField()
    profits = models.JSONField()
    table = models.BinaryField()

    def __str__(self) -> str:
        return str(self.run)

    @classmethod
    def of(cls, run_id: int, front: Front, problem: Problem) -> Self:
        return cls(
            run_id=run_id,
            groups=[group.id for group in front.groups],
            session_costs=[plain(totals.session_cost) for totals in problem.groups],
            sessions=front.sessions,
            profits=[plain(profit) for profit in front.profits],
            table=front.table,
        )

    def thaw(self) -> Front:
        groups = tuple(map(Group.parse, self.groups))
        return Front(
            groups, tuple(self.sessions), tuple(map(Decimal, self.profits)), bytes(self.table), self.run.complete
        )


class StudentPlans(WrittenOnce):
    """For each plan of a run's front, the one that gives students most for the same money."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="student_plans")
    table = models.BinaryField()
    taught_table = models.BinaryField(default=b"")  # The same for sessions taught. Empty in runs up to 1.1.1.

    def __str__(self) -> str:
        return str(self.run)


class Adoption(WrittenOnce):
    """A semester's latest adoption is the one in force."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="adoptions", verbose_name=_("run"))
    sessions = models.PositiveBigIntegerField(_("sessions"))
    profit = ExactDecimalField(_("profit"))
    plan = models.JSONField(_("sessions by group"))
    typed = models.BooleanField(_("typed in"), default=False)  # Its total then names no plan of the run's front.
    # As they were in the run, whatever the semester says later.
    currency = models.CharField(_("currency"), max_length=12, blank=True)
    counting = models.CharField(_("sessions are counted by"), max_length=10)
    profit_range = models.JSONField(null=True, editable=False)  # As it was forecast then, if it was.
    note = models.TextField(_("note"), blank=True)
    adopted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("adopted by")
    )
    adopted_by_name = PersonNameField(_("adopted by"), of="adopted_by")
    adopted_at = models.DateTimeField(_("adopted"), auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("adoption")
        verbose_name_plural = _("adoptions")

    def __str__(self) -> str:
        return f"{self.run.semester}: {self.sessions} {self.unit}"

    def to_plan(self) -> Plan:
        by_group = {Group.parse(group): sessions for group, sessions in self.plan.items()}
        return Plan(self.sessions, self.profit, by_group, self.typed)

    @property
    def ref(self) -> int | str:
        """What names its plan in an address."""
        return self.to_plan().ref

    @property
    def summary(self) -> str:
        return joined(
            "", [format_number(self.sessions), " ", self.unit, ", ", money_to_store(self.profit, self.currency)]
        )

    @property
    def unit(self) -> str:
        return Weighting(Counting(self.counting)).unit(self.sessions)
