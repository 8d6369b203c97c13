"""What the user assumes about merging and closing."""

from dataclasses import dataclass
from decimal import Decimal

from planning.domain.common.checks import check_amount
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _


@dataclass(frozen=True)
class MergeAssumptions:
    allow_closing: bool = False
    move_loss: Decimal = Decimal("0.1")  # The share of a class's income that is lost when it merges.
    close_loss: Decimal = Decimal(1)
    cancel_fee: Decimal = ZERO  # For each class that goes.
    allow_doubtful: bool = False  # Whether the search may propose doubtful merges. By hand, any can be made.

    def loss(self, *, closing: bool) -> Decimal:
        return self.close_loss if closing else self.move_loss


@exact
def check_loss(percent: Decimal) -> Decimal:
    """From a percentage to a share."""
    if not (percent.is_finite() and 0 <= percent <= 100):
        raise PlanningError(_("The income lost is a percentage from 0 to 100."))
    return check_amount(percent) / 100
