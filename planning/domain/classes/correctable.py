"""What a person can correct in a section, and those values as JSON."""

import json
from collections.abc import Mapping
from dataclasses import fields, replace
from decimal import Decimal
from typing import Any

from planning.domain.classes.sections import Meeting, Section
from planning.domain.common.money import plain

# Each name leads to the fields of `Section` that change together. Where it is also a `Field`, a listing may give it.
CORRECTABLE: dict[str, tuple[str, ...]] = {
    "name": ("name",),
    "section": ("section_id",),
    "teacher": ("teacher",),
    "students": ("students",),
    "units": ("units",),
    "degree": ("degree",),
    "category": ("category",),
    "sessions": ("sessions",),
    "fee": ("fee",),
    "wage": ("wage",),
    "overhead": ("overhead",),
    "code": ("code",),
    "capacity": ("capacity",),
    "department": ("department",),
    "kind": ("kind",),
    "keep": ("keep",),
    "level": ("level",),
    "contract": ("contract",),
    "restriction": ("restriction",),
    "meetings": ("meetings",),
    "joined": ("joined", "apart"),
    "exception": ("own_sessions", "own_reason"),
}
MONEY = ("fee", "wage", "overhead")
OF_A_TEACHER = ("degree", "wage", "contract")

# The fields of one entry of CORRECTABLE, and where they apply the three keys below.
Value = dict[str, Any]
FOLLOWS = "follows"  # What gives the value in the listing's place: any of RATES, TEACHERS and FOR_ALL.
UNREADABLE = "unreadable"  # The text of a cell that could not be read.
NEW_TEACHER = "new_teacher"  # Whose entry gives the value now, until a person has chosen between it and the correction.
RATES, TEACHERS, FOR_ALL = "rates", "teachers", "all"

_AMOUNTS = {field.name for field in fields(Section) if field.type in (Decimal, Decimal | None)}
_SETS = {field.name for field in fields(Section) if field.type == frozenset[str]}


def _to_json(name: str, value: Any) -> Any:
    if name in _AMOUNTS:
        return None if value is None else plain(Decimal(value))
    if name in _SETS:
        return sorted(value)
    return [list(meeting) for meeting in value] if name == "meetings" else value


def _from_json(name: str, value: Any) -> Any:
    if name in _AMOUNTS:
        return None if value is None else Decimal(value)
    if name in _SETS:
        return frozenset(value)
    return tuple(Meeting(*parts) for parts in value) if name == "meetings" else value


def section_to_json(section: Section) -> Value:
    return {field.name: _to_json(field.name, getattr(section, field.name)) for field in fields(Section)}


def section_from_json(data: Mapping[str, Any]) -> Section:
    return Section(**{name: _from_json(name, value) for name, value in data.items() if name != UNREADABLE})


def parts_of(value: Value, name: str) -> dict[str, Any]:
    """As the fields of a section have them."""
    return {part: _from_json(part, value[part]) for part in CORRECTABLE[name]}


def value_of(section: Section, name: str) -> Value:
    """The section's own value: the one that it has before the rate table and the teachers' list fill it in."""
    value = {part: _to_json(part, getattr(section, part)) for part in CORRECTABLE[name]}
    sources = ((RATES, section.from_rates), (TEACHERS, section.from_teachers), (FOR_ALL, section.for_all.split()))
    if follows := [source for source, names in sources if name in names]:
        own = json.loads(section.unlisted or "{}").get(name, value[name]) if TEACHERS in follows else value[name]
        value |= {name: None if RATES in follows else _to_json(name, own), FOLLOWS: follows}
    return value


def follows_teacher(name: str, value: Value) -> bool:
    return TEACHERS in value.get(FOLLOWS, ()) or (name == "contract" and not value.get(name))


def settled(value: Value) -> Value:
    return {key: part for key, part in value.items() if key != NEW_TEACHER}


def with_value(section: Section, name: str, value: Value) -> Section:
    """Follow with `fill_in`, if the value follows the rate table or the teachers' list."""
    follows, changes = value.get(FOLLOWS, ()), parts_of(value, name)
    if RATES in follows:
        del changes[name]
    if section.unlisted:
        set_aside = {other: own for other, own in json.loads(section.unlisted).items() if other != name}
        changes["unlisted"] = json.dumps(set_aside) if set_aside else ""

    def noted(names: frozenset[str], source: str) -> frozenset[str]:
        return names ^ {name} if (name in names) != (source in follows) else names

    return replace(
        section,
        from_rates=noted(section.from_rates, RATES),
        from_teachers=noted(section.from_teachers, TEACHERS),
        for_all=" ".join(sorted(noted(frozenset(section.for_all.split()), FOR_ALL))),
        **changes,
    )


def differing(one: Section, other: Section) -> list[str]:
    """The names of CORRECTABLE in which the sections' own values differ."""
    followed = (one.from_rates ^ other.from_rates) | (one.from_teachers ^ other.from_teachers)
    return [
        name
        for name, parts in CORRECTABLE.items()
        if (name in followed or any(getattr(one, part) != getattr(other, part) for part in parts))
        and value_of(one, name) != value_of(other, name)
    ]


def same_value(one: Value, other: Value) -> bool:
    """Whatever they follow. UNREADABLE counts only if both have it, since a stored section does not keep it."""
    return all(one[key] == other[key] for key in (one.keys() & other.keys()) - {FOLLOWS})


def as_typed(before: Section, after: Section, filled: Section) -> Section:
    """`after`, in which a changed value stops following its source, unless `filled` shows that the source gives it."""
    for name in after.from_rates | after.from_teachers | set(after.for_all.split()):
        typed = getattr(after, name)
        newly = name in (after.from_rates - before.from_rates) | (after.from_teachers - before.from_teachers)
        if newly or typed == getattr(before, name) or (typed is None and name in after.from_rates):
            continue
        if typed != getattr(filled, name):
            after = with_value(after, name, {name: _to_json(name, typed)})
    return after


def without_filling(before: Section, after: Section) -> Section:
    """`after`, with the own values of `before` wherever it follows something. `fill_in` then shows what those give."""
    for name in after.from_rates | after.from_teachers | set(after.for_all.split()):
        after = with_value(after, name, value_of(after, name) | {name: value_of(before, name)[name]})
    return after
