"""Recognises a sum that was paid in several transfers."""

from collections.abc import Sequence
from decimal import Decimal

MOST_TRANSFERS = 12  # among many more, some would add up to any sum by chance


def adding_up_to(total: Decimal, amounts: Sequence[Decimal]) -> tuple[int, ...]:
    """Return the positions of the first amounts that make exactly this total, or none."""
    ways: dict[Decimal, tuple[int, ...]] = {Decimal(0): ()}
    for index, amount in enumerate(amounts[:MOST_TRANSFERS]):
        for reached, way in list(ways.items()):
            if reached + amount <= total:
                ways.setdefault(reached + amount, (*way, index))
    return ways.get(total, ())
