"""The rate table: fee by category, wage by degree and category, approved sessions by group."""

from collections.abc import Mapping
from decimal import Decimal

from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Group, Scheme

RATED = ("fee", "wage", "sessions")

# Keyed by `rate_key`. A missing key is a rate that has not been set.
Rates = Mapping[str, Decimal]


def rate_key(kind: str, group: Group) -> str:
    """Such as `fee.3`, `wage.2.3` or `sessions.1.2.3`."""
    positions = {"fee": group[2:], "wage": group[1:], "sessions": group[:]}[kind]
    return ".".join([kind, *map(str, positions)])


def minimum_sessions(rates: Rates, scheme: Scheme) -> dict[Group, int]:
    keys = {group: rate_key("sessions", group) for group in scheme.groups()} if rates else {}
    return {group: int(rates[key]) for group, key in keys.items() if key in rates}


def rate_label(kind: str, group: Group, scheme: Scheme) -> str:
    _band, degree, category = scheme.names(group)
    return {
        "fee": _("Fee for %(category)s"),
        "wage": _("Wage for %(degree)s, %(category)s"),
        "sessions": _("Approved sessions for %(group)s"),
    }[kind] % {"degree": degree, "category": category, "group": scheme.label(group)}


def rate_labels(scheme: Scheme) -> dict[str, str]:
    return {rate_key(kind, group): rate_label(kind, group, scheme) for kind in RATED for group in scheme.groups()}


def carry_over(rates: Rates, source: Scheme, target: Scheme) -> dict[str, Decimal]:
    """Rates for another classification. They go by name, since a position may mean something else there."""
    source, target = source.without_minimums(), target.without_minimums()
    by_label = {label: rates[key] for key, label in rate_labels(source).items() if key in rates}
    return {key: by_label[label] for key, label in rate_labels(target).items() if label in by_label}
