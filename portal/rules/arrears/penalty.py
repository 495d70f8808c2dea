"""The contractual penalty for theft and for false pricing data."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from portal.rules import money
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from portal.rules.terms import Terms

MOST_HOURS = 10
MOST_MONTHS = 6


def require_allowed(terms: Terms, period: Period) -> None:
    if not terms.penalty:
        raise Refusal("The terms of this contract know no penalty.")
    if period.days < 1:
        raise Refusal("The last day lies before the first.")
    limit = Period.months_from(period.first, MOST_MONTHS).last
    if period.last > limit:
        raise Refusal("A penalty covers six months at most, so up to {day}.", day=limit)


def for_theft(prices: Iterable[tuple[Period, Decimal]], *, kw: Decimal, hours: int) -> Decimal:
    """The devices' load for so many hours a day, at each stretch's price in ct/kWh."""
    if kw <= 0 or not 0 < hours <= MOST_HOURS:
        raise Refusal("A penalty needs a load above zero, for up to ten hours a day.")
    day_prices = sum(period.days * Fraction(price) for period, price in prices)
    return money.cents(Fraction(kw) * hours * day_prices / 100)


def for_false_data(shortfall: Decimal) -> Decimal:
    if shortfall <= 0:
        raise Refusal("A penalty needs a shortfall above zero.")
    return money.cents(2 * shortfall)
