"""From what arrears supply may be cut off: §41f(3) EnWG for households, else the terms."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from portal.rules import money
from portal.rules.terms import Agreement, Terms

DISCONNECTION_AMOUNT = 100
DISCONNECTION_INSTALMENTS = 2
CENT = Decimal("0.01")


def months_worth(terms: Terms, *, instalment: Decimal, yearly: Decimal) -> Fraction:
    """What falls on one month. Without instalments, two of these are the statute's sixth."""
    return max(Fraction(instalment) / terms.instalment_interval_months, Fraction(yearly) / 12)


def threshold(agreement: Agreement, *, monthly: Fraction, security: Decimal) -> Decimal:
    """Where both the statute and the terms set one, the higher holds."""
    terms = agreement.terms
    least = max(
        Fraction(terms.disconnection_amount or CENT),
        (terms.disconnection_instalments or 0) * monthly,
    )
    if terms.disconnection_beyond_security:
        least += Fraction(security)
    if agreement.is_household:
        least = max(least, Fraction(DISCONNECTION_AMOUNT), DISCONNECTION_INSTALMENTS * monthly)
    return money.cents_up(least)


def counted(claims: Sequence[Decimal], *, left_out: Decimal) -> list[Decimal]:
    """What remains of each claim, oldest first, once a contested sum is taken off the newest."""
    room = sum(claims, money.ZERO) - left_out
    remains = []
    for claim in claims:
        remains.append(max(min(claim, room), money.ZERO))
        room -= claim
    return remains
