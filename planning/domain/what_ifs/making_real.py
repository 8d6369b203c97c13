"""What must be stored so that a scenario's values hold when the sections are next filled in."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from planning.domain.classes.filling import fill_in
from planning.domain.classes.sections import Section
from planning.domain.common.checks import check_amount
from planning.domain.common.money import exact
from planning.domain.model.rates import Rates, rate_key
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import TeacherList
from planning.domain.what_ifs.scenarios import ScenarioChanges


@exact
def changed_rates(rates: Rates, scheme: Scheme, scenario: ScenarioChanges) -> dict[str, Decimal]:
    """A fee in the table is for all degrees, so a change for one degree leaves it as it is."""
    changed = dict(rates)
    for group in scheme.groups():
        fee, _wage = scenario.factors(None, group.category)
        _fee, wage = scenario.factors(group.degree, group.category)
        for key, factor in ((rate_key("fee", group), fee), (rate_key("wage", group), wage)):
            if key in rates and factor != 1:
                changed[key] = check_amount(rates[key] * factor)
    return changed


def holding_values(sections: Sequence[Section], scheme: Scheme, rates: Rates, teachers: TeacherList) -> list[Section]:
    """A fee or a wage stops following the rate table and the teachers' list where they would give another."""

    def held(section: Section, filled: Section) -> Section:
        own = {name for name in ("fee", "wage") if getattr(section, name) != getattr(filled, name)}
        if not own:
            return section
        return replace(section, from_rates=section.from_rates - own, from_teachers=section.from_teachers - own)

    return list(map(held, sections, fill_in(sections, scheme, rates, teachers)))
