from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from planning.domain.common.money import MINUS, format_number, format_percent


def test_a_whole_number_is_shown_as_the_equal_decimal_is():
    random = Random(1)
    for _ in range(300):
        number, places = random.randint(-(10**30), 10**30) // 10 ** random.randint(0, 31), random.choice([None, 0, 2])
        assert format_number(number, places) == format_number(Decimal(number), places)
    assert format_number(-1234567) == f"{MINUS}1,234,567"


@pytest.mark.parametrize(
    ("share", "places", "shown"),
    [
        (Decimal("0.125"), 0, "13%"),
        (Decimal("-0.125"), 0, f"{MINUS}13%"),
        (Decimal("0.124" + "9" * 40), 0, "12%"),
        (Decimal("0.2000"), 4, "20%"),
        (Fraction(1, 3), 1, "33.3%"),
        (-0.0001, 1, "0%"),
        (15, 1, "1,500%"),
    ],
)
def test_a_share_is_rounded_once(share, places, shown):
    assert format_percent(share, places) == shown
