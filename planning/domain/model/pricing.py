"""What a class earns and costs. The ledger, the solver's problem and the gain of a merge all use these formulas.

They are called for every class in turn, so none enters the exact context itself: call them from an `@exact` function.
"""

from collections.abc import Iterable
from decimal import Decimal
from typing import Protocol

from planning.domain.common.money import ZERO


class Earning(Protocol):
    """A section, or a class of one section."""

    @property
    def students(self) -> int: ...

    @property
    def units(self) -> Decimal | None: ...

    @property
    def fee(self) -> Decimal: ...

    @property
    def overhead(self) -> Decimal | None: ...


class Paid(Protocol):
    """A class, with the units and the wage of the section that is paid for."""

    @property
    def units(self) -> Decimal: ...

    @property
    def wage(self) -> Decimal: ...

    @property
    def salaried(self) -> bool: ...


def student_units(section: Earning) -> Decimal:
    return section.students * (section.units or ZERO)


def income(section: Earning) -> Decimal:
    return section.students * (section.units or ZERO) * section.fee


def overhead_share(section: Earning, default: Decimal) -> Decimal:
    return default if section.overhead is None else section.overhead


def income_and_overhead(sections: Iterable[Earning], default_share: Decimal) -> tuple[Decimal, Decimal]:
    earned = overhead = ZERO
    for section in sections:
        amount = income(section)
        earned += amount
        overhead += amount * overhead_share(section, default_share)
    return earned, overhead


def session_cost(taught: Paid) -> Decimal:
    """What one more session costs."""
    return ZERO if taught.salaried else taught.units * taught.wage


def wages(taught: Paid, sessions: int) -> Decimal:
    return session_cost(taught) * sessions


def salary(taught: Paid, full_term_sessions: int) -> Decimal:
    """What is paid whether the class meets, shrinks or goes."""
    return taught.units * taught.wage * full_term_sessions if taught.salaried else ZERO


def freed_units(taught: Paid) -> Decimal:
    """Those that its teacher is still paid for if the class goes."""
    return taught.units if taught.salaried else ZERO
