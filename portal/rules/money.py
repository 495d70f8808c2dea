"""The only place that rounds."""

import math
from decimal import Decimal
from fractions import Fraction

Exact = Decimal | Fraction | int

ZERO = Decimal("0.00")


def rounded(value: Exact, places: int = 0) -> Decimal:
    """Round half away from zero, whatever the decimal context's precision."""
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return Decimal(f"{-units if numerator < 0 else units}e-{places}")


def cents(value: Exact) -> Decimal:
    return rounded(value, 2)


def cents_up(value: Exact) -> Decimal:
    return cents(Fraction(math.ceil(Fraction(value) * 100), 100))


def euros_up(value: Exact) -> Decimal:
    return cents(math.ceil(value))


def vat_on(net: Exact, percent: Exact) -> Decimal:
    return cents(Fraction(net) * Fraction(percent) / 100)


def gross(net: Exact, percent: Exact) -> Fraction:
    """Unrounded, for sums and differences."""
    return Fraction(net) * (100 + Fraction(percent)) / 100


def with_vat(net: Exact, percent: Exact, places: int = 2) -> Decimal:
    """A gross price for display. Bills add VAT to sums, never to single prices."""
    return rounded(gross(net, percent), places)


def net_of(amount: Exact, percent: Exact) -> Decimal:
    """The nearest net amount. Not every gross has a net that leads back to it."""
    return cents(Fraction(amount) / gross(1, percent))
