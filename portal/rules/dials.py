"""A meter's dial, which starts again at zero when its digits run out."""

from decimal import Decimal


def advance(before: Decimal, after: Decimal, *, digits: int | None) -> Decimal | None:
    """How far the dial turned. None for a fall that less than half a turn does not explain."""
    if after >= before:
        return after - before
    if not digits:
        return None
    full_turn: int = 10**digits
    steps = after + full_turn - before
    return steps if 0 <= 2 * steps < full_turn else None
