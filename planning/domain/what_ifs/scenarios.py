"""What a scenario changes, in words and as it is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from math import prod
from typing import Any, Self

from planning.domain.classes.identity import Identity
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import exact, format_number, format_percent, money_to_store, plain, rounded
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.scheme import Group, Scheme

ALL = "all"
LARGEST_CHANGE = 10_000
BY_SCOPE = ("fee_percent", "wage_percent", "enrolment_percent", "extra_students")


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


def _in_scope(changes: Mapping[str, Decimal], degree: int | None, category: int | None) -> list[Decimal]:
    return [changes[scope] for scope in (ALL, f"category.{category}", f"degree.{degree}") if scope in changes]


def _factor(changes: Mapping[str, Decimal], degree: int | None, category: int | None) -> Decimal:
    return prod((1 + percent / 100 for percent in _in_scope(changes, degree, category)), start=Decimal(1))


def class_label(identity: Identity) -> str:
    """The name, with what tells the class from others of that name."""
    if identity.told_by is None:
        return identity.name or identity.section_id
    marks = identity.section_id or ", ".join(filter(None, (identity.teacher, identity.meetings)))
    return f"{identity.name} [{marks}]".strip() if marks else identity.name


@dataclass(frozen=True)
class ScenarioChanges:
    """The first four are keyed by scope, and changes that meet in one course compound. None changes nothing."""

    fee_percent: Mapping[str, Decimal] = field(default_factory=dict)
    wage_percent: Mapping[str, Decimal] = field(default_factory=dict)
    enrolment_percent: Mapping[str, Decimal] = field(default_factory=dict)
    extra_students: Mapping[str, Decimal] = field(default_factory=dict)
    students_by_course: Mapping[str, int] = field(default_factory=dict)  # For every small class of that name.
    overhead: Decimal | None = None
    fixed_cost: Decimal | None = None
    bounds: Mapping[Group, Bounds] = field(default_factory=dict)
    size_rule: bool | None = None
    degree_rule: bool | None = None
    fairness_rule: bool | None = None
    degree_gap: int | None = None
    students_by_class: Mapping[Identity, int] = field(default_factory=dict)

    def settings(self, inputs: Inputs) -> Inputs:
        """With the changes that are not made in sections."""
        bounds = dict(inputs.bounds)
        for group, ends in self.bounds.items():
            before = bounds.get(group, Bounds())
            bounds[group] = Bounds(*(old if new is None else new for old, new in zip(before, ends, strict=True)))
        rules = replace(
            inputs.rules,
            size=inputs.rules.size if self.size_rule is None else self.size_rule,
            degree=inputs.rules.degree if self.degree_rule is None else self.degree_rule,
            degree_gap={None: inputs.rules.degree_gap, True: self.degree_gap, False: None}[self.fairness_rule],
        )
        return replace(
            inputs,
            bounds=bounds,
            rules=rules,
            default_overhead=inputs.default_overhead if self.overhead is None else self.overhead,
            fixed_cost=inputs.fixed_cost if self.fixed_cost is None else self.fixed_cost,
        )

    @exact
    def factors(self, degree: int | None, category: int | None) -> tuple[Decimal, Decimal]:
        """Of the fee and of the wage."""
        return _factor(self.fee_percent, degree, category), _factor(self.wage_percent, degree, category)

    @exact
    def size_from(self, students: int, degree: int | None, category: int | None) -> int:
        """Of a class that is not named singly. An empty one stays empty, since it does not run."""
        if not (students and (self.enrolment_percent or self.extra_students)):
            return students
        scaled = rounded(students * _factor(self.enrolment_percent, degree, category), 0)
        return max(0, int(scaled + sum(_in_scope(self.extra_students, degree, category))))

    @property
    def resizes(self) -> bool:
        return bool(self.enrolment_percent or self.extra_students or self.single_classes)

    @property
    def single_classes(self) -> list[tuple[str, int]]:
        """Each class that is named singly, with its students."""
        identified = ((class_label(identity), size) for identity, size in self.students_by_class.items())
        return [*self.students_by_course.items(), *identified]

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
            for name, pattern in zip(BY_SCOPE, patterns, strict=True)
            for scope, change in getattr(self, name).items()
        ]
        lines += (
            _("Students in %(course)s: %(students)d") % {"course": name, "students": students}
            for name, students in self.single_classes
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
        singles = [[identity.to_json(), size] for identity, size in self.students_by_class.items()]
        return {
            **{name: value for name, value in vars(self).items() if name != "students_by_class"},
            **({"students_by_class": singles} if singles else {}),
            **{name: {scope: plain(change) for scope, change in getattr(self, name).items()} for name in BY_SCOPE},
            "overhead": None if self.overhead is None else plain(self.overhead),
            "fixed_cost": None if self.fixed_cost is None else plain(self.fixed_cost),
            "bounds": {group.id: list(ends) for group, ends in self.bounds.items()},
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        parts = dict(data)
        for name in BY_SCOPE:
            parts[name] = {scope: Decimal(change) for scope, change in data.get(name, {}).items()}
        for name in ("overhead", "fixed_cost"):
            parts[name] = None if data.get(name) is None else Decimal(data[name])
        parts["bounds"] = {Group.parse(group): Bounds(*ends) for group, ends in data.get("bounds", {}).items()}
        parts["students_by_class"] = {Identity.from_json(one): size for one, size in data.get("students_by_class", ())}
        return cls(**parts)
