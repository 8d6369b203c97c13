from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.domain.merging.decisions import DecisionKind
from planning.domain.model.snapshot import fingerprint
from planning.domain.what_ifs.scenarios import ScenarioChanges
from planning.models.semesters import Semester
from planning.models.stored import SECTION_COLUMNS


class Scenario(models.Model):
    semester = models.ForeignKey(Semester, models.CASCADE, related_name="scenarios", verbose_name=_("semester"))
    name = models.CharField(_("name"), max_length=100)
    definition = models.JSONField(_("changes"), default=dict)
    # Once promoted, its changes are in the records and must not be applied on top of them.
    promoted_at = models.DateTimeField(_("promoted"), null=True, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("scenario")
        verbose_name_plural = _("scenarios")

    def __str__(self) -> str:
        return self.name

    @property
    def changes(self) -> ScenarioChanges:
        return ScenarioChanges.from_json(self.definition)

    @property
    def description(self) -> list[str]:
        return self.changes.describe(self.semester.scheme, self.semester.currency)

    @property
    def variant_prefix(self) -> str:
        return f"scenario:{self.pk}:"

    @property
    def variant(self) -> str:
        """The key of its runs. A scenario can make a full-size class small, so the key also covers such classes."""
        state = {"changes": self.definition, "semester": self._unplanned_state()}
        return self.variant_prefix + fingerprint(state if self._differs_from_1_1 else self.definition)[:16]

    @property
    def earlier_variant(self) -> str:
        """Names the runs that releases up to 1.1 made of it."""
        return self.variant_prefix + fingerprint(self.definition)[:16]

    @property
    def _differs_from_1_1(self) -> bool:
        """Those releases changed the small classes only, and did so after merging."""
        return self.changes.resizes or bool(self.semester.merged_count)

    def _unplanned_state(self) -> str:
        if not self.changes.resizes:
            return ""
        semester = self.semester
        sections = semester.records.order_by("pk").values_list(*SECTION_COLUMNS)
        applied = semester.merge_decisions.filter(verdict=DecisionKind.APPLIED).values_list("mover", "host")
        return repr([list(sections), list(applied), semester.rates, semester.merge_terms])
