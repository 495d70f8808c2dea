from decimal import Decimal

import pytest

from portal.rules.dials import advance


@pytest.mark.parametrize(
    ("before", "after", "digits", "steps"),
    [
        (100, 100, None, 0),
        (100, 99_999, 5, 99_899),
        (99_990, 15, 5, 25),
        (99_990, 15, None, None),
        (50_001, 0, 5, 49_999),
        (50_000, 0, 5, None),  # exactly half a turn
        (250_000, 15, 5, None),  # more than the dial can show
    ],
)
def test_a_fall_is_a_rollover_only_within_half_a_turn(before, after, digits, steps):
    assert advance(Decimal(before), Decimal(after), digits=digits) == steps
