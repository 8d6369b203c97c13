"""The stored form of a run's inputs. Every later release must read every format written here."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import exact, plain
from planning.domain.common.translation import gettext as _
from planning.domain.model.applied_merges import Applied, ClassSummary, FilledClass, Merge, ReferencePlan, Salary
from planning.domain.model.inputs import Bounds, Counting, Inputs, Rules, Weighting
from planning.domain.model.planned_classes import PlannedClass, PlannedSection
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import Teacher

FORMAT = 3
# What explains a result without changing it. The fingerprint leaves it out, so more can be added to it.
_NOTES = "notes"


def freeze(inputs: Inputs) -> dict[str, Any]:
    # Most amounts repeat, and sharing their texts keeps a large semester quick and small.
    as_text = cache(plain)
    additions = {key: value for key, value in _freeze_additions(inputs, as_text).items() if value}
    policy = {key: value for key, value in _freeze_policy(inputs).items() if value}
    notes = {key: value for key, value in _freeze_notes(inputs).items() if value}
    return {
        # Inputs that use nothing new keep the form, and so the fingerprint, that an earlier release gave them.
        "format": 3 if inputs.applied or policy else 2 if additions else 1,
        **additions,
        **policy,
        **({_NOTES: notes} if notes else {}),
        "scheme": inputs.scheme.to_json(),
        "courses": [_freeze_course(course, as_text) for course in inputs.courses],
        "bounds": {group.id: list(bounds) for group, bounds in inputs.bounds.items() if bounds != Bounds()},
        # Named one by one: a key that is always written would put every stored result out of date.
        "rules": {name: getattr(inputs.rules, name) for name in ("size", "degree", "degree_gap")},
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
    inputs = Inputs(
        courses=tuple(courses),
        scheme=Scheme.from_json(frozen["scheme"]).with_former_names(frozen.get(_NOTES, {}).get("former_names", ())),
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
        applied=_thaw_applied(frozen) if frozen["format"] > 2 else _thaw_carried(frozen, courses),
        minimums={Group.parse(group): least for group, least in frozen.get(_NOTES, {}).get("minimums", {}).items()},
    )
    return _with_policy(inputs, frozen) if frozen["format"] > 2 else inputs


def fingerprint(frozen: dict[str, Any]) -> str:
    """Equal for equal inputs, so undoing an edit makes a result current again."""
    essential = {key: value for key, value in frozen.items() if key != _NOTES}
    return hashlib.sha256(json.dumps(essential, sort_keys=True).encode()).hexdigest()


def freeze_teacher(teacher: Teacher) -> list[str | None]:
    amounts = (None if amount is None else plain(amount) for amount in (teacher.wage, teacher.least_units))
    return [teacher.name, teacher.degree, *amounts]


def thaw_teacher(row: Sequence[Any]) -> Teacher:
    name, degree, wage, least_units = row
    return Teacher(name, degree, _amount(wage), _amount(least_units))


def _freeze_course(course: PlannedClass, as_text: Callable[[Decimal], str]) -> list[Any]:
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


def _freeze_part(part: PlannedSection, as_text: Callable[[Decimal], str]) -> list[Any]:
    amounts = (None if amount is None else as_text(amount) for amount in (part.units, part.fee, part.overhead))
    return [part.name, part.section_id, part.students, *amounts, *[True] * part.moved_in]


def _freeze_additions(inputs: Inputs, as_text: Callable[[Decimal], str]) -> dict[str, Any]:
    """The keys of formats 2 and 3. Each is left out while it is empty."""

    def details(course: PlannedClass) -> list[Any]:
        return [course.section_id, course.department, [_freeze_part(part, as_text) for part in course.sections]]

    detailed = any(course.section_id or course.department or course.sections for course in inputs.courses)
    return {
        "classes": detailed and list(map(details, inputs.courses)),
        "exceptions": [
            [position, course.own_sessions, course.own_reason]
            for position, course in enumerate(inputs.courses)
            if course.own_sessions is not None
        ],
        "teachers": list(map(freeze_teacher, inputs.teachers)),
        "merges": [_freeze_merge(merge, as_text) for merge in inputs.applied.merges],
        "filled": [
            [_freeze_course(course, as_text), details(course), sessions, course.own_sessions, course.own_reason]
            for course, sessions in inputs.applied.filled
        ],
    }


def _freeze_policy(inputs: Inputs) -> dict[str, Any]:
    """Contracts and minimum sizes. Positions count the small classes and then the filled ones."""
    taught, applied = (*inputs.courses, *inputs.applied.grown), inputs.applied
    return {
        "salaried": [at for at, course in enumerate(taught) if course.salaried],
        "minimum_sizes": [[at, course.minimum] for at, course in enumerate(taught) if course.minimum is not None],
        "salaried_merges": [
            [at, plain(merge.salary), plain(merge.freed_units)]
            for at, merge in enumerate(applied.merges)
            if merge.freed_units
        ],
        "salaries": [[*salary[:4], plain(salary.amount), plain(salary.freed_units)] for salary in applied.salaries],
    }


def _with_policy(inputs: Inputs, frozen: dict[str, Any]) -> Inputs:
    applied, small = inputs.applied, len(inputs.courses)
    taught, merges = [*inputs.courses, *applied.grown], list(applied.merges)
    for at in frozen.get("salaried", ()):
        taught[at] = replace(taught[at], salaried=True)
    for at, minimum in frozen.get("minimum_sizes", ()):
        taught[at] = replace(taught[at], minimum=minimum)
    for at, salary, units in frozen.get("salaried_merges", ()):
        merges[at] = merges[at]._replace(salary=Decimal(salary), freed_units=Decimal(units))
    filled = (one._replace(course=course) for one, course in zip(applied.filled, taught[small:], strict=True))
    salaries = (Salary._make([*row[:4], *map(Decimal, row[4:])]) for row in frozen.get("salaries", ()))
    applied = replace(applied, merges=tuple(merges), filled=tuple(filled), salaries=tuple(salaries))
    return replace(inputs, courses=tuple(taught[:small]), applied=applied)


def _freeze_merge(merge: Merge, as_text: Callable[[Decimal], str]) -> list[Any]:
    amounts = map(as_text, (merge.loss, merge.income_lost, merge.lost_overhead, merge.fee, merge.gain))
    kept = _freeze_part(merge.kept, as_text) if merge.kept and merge.loss < 1 else None
    return [merge.mover, merge.host, *amounts, merge.ends_course, kept]


def _freeze_notes(inputs: Inputs) -> dict[str, Any]:
    reference, merges = inputs.applied.reference, inputs.applied.merges
    return {
        "minimums": {group.id: least for group, least in inputs.minimums.items()},
        "former_names": list(map(list, inputs.scheme.former_names)),
        "reference": reference and [reference.sessions, plain(reference.profit)],
        # Format 2 lacks the sections that keep no income, and its results must stay current.
        "lost": {str(at): _freeze_part(one.kept, plain) for at, one in enumerate(merges) if one.kept and one.loss == 1},
    }


def _amount(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _thaw_part(row: list[Any]) -> PlannedSection:
    name, section_id, students, units, fee, overhead, *moved_in = row
    return PlannedSection(name, section_id, students, _amount(units), Decimal(fee), _amount(overhead), *moved_in)


def _thaw_merge(row: list[Any], kept: PlannedSection | None) -> Merge:
    mover, host = ClassSummary(*row[0]), row[1] and ClassSummary(*row[1])
    loss, income_lost, lost_overhead, fee, gain = map(Decimal, row[2:7])
    return Merge(mover, host, loss, income_lost, lost_overhead, fee, gain, row[7], kept)


def _thaw_applied(frozen: dict[str, Any]) -> Applied:
    notes, merges = frozen.get(_NOTES, {}), []
    for at, row in enumerate(frozen.get("merges", ())):
        kept = row[8] or notes.get("lost", {}).get(str(at))
        merges.append(_thaw_merge(row, kept and _thaw_part(kept)))
    filled = (
        FilledClass(replace(_thaw_course(row, *more), own_sessions=own, own_reason=reason), sessions)
        for row, more, sessions, own, reason in frozen.get("filled", ())
    )
    reference = notes.get("reference")
    return Applied(tuple(merges), tuple(filled), reference and ReferencePlan(reference[0], Decimal(reference[1])))


def _thaw_carried(frozen: dict[str, Any], courses: Sequence[PlannedClass]) -> Applied:
    rows = frozen.get("carried", ())
    carried = [replace(_thaw_course(row, *more), own_sessions=own) for row, more, own in rows]
    return applied_of_format_2([_thaw_merge(row, None) for row in frozen.get("merges", ())], carried, courses)


@exact
def applied_of_format_2(
    merges: Sequence[Merge], carried: Sequence[PlannedClass], courses: Sequence[PlannedClass] = ()
) -> Applied:
    """Format 2 has a class that went among its small host's sections, or else in `carried` with no sessions."""
    if not (merges or carried):
        return Applied()
    filled = [FilledClass(replace(one, own_sessions=None), one.own_sessions) for one in carried if one.own_sessions]
    waiting: dict[tuple[str, ...], list[PlannedSection]] = defaultdict(list)
    for gone in (one for one in carried if not one.own_sessions):
        waiting[gone.name, gone.section_id].append(gone.as_section())
    for host in (*courses, *carried):
        for part in (part for part in host.sections if part.moved_in):
            waiting[part.name, part.section_id].append(replace(part, moved_in=False))

    def with_section(merge: Merge) -> Merge:
        parts = waiting[merge.mover.name, merge.mover.section_id]
        if not parts or (merge.host is None and merge.loss == 1):
            return merge
        # Sections may share a name. Its own is the one that kept as much as the merge says.
        expected = merge.income_lost * (1 - merge.loss)
        part = min(parts, key=lambda one: (one.students != merge.mover.students, one.income * merge.loss != expected))
        parts.remove(part)
        return merge._replace(kept=part)

    return Applied(tuple(map(with_section, merges)), tuple(filled))


def _thaw_course(row: list[Any], section_id: str = "", department: str = "", parts: Sequence[Any] = ()) -> PlannedClass:
    name, group, units, students, sessions, fee, wage, overhead, teacher = row
    return PlannedClass(
        name, Group(*group), Decimal(units), students, sessions, Decimal(fee), Decimal(wage), _amount(overhead),
        teacher, section_id, department, tuple(map(_thaw_part, parts)),
    )  # fmt: skip
