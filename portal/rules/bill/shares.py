"""How much of a year, or how many months, a run of days is."""

from calendar import isleap
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import lcm

from portal.rules.periods import DAY, Period

MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MONTH = lcm(28, 29, 30, 31)  # in units of which every day has a whole number
YEAR = 365 * 366  # likewise


class Seasons:
    """Monthly weights as whole numbers, so that a share is one subtraction for any length."""

    def __init__(self, weights: Sequence[Decimal] | None) -> None:
        ratios = [weight.as_integer_ratio() for weight in weights or ()]
        scale = lcm(*(denominator for _, denominator in ratios))
        self._weights = [numerator * scale // denominator for numerator, denominator in ratios]
        self._before = list(accumulate(self._weights, initial=0))

    def share(self, period: Period) -> Fraction:
        if not self._weights:
            return Fraction(period.days, 365)
        weight = self._elapsed(period.last + DAY) - self._elapsed(period.first)
        return Fraction(weight, self._before[12] * MONTH)

    def part(self, part: Period, whole: Period) -> Fraction:
        """The part's share of the whole; by days if the whole weighs nothing."""
        share = self.share(whole)
        return self.share(part) / share if share else Fraction(part.days, whole.days)

    def _elapsed(self, day: date) -> int:
        month = day.month - 1
        length = MONTH_DAYS[month] + (day.month == 2 and isleap(day.year))
        whole_months = day.year * self._before[12] + self._before[month]
        return whole_months * MONTH + self._weights[month] * (day.day - 1) * MONTH // length


EQUAL_MONTHS = Seasons([Decimal(1)] * 12)


def year_share(period: Period, weights: Sequence[Decimal] | None) -> Fraction:
    """The share of a year's consumption that falls into the period."""
    return Seasons(weights).share(period)


def yearly_kwh(kwh: Decimal, period: Period, weights: Sequence[Decimal] | None) -> Fraction:
    """A period's consumption scaled to a year; by days if the period weighs nothing."""
    if period == Period.year_from(period.first):
        return Fraction(kwh)
    return Fraction(kwh) / (year_share(period, weights) or year_share(period, None))


def calendar_months(period: Period) -> Fraction:
    """Each day counts as one of its month's days."""
    return 12 * EQUAL_MONTHS.share(period)


def calendar_years(period: Period) -> Fraction:
    """Each day counts as one of its year's days."""
    return Fraction(_years_before(period.last + DAY) - _years_before(period.first), YEAR)


# For each unit that is charged by time: how many of it a period holds.
LENGTHS = {"EUR/year": calendar_years, "EUR/month": calendar_months}


def _years_before(day: date) -> int:
    days = (day - date(day.year, 1, 1)).days
    return day.year * YEAR + days * YEAR // (365 + isleap(day.year))
