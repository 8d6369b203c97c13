"""What each number of a course may be. Files and forms are held to the same checks."""

from decimal import Decimal

from planning.domain.common import limits
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import decimal_places, format_number
from planning.domain.common.translation import gettext as _


def check_amount(value: Decimal) -> Decimal:
    if not value.is_finite():
        raise PlanningError(_("This is not a number."))
    if value < 0:
        raise PlanningError(_("This cannot be negative."))
    if value >= limits.MAX_AMOUNT:
        raise PlanningError(_("This number is too large."))
    if value and (value.adjusted() < -limits.MAX_DECIMAL_PLACES or decimal_places(value) > limits.MAX_DECIMAL_PLACES):
        raise PlanningError(_("Use at most %(most)d decimal places.") % {"most": limits.MAX_DECIMAL_PLACES})
    return value


def check_units(value: Decimal) -> Decimal:
    if check_amount(value) > limits.MAX_UNITS:
        raise PlanningError(_("A course has at most %(most)d units.") % {"most": limits.MAX_UNITS})
    return value


def check_share(value: Decimal) -> Decimal:
    if check_amount(value) > 1:
        raise PlanningError(_("Overhead is a share of income, from 0 to 1, or from 0 to 100 with a percent sign."))
    return value


def check_whole(value: Decimal) -> int:
    if check_amount(value) != int(value):
        raise PlanningError(_("This must be a whole number."))
    return int(value)


def check_sessions(value: Decimal) -> int:
    if check_whole(value) > limits.MAX_SESSIONS:
        raise PlanningError(_("A course has at most %(most)s sessions.") % {"most": format_number(limits.MAX_SESSIONS)})
    return int(value)


def check_signed_amount(value: Decimal) -> Decimal:
    check_amount(value.copy_abs())
    return value


def check_step(value: Decimal) -> Decimal:
    if value <= 0:
        raise PlanningError(_("The step must be greater than zero."))
    return check_amount(value)
