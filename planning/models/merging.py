"""What was decided about merging, laid over the registrar's data, and the fronts that were found."""

from decimal import Decimal
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.identity import Identity
from planning.domain.common.money import plain
from planning.domain.merging.decisions import Decision, DecisionKind
from planning.domain.merging.fronts import MergeFront
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Group
from planning.models.runs import Run, WrittenOnce


class MergeDecision(models.Model):
    """It holds its sections' identities, not links: an upload may remove them, and it must then say so."""

    semester = models.ForeignKey("planning.Semester", models.CASCADE, related_name="merge_decisions")
    verdict = models.CharField(max_length=10)
    mover = models.JSONField()
    host = models.JSONField(null=True)  # Null if the class closes.
    department = models.TextField(default="")
    judged_by = models.JSONField(null=True)  # Of an applied one: the reference plan, for when later ones are undone.

    class Meta:
        ordering = ["pk"]
        verbose_name = _("decision about merging")
        verbose_name_plural = _("decisions about merging")

    def __str__(self) -> str:
        return self.to_decision().mover.name

    def to_decision(self) -> Decision:
        host = Identity.from_json(self.host) if self.host else None
        return Decision(self.pk, DecisionKind(self.verdict), Identity.from_json(self.mover), host, self.department)


class RunMerges(WrittenOnce):
    """A merging run's front. The run's front of sessions is that of the semester before any merging."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="merges")
    reference = models.JSONField()
    movers = models.JSONField()
    students = models.JSONField()
    gains = models.JSONField()
    table = models.BinaryField()
    complete = models.BooleanField()
    proven_up_to = models.PositiveIntegerField(default=0)
    keeping_costs = models.JSONField()  # Only release 1.1 stored any. Now a cost is worked out when it is asked for.

    def __str__(self) -> str:
        return str(self.run)

    @classmethod
    def of(cls, run_id: int, front: MergeFront, reference: Plan) -> Self:
        return cls(
            run_id=run_id,
            reference=reference.by_id(),
            movers=front.movers,
            students=front.students,
            gains=list(map(plain, front.gains)),
            table=front.table,
            complete=front.complete,
            proven_up_to=front.proven_up_to,
            keeping_costs=[[kept, plain(cost)] for kept, cost in front.keeping_costs.items()],
        )

    def sessions(self) -> dict[Group, int]:
        return {Group.parse(group): sessions for group, sessions in self.reference.items()}

    def thaw(self) -> MergeFront:
        costs = {kept: Decimal(cost) for kept, cost in self.keeping_costs}
        gains = tuple(map(Decimal, self.gains))
        movers, students = tuple(self.movers), tuple(self.students)
        return MergeFront(movers, students, gains, bytes(self.table), self.complete, costs, self.proven_up_to)
