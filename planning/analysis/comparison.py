"""Two models compared over several instances: Tables 8 and 9 of the paper."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from planning.analysis.anova import SIGNIFICANCE, Anova, two_way_anova
from planning.analysis.indicators import Indicators, Point, indicator_help, indicators
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _

Key = tuple[str, str]  # Instance and model.


def models_of(fronts: Iterable[Key]) -> list[str]:
    models = list(dict.fromkeys(model for _instance, model in fronts))
    if len(models) > 2:
        raise PlanningError(
            _("Two models are compared at a time, but the column “model” names %(count)d: %(models)s.")
            % {"count": len(models), "models": ", ".join(models[:10])}
        )
    return sorted(models)


def indicators_by_front(fronts: Mapping[Key, Sequence[Point]]) -> dict[Key, Indicators]:
    models = models_of(fronts)
    partner = dict(zip(models, reversed(models), strict=True)) if len(models) == 2 else {}
    return {
        (instance, model): indicators(points, fronts.get((instance, partner[model])) if partner else None)
        for (instance, model), points in fronts.items()
    }


def pairs_of(found: Mapping[Key, Indicators]) -> list[tuple[Indicators, Indicators]]:
    """The instances that have both models."""
    models = models_of(found)
    return [
        (first, found[instance, models[1]])
        for (instance, model), first in found.items()
        if model == models[0] and first.coverage is not None
    ]


def anova_by_indicator(pairs: Sequence[tuple[Indicators, Indicators]]) -> dict[str, Anova | None]:
    tables = {}
    for name in indicator_help():
        values = ([getattr(side, name) for side in pair] for pair in pairs)
        tables[name] = two_way_anova([pair for pair in values if None not in pair])
    return tables


def verdict(anova: Anova | None, first: str, second: str) -> str:
    """`first` and `second` name the models, in words that can follow “higher”."""
    if anova is None:
        return _("The test needs this figure for both sides in at least two semesters.")
    words = {"side": second if anova.mean_difference > 0 else first}
    if anova.model.p is None:
        if not anova.mean_difference:
            return _("It is the same on both sides in every semester, so there is nothing to test.")
        return _("It is higher %(side)s, by the very same amount in every semester, so no test is needed.") % words
    words["p"] = "p < 0.001" if anova.model.p < 0.001 else f"p = {format_number(Fraction(anova.model.p), 3)}"
    if anova.model.p < SIGNIFICANCE:
        return _("It is higher %(side)s, by more than chance would explain (%(p)s).") % words
    return _("The difference is no more than chance could explain (%(p)s).") % words
