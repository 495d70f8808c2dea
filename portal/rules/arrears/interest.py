"""Simple interest by the day, on the base rate of §247 BGB."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from portal.rules import money
from portal.rules.bill.shares import calendar_years
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period

BaseRates = Mapping[date, Decimal]  # by the first day of each half year
Change = tuple[date, Decimal]  # counts from the day after

CONSUMER_POINTS, BUSINESS_POINTS = 5, 9  # §288(1) and (2) BGB


@dataclass(frozen=True, kw_only=True)
class Slice:
    """Days with one sum and one rate."""

    period: Period
    principal: Decimal
    percent: Decimal

    @property
    def interest(self) -> Decimal:
        years = calendar_years(self.period)
        return money.cents(Fraction(self.principal) * Fraction(self.percent) / 100 * years)


def half_year(day: date) -> Period:
    return Period.months_from(date(day.year, 1 if day.month < 7 else 7, 1), 6)


def default_points(*, is_consumer: bool) -> int:
    return CONSUMER_POINTS if is_consumer else BUSINESS_POINTS


def accrue(
    principal: Decimal,
    period: Period,
    rates: BaseRates,
    *,
    points: int = 0,
    changes: Iterable[Change] = (),
) -> list[Slice]:
    """The day of a payment still bears interest. A rate below zero bears none."""
    if period.days < 1:
        return []
    changes = list(changes)
    slices = []
    for part in period.cut([*_half_year_starts(period), *(day + DAY for day, _ in changes)]):
        left = principal + sum(change for day, change in changes if day < part.first)
        if left > 0 and (percent := _rate_on(part.first, rates) + points) > 0:
            slices.append(Slice(period=part, principal=left, percent=percent))
    return slices


def total(slices: Iterable[Slice]) -> Decimal:
    return sum((each.interest for each in slices), money.ZERO)


def _rate_on(day: date, rates: BaseRates) -> Decimal:
    first = half_year(day).first
    if first not in rates:
        raise Refusal("The base rate from {day} has not been entered.", day=first)
    return rates[first]


def _half_year_starts(period: Period) -> Iterator[date]:
    for year in range(period.first.year, period.last.year + 1):
        yield from (date(year, 1, 1), date(year, 7, 1))
