"""The stored form of a run's inputs. Every later release must read every format written here."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from decimal import Decimal
from functools import cache
from typing import Any

from planning.domain.classes.teachers import Teacher
from planning.domain.courses import Course, CourseSection
from planning.domain.errors import PlanningError
from planning.domain.inputs import Bounds, Counting, Inputs, Rules, Weighting
from planning.domain.merging.records import Applied, Merge, Party
from planning.domain.money import plain
from planning.domain.scheme import Group, Scheme
from planning.domain.text import gettext as _

FORMAT = 2


def freeze(inputs: Inputs) -> dict[str, Any]:
    # Most amounts repeat, and sharing their texts keeps a large semester quick and small.
    as_text = cache(plain)
    additions = {key: value for key, value in _freeze_additions(inputs, as_text).items() if value}
    return {
        # Inputs that use nothing new keep the form, and so the fingerprint, that 1.0.0 gave them.
        "format": FORMAT if additions else 1,
        **additions,
        "scheme": inputs.scheme.to_json(),
        "courses": [_freeze_course(course, as_text) for course in inputs.courses],
        "bounds": {group.id: list(bounds) for group, bounds in inputs.bounds.items() if bounds != Bounds()},
        "rules": asdict(inputs.rules),
        "counting": inputs.weighting.counting.value,
        "weights": {group.id: weight for group, weight in inputs.weighting.by_group.items()},
        "full_term_sessions": inputs.full_term_sessions,
        "default_overhead": plain(inputs.default_overhead),
        "fixed_cost": plain(inputs.fixed_cost),
        "currency": inputs.currency,
    }


def thaw(frozen: dict[str, Any]) -> Inputs:
    if frozen["format"] > FORMAT:
        raise PlanningError(_("This result was stored by a newer version of cvpweb. Upgrade to open it."))
    details = frozen.get("classes") or [()] * len(frozen["courses"])
    courses = [_thaw_course(row, *more) for row, more in zip(frozen["courses"], details, strict=True)]
    for position, sessions, reason in frozen.get("exceptions", ()):
        courses[position] = replace(courses[position], own_sessions=sessions, own_reason=reason)
    return Inputs(
        courses=tuple(courses),
        scheme=Scheme.from_json(frozen["scheme"]),
        bounds={Group.parse(group): Bounds(*ends) for group, ends in frozen["bounds"].items()},
        rules=Rules(**frozen["rules"]),
        weighting=Weighting(
            Counting(frozen["counting"]), {Group.parse(group): weight for group, weight in frozen["weights"].items()}
        ),
        full_term_sessions=frozen["full_term_sessions"],
        default_overhead=Decimal(frozen["default_overhead"]),
        fixed_cost=Decimal(frozen["fixed_cost"]),
        currency=frozen["currency"],
        teachers=tuple(map(thaw_teacher, frozen.get("teachers", ()))),
        applied=Applied(
            tuple(map(_thaw_merge, frozen.get("merges", ()))),
            tuple(replace(_thaw_course(row, *more), own_sessions=own) for row, more, own in frozen.get("carried", ())),
        ),
    )


def fingerprint(frozen: dict[str, Any]) -> str:
    """Equal for equal inputs, so undoing an edit makes a result current again."""
    return hashlib.sha256(json.dumps(frozen, sort_keys=True).encode()).hexdigest()


def freeze_teacher(teacher: Teacher) -> list[str | None]:
    amounts = (None if amount is None else plain(amount) for amount in (teacher.wage, teacher.least_units))
    return [teacher.name, teacher.degree, *amounts]


def thaw_teacher(row: Sequence[Any]) -> Teacher:
    name, degree, wage, least_units = row
    return Teacher(name, degree, _amount(wage), _amount(least_units))


def _freeze_course(course: Course, as_text: Callable[[Decimal], str]) -> list[Any]:
    return [
        course.name,
        list(course.group),
        as_text(course.units),
        course.students,
        course.sessions,
        as_text(course.fee),
        as_text(course.wage),
        None if course.overhead is None else as_text(course.overhead),
        course.teacher,
    ]


def _freeze_additions(inputs: Inputs, as_text: Callable[[Decimal], str]) -> dict[str, Any]:
    """The keys of format 2. Each is left out while it is empty."""

    def text(amount: Decimal | None) -> str | None:
        return None if amount is None else as_text(amount)

    def parts(course: Course) -> list[list[Any]]:
        return [
            [part.name, part.section_id, part.students, text(part.units), text(part.fee), text(part.overhead)]
            + [True] * part.moved_in
            for part in course.sections
        ]

    def details(course: Course) -> list[Any]:
        return [course.section_id, course.department, parts(course)]

    detailed = any(course.section_id or course.department or course.sections for course in inputs.courses)
    return {
        "classes": detailed and list(map(details, inputs.courses)),
        "exceptions": [
            [position, course.own_sessions, course.own_reason]
            for position, course in enumerate(inputs.courses)
            if course.own_sessions is not None
        ],
        "teachers": list(map(freeze_teacher, inputs.teachers)),
        "merges": [
            [as_text(value) if isinstance(value, Decimal) else value for value in merge]
            for merge in inputs.applied.merges
        ],
        "carried": [
            [_freeze_course(course, as_text), details(course), course.own_sessions] for course in inputs.applied.carried
        ],
    }


def _amount(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _thaw_part(row: list[Any]) -> CourseSection:
    name, section_id, students, units, fee, overhead, *moved_in = row
    return CourseSection(name, section_id, students, _amount(units), Decimal(fee), _amount(overhead), *moved_in)


def _thaw_merge(row: list[Any]) -> Merge:
    mover, host, *amounts, ends_course = row
    loss, income_lost, lost_overhead, fee, gain = map(Decimal, amounts)
    return Merge(Party(*mover), host and Party(*host), loss, income_lost, lost_overhead, fee, gain, ends_course)


def _thaw_course(row: list[Any], section_id: str = "", department: str = "", parts: Sequence[Any] = ()) -> Course:
    name, group, units, students, sessions, fee, wage, overhead, teacher = row
    return Course(
        name, Group(*group), Decimal(units), students, sessions, Decimal(fee), Decimal(wage), _amount(overhead),
        teacher, section_id, department, tuple(map(_thaw_part, parts)),
    )  # fmt: skip
