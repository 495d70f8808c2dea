from decimal import Decimal
from fractions import Fraction

import pytest

from portal.rules import money


@pytest.mark.parametrize(
    ("value", "up"), [(Fraction(100, 3), "33.34"), (Decimal("0.001"), "0.01"), (100, "100.00")]
)
def test_any_part_of_a_cent_is_rounded_up(value, up):
    assert str(money.cents_up(value)) == up


def test_a_gross_amount_is_not_rounded():
    assert money.gross(Decimal("0.05"), 19) == Decimal("0.0595")
