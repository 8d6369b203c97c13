"""Running semesters with and without their rules, and gathering the results."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from planning.analysis.rules_cost import RuleSet, costs_of_rules
from planning.analysis.study import SemesterStudy, Study, TrendPoint
from planning.domain.common.money import currency_name
from planning.domain.common.translation import gettext as _
from planning.domain.model.plans import Front
from planning.domain.model.snapshot import fingerprint
from planning.models import Run, Semester, User
from planning.services.plans.runs import Variant, current_runs, request_variants
from planning.services.what_ifs.trend import trend_of

COMPARED = (RuleSet.BOTH, RuleSet.NONE)
_PREFIX = "rules:"


def run_rule_sets(*, semester: Semester, rule_sets: Iterable[RuleSet], user: User) -> list[Run]:
    variants = {_PREFIX + rules: Variant(rules.label, rules.apply, Run.Kind.RULES) for rules in rule_sets}
    return request_variants(semester=semester, variants=variants, user=user)


def rule_runs(semesters: Sequence[Semester], rule_sets: Iterable[RuleSet]) -> dict[int, dict[RuleSet, Run]]:
    """By semester id: the latest runs that match the semester as it is now."""
    found: dict[int, dict[RuleSet, Run]] = {semester.pk: {} for semester in semesters}
    runs = current_runs().filter(semester__in=found, variant__in=[_PREFIX + rules for rules in rule_sets])
    for run in runs.select_related("front").order_by("pk"):
        found[run.semester_id][RuleSet(run.variant.removeprefix(_PREFIX))] = run
    return found


def complete_fronts(runs: dict[RuleSet, Run]) -> dict[RuleSet, Front]:
    """A partial front would blame the rules for plans that were merely not found."""
    return {rules: runs[rules].front.thaw() for rules in RuleSet if rules in runs and runs[rules].complete}


def why_missing(runs: dict[RuleSet, Run], rule_sets: Iterable[RuleSet]) -> list[str]:
    """The reasons that running again will not simply cure."""
    reasons = []
    for rules in rule_sets:
        if (run := runs.get(rules)) and (run.error or (run.is_done and not run.complete)):
            reasons.append(f"{rules.label}: {run.failure or _('Time ran out before every plan was found.')}")
    return reasons


@dataclass
class Cohort:
    """Semesters whose amounts and groups mean the same."""

    key: str
    semesters: list[Semester] = field(default_factory=list)

    @property
    def first(self) -> Semester:
        return self.semesters[0]

    @property
    def label(self) -> str:
        first = self.first
        parts = [
            _("The example") if first.is_example else _("Like “%(name)s”") % {"name": first.name},
            currency_name(first.currency),
        ]
        return f"{', '.join(filter(None, parts))} ({len(self.semesters)})"


def cohorts() -> list[Cohort]:
    """The institute's own before the example, and the larger first."""
    members = defaultdict(list)
    for semester in Semester.objects.filter(course_count__gt=0):
        traits = [semester.currency, semester.scheme.to_json(), semester.counting, semester.is_example]
        members[fingerprint({"traits": traits})[:12]].append(semester)
    found = (Cohort(key, semesters) for key, semesters in members.items())
    return sorted(found, key=lambda cohort: (cohort.first.is_example, -len(cohort.semesters)))


@dataclass(frozen=True)
class Findings:
    study: Study
    runs: list[Run]
    left_out: list[tuple[Semester, list[str]]]
    trend: list[TrendPoint]
    off_trend: list[Semester] = field(default_factory=list)


def findings_of(cohort: Cohort) -> Findings:
    runs = rule_runs(cohort.semesters, COMPARED)
    studied, left_out, under_own_rules = [], [], {}
    for semester in cohort.semesters:
        own = runs[semester.pk]
        fronts = complete_fronts(own)
        if len(fronts) == len(COMPARED):
            costs = zip(fronts[RuleSet.BOTH].groups, map(Decimal, own[RuleSet.BOTH].front.session_costs), strict=True)
            studied.append(SemesterStudy(semester.name, costs_of_rules(fronts)[RuleSet.BOTH], dict(costs)))
        else:
            left_out.append((semester, why_missing(own, COMPARED)))
        own_rules = {(True, True): RuleSet.BOTH, (False, False): RuleSet.NONE}.get(
            (semester.size_rule, semester.degree_rule)
        )
        if own_rules and own_rules in fronts:
            under_own_rules[semester.pk] = fronts[own_rules]
    every_run = [run for own in runs.values() for run in own.values()]
    return Findings(Study(studied), every_run, left_out, *trend_of(cohort.semesters, under_own_rules))
