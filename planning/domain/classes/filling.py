"""What a listing lacks, taken from the teachers' list and else from the rate table."""

import json
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.classes.teachers import TeacherList
from planning.domain.money import plain
from planning.domain.rates import Rates, rate_key
from planning.domain.scheme import Group, Scheme


def fill_in(sections: Sequence[Section], scheme: Scheme, rates: Rates, teachers: TeacherList) -> list[Section]:
    """The same sections in the same order. A value whose rate is not set becomes None."""
    filled = list(sections)
    if not any(one.from_rates or one.unlisted or (one.from_teachers and teachers) for one in sections):
        return filled
    for positions in taught_together(sections):
        band = scheme.band_of(sum(sections[position].students for position in positions))
        for position in positions:
            section = sections[position]
            if section.from_rates or section.unlisted or (section.from_teachers and teachers):
                filled[position] = _filled(section, band, scheme, rates, teachers)
    return filled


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
    """What the section would have without the list, such as a value for all. The rate table speaks for itself."""
    set_aside = json.loads(section.unlisted) if section.unlisted else {}
    if set_aside.get("wage") is not None:
        set_aside["wage"] = Decimal(set_aside["wage"])
    return {name: set_aside.get(name, getattr(section, name)) for name in section.from_teachers - section.from_rates}
