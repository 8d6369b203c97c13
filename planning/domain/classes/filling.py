"""What a listing lacks, taken from the teachers' list and else from the rate table."""

import json
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from planning.domain.classes.forming import band_of_class
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.common.money import plain
from planning.domain.model.rates import Rates, rate_key
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import TeacherList


def fill_in(sections: Sequence[Section], scheme: Scheme, rates: Rates, teachers: TeacherList) -> list[Section]:
    """The same sections in the same order. A value whose rate is not set becomes None."""
    sections = filled = [_with_contract(section, teachers) for section in sections]
    if not any(one.from_rates or one.unlisted or (one.from_teachers and teachers) for one in sections):
        return filled
    for positions in taught_together(sections):
        members = [sections[position] for position in positions]
        if scheme.minimum_sizes and len(members) > 1:
            # The band depends on the level of the section that is paid for, and so on the wages.
            members = [_filled(section, None, scheme, rates, teachers) for section in members]
        band = band_of_class(members, scheme)
        for position in positions:
            section = sections[position]
            if section.from_rates or section.unlisted or (section.from_teachers and teachers):
                filled[position] = _filled(section, band, scheme, rates, teachers)
    return filled


def _with_contract(section: Section, teachers: TeacherList) -> Section:
    salaried = teachers.has_salaried and teachers.is_salaried(section.teacher)
    return section if section.teacher_salaried == salaried else replace(section, teacher_salaried=salaried)


def _filled(section: Section, band: int | None, scheme: Scheme, rates: Rates, teachers: TeacherList) -> Section:
    found: dict[str, Any] = {}
    if teacher := teachers.find(section.teacher):
        listed = {"degree": teacher.degree_in(scheme), "wage": teacher.wage}
        found = {name: listed[name] for name in section.from_teachers if listed[name] is not None}
    if found or section.unlisted:
        unlisted = _unlisted(section)
        set_aside = {name: unlisted[name] for name in sorted(found.keys() & unlisted.keys())}
        found = unlisted | found | {"unlisted": json.dumps(set_aside, default=plain) if set_aside else ""}
    # No rate has a 0 in its key, so a rate that depends on something unknown is not found.
    group = Group(band or 0, found.get("degree", section.degree) or 0, section.category or 0)
    for kind in section.from_rates - found.keys():
        rate = rates.get(rate_key(kind, group))
        found[kind] = int(rate) if kind == "sessions" and rate is not None else rate
    return replace(section, **found) if any(getattr(section, name) != found[name] for name in found) else section


def _unlisted(section: Section) -> dict[str, Any]:
    """The section's values without the teachers' list, except those that follow the rate table."""
    set_aside = json.loads(section.unlisted) if section.unlisted else {}
    if set_aside.get("wage") is not None:
        set_aside["wage"] = Decimal(set_aside["wage"])
    return {name: set_aside.get(name, getattr(section, name)) for name in section.from_teachers - section.from_rates}
