"""What-if changes, applied to a copy of a semester's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from math import prod
from typing import Any, Self

from planning.domain.approved import ApprovedSessions
from planning.domain.courses import Course
from planning.domain.errors import PlanningError
from planning.domain.inputs import Bounds, Inputs, Rules
from planning.domain.money import exact, format_number, format_percent, money_to_store, plain, rounded
from planning.domain.scheme import Group, Scheme
from planning.domain.text import gettext as _
from planning.domain.text import joined

ALL = "all"
LARGEST_CHANGE = 10_000
_BY_SCOPE = ("fee_percent", "wage_percent", "enrolment_percent", "extra_students")


def scope_labels(scheme: Scheme) -> dict[str, str]:
    """The sets of courses that a change can apply to."""
    return {
        ALL: _("All courses"),
        **{f"category.{position}": name for position, name in enumerate(scheme.category_names, start=1)},
        **{f"degree.{position}": name for position, name in enumerate(scheme.degree_names, start=1)},
    }


def check_change(percent: Decimal) -> Decimal:
    if not -100 <= percent <= LARGEST_CHANGE:
        raise PlanningError(
            _("A change lies between −100 and %(most)s per cent.") % {"most": format_number(LARGEST_CHANGE)}
        )
    return percent


def _in_scope(changes: Mapping[str, Decimal], group: Group) -> list[Decimal]:
    scopes = (ALL, f"category.{group.category}", f"degree.{group.degree}")
    return [changes[scope] for scope in scopes if scope in changes]


def _factor(changes: Mapping[str, Decimal], group: Group) -> Decimal:
    return prod((1 + percent / 100 for percent in _in_scope(changes, group)), start=Decimal(1))


@dataclass(frozen=True)
class Changes:
    """The first four are keyed by scope, and changes that meet in one course compound. None changes nothing."""

    fee_percent: Mapping[str, Decimal] = field(default_factory=dict)
    wage_percent: Mapping[str, Decimal] = field(default_factory=dict)
    enrolment_percent: Mapping[str, Decimal] = field(default_factory=dict)
    extra_students: Mapping[str, Decimal] = field(default_factory=dict)
    students_by_course: Mapping[str, int] = field(default_factory=dict)
    overhead: Decimal | None = None
    fixed_cost: Decimal | None = None
    bounds: Mapping[Group, Bounds] = field(default_factory=dict)
    size_rule: bool | None = None
    degree_rule: bool | None = None
    fairness_rule: bool | None = None
    degree_gap: int | None = None

    def apply(self, inputs: Inputs) -> Inputs:
        bounds = dict(inputs.bounds)
        for group, ends in self.bounds.items():
            before = bounds.get(group, Bounds())
            bounds[group] = Bounds(*(old if new is None else new for old, new in zip(before, ends, strict=True)))
        rules = Rules(
            size=inputs.rules.size if self.size_rule is None else self.size_rule,
            degree=inputs.rules.degree if self.degree_rule is None else self.degree_rule,
            degree_gap={None: inputs.rules.degree_gap, True: self.degree_gap, False: None}[self.fairness_rule],
        )
        return replace(
            inputs,
            courses=tuple(filter(None, self.changed_courses(inputs))),
            applied=inputs.applied.with_carried([self._repriced(course) for course in inputs.applied.carried]),
            bounds=bounds,
            rules=rules,
            default_overhead=inputs.default_overhead if self.overhead is None else self.overhead,
            fixed_cost=inputs.fixed_cost if self.fixed_cost is None else self.fixed_cost,
        )

    @exact
    def _repriced(self, course: Course) -> Course:
        """For a class that merging took out of the bands. Changes of enrolment do not reach it."""
        fee_factor, own = _factor(self.fee_percent, course.group), self.overhead is None
        return replace(
            course,
            fee=course.fee * fee_factor,
            wage=course.wage * _factor(self.wage_percent, course.group),
            overhead=course.overhead if own else None,
            sections=tuple(
                replace(part, fee=part.fee * fee_factor, overhead=part.overhead if own else None)
                for part in course.sections
            ),
        )

    @exact
    def size_of(self, course: Course) -> int:
        """A class's students after the changes, whether or not it stays a small one."""
        factor, extra = _factor(self.enrolment_percent, course.group), sum(_in_scope(self.extra_students, course.group))
        return max(0, self._size(course, factor, extra))

    def _size(self, course: Course, factor: Decimal, extra: Decimal | int) -> int:
        return self.students_by_course.get(course.name, int(rounded(course.students * factor, 0) + extra))

    @exact
    def changed_courses(self, inputs: Inputs) -> list[Course | None]:
        """Each course in turn, or None where it is no longer an intensive course."""
        approved = ApprovedSessions((course.group, course.sessions) for course in inputs.courses)
        terms = {
            group: (
                _factor(self.fee_percent, group),
                _factor(self.wage_percent, group),
                _factor(self.enrolment_percent, group),
                sum(_in_scope(self.extra_students, group)),
            )
            for group in {course.group for course in inputs.courses}
        }
        changed: list[Course | None] = []
        for course in inputs.courses:
            fee_factor, wage_factor, enrolment_factor, extra = terms[course.group]
            students = self._size(course, enrolment_factor, extra)
            band = inputs.scheme.band_of(students)
            if band is None:
                changed.append(None)
                continue
            group = Group(band, course.group.degree, course.group.category)
            sessions = course.sessions if group == course.group else approved.of(group, course.sessions)
            overhead = course.overhead if self.overhead is None else None
            fee, wage = course.fee * fee_factor, course.wage * wage_factor
            sections = tuple(
                replace(part, fee=part.fee * fee_factor, overhead=part.overhead if self.overhead is None else None)
                for part in course.sections_with(students)
            )
            changed.append(
                Course(course.name, group, course.units, students, sessions, fee, wage, overhead, course.teacher,
                       course.section_id, course.department, sections, course.own_sessions, course.own_reason)
            )  # fmt: skip
        return changed

    def describe(self, scheme: Scheme, currency: str) -> list[str]:
        labels = scope_labels(scheme)
        patterns = (
            _("Fees %(change)s%%"),
            _("Wages %(change)s%%"),
            _("Enrolment %(change)s%%"),
            _("Students per course %(change)s"),
        )
        lines = [
            pattern % {"change": "+" * (change > 0) + format_number(change)}
            + ("" if scope == ALL else joined("", [" (", labels[scope], ")"]))
            for name, pattern in zip(_BY_SCOPE, patterns, strict=True)
            for scope, change in getattr(self, name).items()
        ]
        lines += (
            _("Students in %(course)s: %(students)d") % {"course": name, "students": students}
            for name, students in self.students_by_course.items()
        )
        if self.overhead is not None:
            lines.append(_("Overhead %(share)s of income") % {"share": format_percent(self.overhead, 4)})
        if self.fixed_cost is not None:
            lines.append(_("Fixed cost %(amount)s") % {"amount": money_to_store(self.fixed_cost, currency)})
        for group, ends in self.bounds.items():
            sentences = (_("Minimum of %(id)s: %(count)d"), _("Maximum of %(id)s: %(count)d"))
            lines += (
                text % {"id": group.id, "count": end}
                for text, end in zip(sentences, ends, strict=True)
                if end is not None
            )
        for state, on, off in (
            (self.size_rule, _("Size rule on"), _("Size rule off")),
            (self.degree_rule, _("Degree rule on"), _("Degree rule off")),
            (
                self.fairness_rule,
                _("Gap between degrees at most %(gap)s") % {"gap": self.degree_gap},
                _("Fairness rule off"),
            ),
        ):
            if state is not None:
                lines.append(on if state else off)
        return lines

    def to_json(self) -> dict[str, Any]:
        return {
            **vars(self),
            **{name: {scope: plain(change) for scope, change in getattr(self, name).items()} for name in _BY_SCOPE},
            "overhead": None if self.overhead is None else plain(self.overhead),
            "fixed_cost": None if self.fixed_cost is None else plain(self.fixed_cost),
            "bounds": {group.id: list(ends) for group, ends in self.bounds.items()},
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        parts = dict(data)
        for name in _BY_SCOPE:
            parts[name] = {scope: Decimal(change) for scope, change in data.get(name, {}).items()}
        for name in ("overhead", "fixed_cost"):
            parts[name] = None if data.get(name) is None else Decimal(data[name])
        parts["bounds"] = {Group.parse(group): Bounds(*ends) for group, ends in data.get("bounds", {}).items()}
        return cls(**parts)
